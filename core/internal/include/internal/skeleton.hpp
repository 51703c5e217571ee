#pragma once

#include <internal/transform.hpp>

#include <gloam/pose.hpp>

// Poses in terms of the nodes' local transforms, where they can be blended and rotated.
namespace gloam {

[[nodiscard]] std::vector<std::optional<std::size_t>> parents_of(const Character& character);

struct LocalTransform {
  Transform parts;
  std::optional<glm::dmat4> matrix; ///< Overrides `parts`.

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

/// Rotations are interpolated along the shorter arc, and all else linearly.
void blend_toward(const LocalPose& other, double fraction, LocalPose& pose);

[[nodiscard]] Pose compose_pose(const Character& character, LocalPose local);

} // namespace gloam
