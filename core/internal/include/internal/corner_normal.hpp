#pragma once

#include <glm/geometric.hpp>
#include <glm/vec3.hpp>

#include <cmath>

namespace gloam {

/// A triangle's unit normal times its angle at a corner, given the two edges from that corner.
/// With these weights (Thürmer and Wüthrich), a vertex normal does not depend on how its faces are
/// cut into triangles.
[[nodiscard]] inline glm::dvec3 corner_normal(glm::dvec3 next, glm::dvec3 previous) {
  const glm::dvec3 area = glm::cross(next, previous);
  const double size = glm::length(area);
  return size > 0.0 ? area * (std::atan2(size, glm::dot(next, previous)) / size) : glm::dvec3(0.0);
}

} // namespace gloam
