#pragma once

#include <baker/pose_tracer.hpp>

namespace gloam {

/// The tracer's base values, and the deltas of one pass for each target.
[[nodiscard]] Occlusion bake_plain(const Character& character, const BakeSettings& settings,
                                   PoseTracer& tracer, const Progress& progress);

/// Whether the linear blend of a plain bake is plainly wrong somewhere visible, between its
/// targets. It traces a few vertices in a few mixes, unless the deltas alone tell.
[[nodiscard]] bool misses_mixes(const Character& character, const Occlusion& occlusion,
                                PoseTracer& tracer);

} // namespace gloam
