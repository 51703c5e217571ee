#pragma once

#include "poses/samples.hpp"

namespace gloam {

/// A bake's residual at two or more times of a clip: the true occlusion minus the unclamped blend.
struct ClipFrames {
  std::vector<float> times{};
  std::vector<Sample> values{};
};

/// Samples a clip adaptively, with more frames where the occlusion changes fast.
[[nodiscard]] ClipFrames trace_clip_frames(const Character& character, const Occlusion& occlusion,
                                           const Clip& clip, PoseTracer& tracer,
                                           const Progress& progress);

} // namespace gloam
