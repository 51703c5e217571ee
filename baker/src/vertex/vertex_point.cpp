// A vertex on a hard edge lies exactly in the plane of the adjacent face, and a floor's vertex
// often in the plane of a wall. Rays from there would leak through that plane, so their origin is
// moved slightly into one of the vertex's own triangles. The origin is not moved on a curved,
// closed fan, because anywhere off the normal the fan's own edges would occlude it.
#include "vertex/vertex_point.hpp"

#include <glm/geometric.hpp>

namespace gloam {
namespace {

/// The triangles around a vertex.
struct Fan {
  glm::vec3 extent{0.0F}; ///< Their extent from the vertex, on each axis.
  glm::vec3 gap{0.0F};    ///< The sum of their outer edges; 0 for a closed fan.
  glm::vec3 inward{0.0F}; ///< A unit vector into the largest triangle.
  bool flat = true;
};

Fan fan_around(const PosedScene& scene, const Weld& weld, std::uint32_t vertex) {
  const std::span<const glm::vec3> positions = scene.positions();
  const std::uint32_t welded = weld.welded_of(vertex);
  Fan fan;
  float largest = 0.0F;
  for (const std::uint32_t triangle : weld.triangles(welded)) {
    glm::uvec3 corners = scene.world().receivers[triangle];
    while (weld.welded_of(corners.x) != welded)
      corners = {corners.y, corners.z, corners.x};
    if (positions[corners.x] != positions[vertex])
      continue; // The seam has opened, and this triangle is on its other side.
    const glm::vec3 next = positions[corners.y] - positions[vertex];
    const glm::vec3 previous = positions[corners.z] - positions[vertex];
    fan.extent = glm::max(fan.extent, glm::max(glm::abs(next), glm::abs(previous)));
    fan.gap += previous - next;

    const glm::vec3 area = glm::cross(next, previous);
    const float size = glm::length(area);
    fan.flat = fan.flat && std::abs(glm::dot(area, scene.normals()[vertex])) >= 0.9999F * size;
    // The 10% margin keeps rounding from choosing between equal triangles, and the unequal weights
    // keep the direction off the diagonals of a grid.
    if (size > 1.1F * largest) {
      largest = size;
      fan.inward = glm::normalize(0.55F * glm::normalize(next) + 0.45F * glm::normalize(previous));
    }
  }
  return fan;
}

} // namespace

Point point_at_vertex(const PosedScene& scene, const Weld& weld, std::uint32_t vertex) {
  const Fan fan = fan_around(scene, weld, vertex);
  const float magnitude = scene.world().magnitudes[vertex];
  Point point{scene.positions()[vertex], scene.normals()[vertex]};
  point.ray_offset = safe_offset(point.position, point.normal, fan.extent, magnitude);
  if (fan.flat || glm::length(fan.gap) > 1e-3F * glm::length(fan.extent)) {
    // Four times the ray offset keeps the origin inside a groove as narrow as 20 degrees. A wall
    // through the vertex may be as large as the model, so the step also covers the rounding error
    // of such a plane.
    const float step = safe_offset(point.position, fan.inward, fan.extent, scene.world().size / 64);
    point.position += std::max(4 * point.ray_offset, step) * fan.inward;
  }
  return point;
}

} // namespace gloam
