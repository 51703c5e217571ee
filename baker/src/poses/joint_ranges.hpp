#pragma once

#include "poses/free_joints.hpp"
#include "random.hpp"

namespace gloam {

/// What the joints of one pose have in common.
struct SharedMotion {
  double curl = 0.0;     ///< From 0 to 1: how far the fingers are bent.
  glm::dvec3 swing{0.0}; ///< The rotation vector of all springs, as wind or a sudden move gives.
};

/// A random rotation in world space, within the range of that kind of joint.
[[nodiscard]] glm::dquat random_joint_rotation(const FreeJoint& joint, const SharedMotion& shared,
                                               Random& random);

/// A random rotation vector of at most `degrees`, in radians.
[[nodiscard]] glm::dvec3 random_turn(double degrees, Random& random);

} // namespace gloam
