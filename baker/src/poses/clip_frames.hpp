#pragma once

#include "poses/corrections.hpp"
#include "poses/samples.hpp"

namespace gloam {

/// What a bake lacks at two or more times of a clip: the true occlusion minus the unclamped blend.
struct ClipFrames {
  std::vector<float> times{};
  std::vector<Sample> values{};
};

/// Traces a clip, more closely where it changes fast.
[[nodiscard]] ClipFrames trace_clip_frames(const Character& character, const Occlusion& occlusion,
                                           const Clip& clip, const ClipTracers& tracers,
                                           const Progress& progress);

} // namespace gloam
