#pragma once

#include <baker/pose_tracer.hpp>

namespace gloam {

/// Bakes the residual of `occlusion`, including its mixes and joints, over one clip.
[[nodiscard]] ClipCorrection bake_clip(const Character& character, const Occlusion& occlusion,
                                       std::size_t clip, PoseTracer& tracer,
                                       const Progress& progress);

} // namespace gloam
