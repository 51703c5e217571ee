// Which targets and joints can change the occlusion of which vertices. A plain bake cannot tell:
// a smile changes nothing on the teeth until the jaw opens too. So a few rays from every triangle
// find its nearest blockers in several poses, and whatever moves those against it has an influence.
#pragma once

#include "samples/surface_mesh.hpp"

#include <baker/training_poses.hpp>
#include <internal/rig.hpp>

#include <gloam/occlusion.hpp>

namespace gloam {

/// For each of Character::targets, about how much it can change the occlusion on each vertex's
/// triangles. It is 0 where the target has no effect, alone or in `poses`, and if it is not baked.
/// `plain` has the plain bake's deltas in its first columns.
[[nodiscard]] VertexTable target_influence(TracedScene& scene, const SurfaceMesh& mesh,
                                           const BakeSettings& settings, const VertexTable& plain,
                                           std::span<const TrainingPose> poses);

/// For each of `joints` (nodes), the share of each vertex's rays whose blocker it moves against the
/// vertex.
[[nodiscard]] VertexTable joint_influence(TracedScene& scene, const SurfaceMesh& mesh,
                                          const BakeSettings& settings, const Rig& rig,
                                          std::span<const std::size_t> joints,
                                          std::span<const TrainingPose> poses);

} // namespace gloam
