#pragma once

#include <baker/pose_tracer.hpp>

namespace gloam {

/// About how long the mixes and clips of `settings` take, in plain bakes. It paces the progress.
/// Throws if a clip is not there, so that no time is lost first.
[[nodiscard]] double correction_cost(const Character& character, const BakeSettings& settings);

/// Adds to a bake the mixes and clips that its settings ask for. `tracer` made that bake.
/// Fills in the context's statistics, with the tracer's own.
void bake_corrections(const Character& character, PoseTracer& tracer, const BakeContext& context,
                      const Progress& progress, Occlusion& occlusion);

/// `reuse` is that of the bake.
[[nodiscard]] std::vector<MixPatch> bake_mixes(const Character& character,
                                               const Occlusion& occlusion, Reuse reuse,
                                               const BakeContext& context,
                                               const Progress& progress);

struct ClipTracers {
  PoseTracer& full;
  PoseTracer& low_sample; ///< With low_sample_settings().
};

/// What `occlusion`, with its mixes, lacks through one clip.
[[nodiscard]] ClipCorrection bake_clip(const Character& character, const Occlusion& occlusion,
                                       std::size_t clip, const ClipTracers& tracers,
                                       const Progress& progress);

} // namespace gloam
