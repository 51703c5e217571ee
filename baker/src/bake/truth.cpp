#include <gloam/truth.hpp>

#include "bake/levels.hpp"

#include <baker/pose_tracer.hpp>

#include <functional>

namespace gloam {
namespace {

void trace_level_poses(const Character& character, std::span<const Pose> poses,
                       const BakeSettings& settings, const TruthCallback& on_traced,
                       const BakeContext& context) {
  const Progress progress = make_progress(context);
  const double base_share = 1.0 / (1.0 + poses.size());
  PoseTracer tracer(character, settings, context, part_of(progress, 0.0, base_share));
  const auto report = [&](std::size_t index, const std::vector<float>& values) {
    std::vector<std::vector<float>> surfaces;
    auto first = values.begin();
    for (const VertexValues& base : tracer.base()) {
      surfaces.emplace_back(first, first + base.values.size());
      first += base.values.size();
    }
    on_traced(index, surfaces);
  };
  constexpr std::size_t batch = 64;
  for (std::size_t begin = 0; begin < poses.size(); begin += batch) {
    const std::size_t end = std::min(poses.size(), begin + batch);
    const std::vector<PoseChange> changes =
        tracer.trace(poses.subspan(begin, end - begin),
                     part_of(progress, base_share * (1.0 + begin), base_share * (1.0 + end)));
    for (std::size_t index = begin; index < end; ++index)
      report(index, changed_values(tracer, changes[index - begin]));
  }
  if (context.statistics != nullptr)
    *context.statistics = tracer.statistics();
}

} // namespace

void trace_poses(const Character& character, std::span<const Pose> poses,
                 const BakeSettings& settings, const TruthCallback& on_traced,
                 const BakeContext& context) {
  trace_levels(character,
               settings.quality == Quality::best ? best_settings(character, settings) : settings,
               on_traced, context, std::bind_front(trace_level_poses, std::cref(character), poses));
}

} // namespace gloam
