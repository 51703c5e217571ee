#pragma once

#include <glm/vec3.hpp>

#include <cstdint>
#include <span>
#include <vector>

namespace gloam::importing {

/// Perpendicular to a polygon, and twice as long as its area (Newell's method).
[[nodiscard]] glm::dvec3 area_vector(std::span<const glm::vec3> points,
                                     std::span<const std::uint32_t> polygon);

/// Cuts a polygon of n corners, concave or not, into n - 2 triangles of corner numbers below n.
/// The first triangle starts at corner 0.
[[nodiscard]] std::vector<glm::uvec3> triangulate(std::span<const glm::vec3> points,
                                                  std::span<const std::uint32_t> polygon);

/// The corners of the triangle of a strip that ends with corner `last`, from 2.
[[nodiscard]] inline glm::uvec3 strip_triangle(std::uint32_t last) {
  return {last - 2 + last % 2, last - 1 - last % 2, last};
}

} // namespace gloam::importing
