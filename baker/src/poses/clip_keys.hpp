#pragma once

#include "poses/samples.hpp"

namespace gloam {

/// What a bake lacks at some times of a clip: the true occlusion minus the unclamped blend.
struct ClipKeys {
  std::vector<float> times{};
  std::vector<Sample> values{};
};

/// Traces a clip, closely where it changes fast, and keeps the keys that interpolation needs.
[[nodiscard]] ClipKeys trace_clip_keys(const Character& character, const Occlusion& occlusion,
                                       const Clip& clip, PoseTracer& tracer,
                                       const Progress& progress);

} // namespace gloam
