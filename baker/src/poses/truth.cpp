#include <gloam/truth.hpp>

#include "poses/samples.hpp"

namespace gloam {

void trace_poses(const Character& character, std::span<const Pose> poses,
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

} // namespace gloam
