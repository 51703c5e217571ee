#pragma once

#include <internal/transform.hpp>

#include <gloam/pose.hpp>

// Poses in terms of the nodes' local transforms, where they can be blended and rotated.
namespace gloam {

using Parents = std::vector<std::optional<std::size_t>>; ///< For each node.

[[nodiscard]] Parents parents_of(const Character& character);

/// All nodes, each after its parent.
[[nodiscard]] std::vector<std::size_t> top_down(const Parents& parents);

/// The least rotation that takes one direction to another. None, if either has no length.
[[nodiscard]] glm::dquat shortest_arc(const glm::dvec3& from, const glm::dvec3& to);

struct LocalTransform {
  Transform parts;
  std::optional<glm::dmat4> matrix;      ///< Overrides `parts`.
  glm::dquat turned{1.0, 0.0, 0.0, 0.0}; ///< What rotate() has added, which a constraint keeps.

  [[nodiscard]] Transform decomposed() const { return matrix ? decompose(*matrix) : parts; }
  [[nodiscard]] glm::dmat4 composed() const { return matrix ? *matrix : parts.matrix(); }

  /// By a rotation vector in radians, in the node's own frame, after the rotation that it has.
  void rotate(const glm::dvec3& radians);
};

struct LocalPose {
  std::vector<LocalTransform> nodes;
  std::vector<std::vector<float>> node_weights;
};

/// As make_pose, before the transforms are composed, and without the request's weights.
[[nodiscard]] LocalPose make_local_pose(const Character& character, const PoseRequest& request);

/// Sets what the clip's channels drive.
void apply_clip(const Clip& clip, double time, LocalPose& pose);

/// Whether a channel ever takes its node away from where `pose` has it.
[[nodiscard]] bool moves_node(const Channel& channel, const LocalPose& pose);

/// Rotations are interpolated along the shorter arc, and all else linearly.
void blend_toward(const LocalPose& other, double fraction, LocalPose& pose);

/// Sets the rotation of each node that has a constraint. A second call changes nothing.
void apply_constraints(const Character& character, LocalPose& pose);

/// Includes nodes outside the scene, since a skin may have its joints there.
[[nodiscard]] std::vector<glm::dmat4> world_transforms(const Parents& parents,
                                                       const LocalPose& pose);

/// Applies the constraints too.
[[nodiscard]] Pose compose_pose(const Character& character, LocalPose local);

} // namespace gloam
