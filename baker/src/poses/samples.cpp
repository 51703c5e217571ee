#include "poses/samples.hpp"

#include "hash.hpp"

#include <algorithm>

namespace gloam {

Sample::Sample(std::span<const float> values) : steps_(values.size()) {
  std::ranges::transform(values, steps_.begin(), [](float value) {
    const float steps = std::clamp(value / step, -32767.0F, 32767.0F);
    return static_cast<std::int16_t>(steps + (steps < 0.0F ? -0.5F : 0.5F));
  });
}

BakeSettings low_sample_settings(BakeSettings settings, std::size_t round) {
  settings.rays = std::min(settings.rays, std::max(settings.rays / 16, 16U));
  settings.seed = scramble(settings.seed + round);
  settings.bent_normals = settings.harmonics = false;
  return settings;
}

void trace_each(PoseTracer& tracer, std::size_t count,
                const std::function<Pose(std::size_t)>& pose_at, const Progress& progress,
                const std::function<void(std::size_t, std::vector<float>)>& take) {
  constexpr std::size_t batch = 64;
  for (std::size_t begin = 0; begin < count; begin += batch) {
    const std::size_t end = std::min(count, begin + batch);
    const std::vector<PoseChange> changes = tracer.trace(
        end - begin, [&](std::size_t index) { return pose_at(begin + index); },
        part_of(progress, static_cast<double>(begin) / count, static_cast<double>(end) / count));
    for (std::size_t index = begin; index < end; ++index)
      take(index, changed_values(tracer, changes[index - begin]));
  }
}

void add_work(const BakeStatistics& work, const BakeContext& context) {
  if (context.statistics == nullptr)
    return;
  context.statistics->passes += work.passes;
  context.statistics->rays_traced += work.rays_traced;
  context.statistics->rays_without_reuse += work.rays_without_reuse;
}

} // namespace gloam
