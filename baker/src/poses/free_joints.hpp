#pragma once

#include "scene/world.hpp"

#include <internal/rig.hpp>

namespace gloam {

/// Directions in world space, in the baked pose.
struct JointAxes {
  glm::dvec3 bone{};    ///< From the joint toward what it moves.
  glm::dvec3 forward{}; ///< Of the body.
  glm::dvec3 outward{}; ///< Away from the body's middle, on the joint's side.
};

/// A joint that may turn in ways that no clip shows.
struct FreeJoint {
  std::size_t node = 0;
  JointRole role{};
  JointAxes axes{};
  glm::dmat3 to_local{1.0}; ///< Takes a rotation vector from world space to the joint's frame.

  /// Adds a rotation that is given in world space, in the baked pose.
  void turn(const glm::dquat& rotation, LocalPose& pose) const;
};

/// The surface that a node moves.
struct Carried {
  double area = 0.0;        ///< As a share of the whole.
  double weight = 0.0;      ///< The sum of its skin weights.
  glm::dvec3 position{0.0}; ///< Summed with those weights.
  bool is_whole = false;
};

/// For each node.
[[nodiscard]] std::vector<Carried> carried_surfaces(const World& world, const Rig& rig);

/// Of the rig's joints, those with a role and those that move enough of the surface, ascending.
[[nodiscard]] std::vector<FreeJoint> find_free_joints(const World& world, const Rig& rig);

} // namespace gloam
