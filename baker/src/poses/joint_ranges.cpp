#include "poses/joint_ranges.hpp"

namespace gloam {
namespace {

glm::dquat about(const glm::dvec3& axis, float least, float most, Random& random) {
  const double angle = glm::radians(random.between(least, most));
  return glm::length(axis) > 1e-6 ? glm::angleAxis(angle, glm::normalize(axis))
                                  : glm::dquat(1.0, 0.0, 0.0, 0.0);
}

glm::dquat by_vector(const glm::dvec3& radians) {
  LocalTransform turned;
  turned.rotate(radians);
  return turned.parts.rotation;
}

/// Toward a random direction that an arm reaches. Half are near the side of the body, where arms
/// mostly are and where they shade most.
glm::dquat swing_arm(const JointAxes& axes, Random& random) {
  const glm::dvec3 up(0.0, 1.0, 0.0);
  const bool hangs = random.below(2) == 0;
  const glm::dvec3 goal =
      double{hangs ? random.between(0.05F, 0.6F) : random.between(-0.3F, 1.0F)} * axes.outward +
      double{hangs ? -1.0F : random.between(-1.0F, 0.9F)} * up +
      double{hangs ? random.between(-0.6F, 0.7F) : random.between(-0.4F, 1.0F)} * axes.forward;
  const auto degrees = static_cast<float>(glm::degrees(
      std::atan2(glm::length(glm::cross(axes.bone, goal)), glm::dot(axes.bone, goal))));
  return about(glm::cross(axes.bone, goal), 0.4F * degrees, degrees, random);
}

} // namespace

glm::dvec3 random_turn(double degrees, Random& random) {
  while (true) {
    const glm::dvec3 vector{random.between(-1.0F, 1.0F), random.between(-1.0F, 1.0F),
                            random.between(-1.0F, 1.0F)};
    if (glm::length(vector) <= 1.0)
      return glm::radians(degrees) * vector;
  }
}

glm::dquat random_joint_rotation(const FreeJoint& joint, const SharedMotion& shared,
                                 Random& random) {
  const JointAxes& axes = joint.axes;
  const glm::dvec3 up(0.0, 1.0, 0.0);
  const glm::dvec3 nod = glm::cross(up, axes.forward); // Turns what is in front downward.
  // In braces, the angles are drawn from left to right with every compiler.
  const auto product = [](std::initializer_list<glm::dquat> rotations) {
    return std::accumulate(rotations.begin(), rotations.end(), glm::dquat(1.0, 0.0, 0.0, 0.0),
                           std::multiplies());
  };
  const auto any = [&](double degrees) { return by_vector(random_turn(degrees, random)); };
  const auto twist = [&](float degrees) { return about(axes.bone, -degrees, degrees, random); };
  const auto bend = static_cast<float>(shared.curl);
  switch (joint.role.kind) {
  case JointKind::spring:
    return product({by_vector(shared.swing), any(15)});
  case JointKind::spine:
    return product({about(nod, -5, 10, random), any(22)});
  case JointKind::neck:
  case JointKind::head:
    return product({about(up, -20, 20, random), any(25)});
  case JointKind::jaw:
    return product({about(nod, -1, 24, random), any(4)});
  case JointKind::eye:
    return product({about(up, -35, 35, random), about(nod, -25, 25, random)});
  case JointKind::clavicle:
    return any(18);
  case JointKind::shoulder:
    return product({swing_arm(axes, random), twist(50)});
  case JointKind::elbow:
    return product(
        {about(glm::cross(axes.bone, axes.forward), -30, 120, random), twist(45), any(15)});
  case JointKind::wrist:
    return any(55);
  case JointKind::finger:
    if (joint.role.digit == Digit::thumb)
      return any(30);
    return product(
        {about(glm::cross(up, axes.bone), 75 * bend - 15, 75 * bend + 10, random), any(12)});
  case JointKind::hip:
    return product({about(nod, random.below(2) == 0 ? -110 : -50, 30, random),
                    about(glm::cross(axes.outward, up), -25, 35, random), twist(30)});
  case JointKind::knee:
    return product({about(nod, -5, 130, random), any(8)});
  case JointKind::ankle:
    return product({about(nod, -25, 25, random), any(20)});
  case JointKind::toe:
    return about(nod, -35, 15, random);
  default:
    return any(40);
  }
}

} // namespace gloam
