#include <internal/corner_normal.hpp>

#include <gloam/character.hpp>

namespace gloam {

std::vector<glm::vec3> smooth_normals(const std::vector<glm::vec3>& positions,
                                      const std::vector<glm::uvec3>& triangles) {
  std::vector<glm::dvec3> sums(positions.size(), glm::dvec3(0.0));
  for (const glm::uvec3& triangle : triangles) {
    for (int corner = 0; corner < 3; ++corner) {
      const glm::dvec3 apex = positions[triangle[corner]];
      const glm::dvec3 next = glm::dvec3(positions[triangle[(corner + 1) % 3]]) - apex;
      const glm::dvec3 previous = glm::dvec3(positions[triangle[(corner + 2) % 3]]) - apex;
      sums[triangle[corner]] += corner_normal(next, previous);
    }
  }
  std::vector<glm::vec3> normals;
  normals.reserve(sums.size());
  for (const glm::dvec3& sum : sums)
    normals.emplace_back(glm::length(sum) > 1e-9 ? glm::normalize(sum) : glm::dvec3(0, 1, 0));
  return normals;
}

} // namespace gloam
