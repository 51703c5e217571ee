#pragma once

#include "poses/random.hpp"
#include "split_name.hpp"

#include <gloam/character.hpp>

namespace gloam {

/// What a joint is, which decides how far it turns.
enum class JointKind {
  unknown,
  helper, ///< A twist bone, an IK control or a socket: it follows other joints.
  spine,
  neck,
  jaw,
  eye,
  clavicle,
  shoulder,
  elbow,
  wrist,
  thumb,
  finger,
  hip,
  knee,
  ankle,
  toe,
};

struct JointRole {
  JointKind kind = JointKind::unknown;
  Side side = Side::centre;
};

/// For each node, by the VRM humanoid map, or else by the names of common rigs.
[[nodiscard]] std::vector<JointRole> joint_roles(const Character& character);

/// Directions in world space, in the baked pose.
struct JointAxes {
  glm::dvec3 bone{};    ///< From the joint toward what it moves.
  glm::dvec3 forward{}; ///< Of the body.
  glm::dvec3 outward{}; ///< Away from the body's middle, on the joint's side.
};

/// A random rotation in world space, within the human range of that kind of joint. `curl`, from 0
/// to 1, is how far the fingers are bent, since they bend together.
[[nodiscard]] glm::dquat random_joint_rotation(JointKind kind, const JointAxes& axes, double curl,
                                               Random& random);

/// A random rotation vector of at most `degrees`, in radians.
[[nodiscard]] glm::dvec3 random_turn(double degrees, Random& random);

} // namespace gloam
