#include <gloam/truth.hpp>

#include "levels.hpp"
#include "poses/samples.hpp"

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
  trace_each(
      tracer, poses.size(), [&](std::size_t index) { return poses[index]; },
      part_of(progress, base_share, 1.0), report);
  if (context.statistics != nullptr)
    *context.statistics = tracer.statistics();
}

} // namespace

void trace_poses(const Character& character, std::span<const Pose> poses,
                 const BakeSettings& settings, const TruthCallback& on_traced,
                 const BakeContext& context) {
  trace_levels(character, settings, on_traced, context,
               std::bind_front(trace_level_poses, std::cref(character), poses));
}

} // namespace gloam
