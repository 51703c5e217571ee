#include "fbx/euler.hpp"

#include <array>
#include <cmath>

namespace gloam::importing::fbx {

RotationOrder rotation_order(double value) {
  constexpr std::array<RotationOrder, 6> orders{
      {{0, 1, 2}, {0, 2, 1}, {1, 2, 0}, {1, 0, 2}, {2, 0, 1}, {2, 1, 0}}};
  return orders.at(value >= 0.0 && value < 6.0 ? static_cast<std::size_t>(value) : 0);
}

glm::dquat euler_rotation(const glm::dvec3& degrees, RotationOrder order) {
  glm::dquat rotation{1.0, 0.0, 0.0, 0.0};
  for (const int axis : {order.first, order.second, order.third})
    rotation = glm::angleAxis(glm::radians(degrees[axis]), glm::dmat3(1.0)[axis]) * rotation;
  return rotation;
}

glm::dvec3 euler_angles(const glm::dquat& rotation, RotationOrder order) {
  // The first rotation is removed before the others are read, which stays exact in gimbal lock.
  const auto [i, j, k] = order;
  const double sign = j == (i + 1) % 3 ? 1.0 : -1.0;
  glm::dvec3 angles(0.0);
  const glm::dmat3 whole = glm::mat3_cast(rotation);
  angles[i] = std::atan2(sign * whole[j][k], whole[k][k]);
  const glm::dmat3 rest = glm::mat3_cast(rotation * glm::angleAxis(-angles[i], glm::dmat3(1.0)[i]));
  angles[j] = std::atan2(-sign * rest[i][k], rest[k][k]);
  angles[k] = std::atan2(-sign * rest[j][i], rest[j][j]);
  return glm::degrees(angles);
}

} // namespace gloam::importing::fbx
