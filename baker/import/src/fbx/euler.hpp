#pragma once

#include <glm/gtc/quaternion.hpp>

namespace gloam::importing::fbx {

/// The axes in the order in which they rotate.
struct RotationOrder {
  int first = 0;
  int second = 1;
  int third = 2;
};

/// From the value of the property RotationOrder.
[[nodiscard]] RotationOrder rotation_order(double value);

[[nodiscard]] glm::dquat euler_rotation(const glm::dvec3& degrees, RotationOrder order = {});
[[nodiscard]] glm::dvec3 euler_angles(const glm::dquat& rotation, RotationOrder order);

} // namespace gloam::importing::fbx
