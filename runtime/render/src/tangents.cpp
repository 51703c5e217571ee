#include "tangents.hpp"

#include <glm/geometric.hpp>

#include <cmath>

namespace gloam::render {
namespace {

/// The directions of increasing u and decreasing v.
struct MapAxes {
  glm::dvec3 right{0.0};
  glm::dvec3 up{0.0};
};

/// Solves edge = du dP/du + dv dP/dv on two edges, up to a positive scale.
MapAxes axes_of(const Primitive& primitive, const Texture& map, glm::uvec3 triangle) {
  const auto edge = [&](int corner) {
    return glm::dvec3(primitive.positions[triangle[corner]] - primitive.positions[triangle[0]]);
  };
  const auto uv_edge = [&](int corner) {
    const std::vector<glm::vec2>& uvs = primitive.uv_sets[map.uv_set];
    return glm::dvec2(map.transform * glm::vec3(uvs[triangle[corner]] - uvs[triangle[0]], 0.0F));
  };
  const glm::dvec2 first = uv_edge(1);
  const glm::dvec2 second = uv_edge(2);
  const double side = glm::sign(first.x * second.y - second.x * first.y);
  return {side * (edge(1) * second.y - edge(2) * first.y),
          side * (edge(1) * second.x - edge(2) * first.x)};
}

glm::vec4 tangent_from(const MapAxes& axes, const glm::dvec3& normal) {
  glm::dvec3 tangent = axes.right - normal * glm::dot(normal, axes.right);
  if (glm::length(tangent) <= 1e-6 * glm::length(axes.right))
    tangent =
        glm::cross(std::abs(normal.y) < 0.9 ? glm::dvec3(0, 1, 0) : glm::dvec3(1, 0, 0), normal);
  return {glm::normalize(tangent), glm::dot(glm::cross(normal, tangent), axes.up) < 0.0 ? -1 : 1};
}

} // namespace

std::vector<glm::vec4> generate_tangents(const Primitive& primitive, const Texture& map) {
  std::vector<MapAxes> sums(primitive.positions.size());
  if (map.uv_set < primitive.uv_sets.size() && !primitive.uv_sets[map.uv_set].empty()) {
    for (const glm::uvec3& triangle : primitive.triangles) {
      const MapAxes axes = axes_of(primitive, map, triangle);
      for (int corner = 0; corner < 3; ++corner) {
        sums[triangle[corner]].right += axes.right;
        sums[triangle[corner]].up += axes.up;
      }
    }
  }
  std::vector<glm::vec4> tangents(sums.size());
  for (std::size_t vertex = 0; vertex < sums.size(); ++vertex)
    tangents[vertex] = tangent_from(sums[vertex], primitive.normals[vertex]);
  return tangents;
}

} // namespace gloam::render
