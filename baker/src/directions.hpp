#pragma once

#include <glm/geometric.hpp>
#include <glm/vec3.hpp>

namespace gloam {

/// Duff and others, "Building an Orthonormal Basis, Revisited", 2017.
[[nodiscard]] inline glm::vec3 perpendicular_to(glm::vec3 normal) {
  const float sign = normal.z < 0.0F ? -1.0F : 1.0F;
  const float a = -1.0F / (sign + normal.z);
  return {1.0F + sign * normal.x * normal.x * a, sign * normal.x * normal.y * a, -sign * normal.x};
}

/// Rotates `vector` by the shortest-arc rotation between two unit vectors.
[[nodiscard]] inline glm::vec3 rotate_between(glm::vec3 from, glm::vec3 to, glm::vec3 vector) {
  // Two reflections: in the plane normal to the bisector, then in the plane normal to `to`.
  const glm::vec3 sum = from + to;
  const glm::vec3 bisector = glm::length(sum) > 1e-3F ? glm::normalize(sum) : perpendicular_to(to);
  return glm::reflect(glm::reflect(vector, bisector), to);
}

} // namespace gloam
