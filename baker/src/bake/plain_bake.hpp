#pragma once

#include <baker/pose_tracer.hpp>

namespace gloam {

/// The linear bake: the tracer's base values, and the deltas from one pass per target.
[[nodiscard]] Occlusion bake_plain(const Character& character, const BakeSettings& settings,
                                   PoseTracer& tracer, const Progress& progress);

/// Whether the linear blend of a plain bake has a large visible error in mixes of its targets.
/// Traces a few vertices in a few mixes, unless the deltas alone show it.
[[nodiscard]] bool misses_mixes(const Character& character, const Occlusion& occlusion,
                                PoseTracer& tracer);

/// The same for the weights that the file opens with.
[[nodiscard]] bool misses_default_pose(const Character& character, const Occlusion& occlusion,
                                       PoseTracer& tracer);

} // namespace gloam
