#pragma once

#include <baker/pose_tracer.hpp>

// Corrections that are fitted to the occlusion traced at the vertices.
namespace gloam {

[[nodiscard]] std::vector<MixPatch> bake_mixes(const Character& character,
                                               const Occlusion& occlusion, Reuse reuse,
                                               const BakeContext& context,
                                               const Progress& progress);

/// Bakes the residual of `occlusion`, including its mixes and joints, over one clip.
[[nodiscard]] ClipCorrection bake_clip(const Character& character, const Occlusion& occlusion,
                                       std::size_t clip, PoseTracer& tracer,
                                       const Progress& progress);

} // namespace gloam
