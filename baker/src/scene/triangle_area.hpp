#pragma once

#include <glm/geometric.hpp>
#include <glm/vec3.hpp>

#include <span>

namespace gloam {

[[nodiscard]] inline float triangle_area(std::span<const glm::vec3> positions, glm::uvec3 corners) {
  const glm::dvec3 apex = positions[corners.x];
  const glm::dvec3 twice =
      glm::cross(glm::dvec3(positions[corners.y]) - apex, glm::dvec3(positions[corners.z]) - apex);
  return static_cast<float>(glm::length(twice) / 2);
}

} // namespace gloam
