#pragma once

#include <internal/rig.hpp>

namespace gloam {

/// A character in the pose that motion is measured from.
struct RestSkeleton {
  /// Its own transforms, but with 1 for a scale of 0, which would lose the rotation.
  explicit RestSkeleton(const Character& of);

  void set_pose(LocalPose pose);
  [[nodiscard]] glm::dvec3 position(std::size_t node) const { return world[node][3]; }

  /// The world transforms at a time of one of its clips, without the clip's scales.
  [[nodiscard]] std::vector<glm::dmat4> world_at(const Clip& clip, double time) const;

  const Character& character;
  Rig rig;
  LocalPose own; ///< What a clip leaves as it is.
  LocalPose rest;
  std::vector<glm::dmat4> world;
};

/// What drives one node of the model.
struct JointLink {
  std::size_t source = 0; ///< A node of the motion.
  /// Where two spines differ in length, the node takes `blend` of the rotation of the one before.
  std::size_t previous = 0;
  double blend = 0.0;
  /// Takes the node from its rest to the motion's, as from an A-pose to a T-pose.
  glm::dquat alignment{1.0, 0.0, 0.0, 0.0};
  bool translates = false;
  std::optional<std::size_t> above{}; ///< The model's nearest node above it that has a link.
};

/// How a motion's skeleton corresponds to a model's.
struct MotionMap {
  std::vector<std::optional<JointLink>> links{}; ///< For each node of the model.
  glm::dmat3 rest_axes{1.0};   ///< Turns the motion's skeleton at rest to stand as the model does.
  glm::dmat3 clip_axes{1.0};   ///< The same in its clips, which may have another axis up.
  double length_ratio = 1.0;   ///< The model's size over the motion's.
  glm::dvec3 floor_shift{0.0}; ///< Of the motion's clips against its rest, in the model's space.
  /// The motion's hips, if the model has none. Rotations are then taken relative to them.
  std::optional<std::size_t> still_hips{};
  bool has_reference_pose = true; ///< Otherwise turns are measured from an arbitrary one.
};

/// Replaces the motion's rest pose where the file's own is of no use as a reference.
[[nodiscard]] MotionMap map_motion(const RestSkeleton& model, RestSkeleton& motion);

} // namespace gloam
