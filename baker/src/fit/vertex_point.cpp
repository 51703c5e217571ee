// A vertex on a hard edge lies exactly in the plane of the face beyond it, and a floor's vertex
// often in the plane of a wall. Rays from there would slip through that plane, so such a vertex
// steps a little way into one of its own triangles. One on a curved, closed fan stays put, since
// from anywhere off its normal the fan's own ridges would shade it.
#include "fit/vertex_point.hpp"

#include <glm/geometric.hpp>

namespace gloam {
namespace {

/// The triangles round a vertex.
struct Fan {
  glm::vec3 reach{0.0F};  ///< Their extent from the vertex, on each axis.
  glm::vec3 gap{0.0F};    ///< The sum of their outer edges, which is 0 if they close.
  glm::vec3 inward{0.0F}; ///< Into the largest of them.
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
    fan.reach = glm::max(fan.reach, glm::max(glm::abs(next), glm::abs(previous)));
    fan.gap += previous - next;

    const glm::vec3 area = glm::cross(next, previous);
    const float size = glm::length(area);
    fan.flat = fan.flat && std::abs(glm::dot(area, scene.normals()[vertex])) >= 0.9999F * size;
    // The margin keeps rounding from choosing between equal triangles, and the uneven sum keeps
    // the step off the diagonals of a grid.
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
  point.ray_offset = safe_offset(point.position, point.normal, fan.reach, magnitude);
  if (fan.flat || glm::length(fan.gap) > 1e-3F * glm::length(fan.reach)) {
    // Four lifts keep the origin inside a groove as narrow as 20 degrees. A wall through the
    // vertex may be as large as the model, and its plane no surer than such floats make it.
    const float step = safe_offset(point.position, fan.inward, fan.reach, scene.world().size / 64);
    point.position += std::max(4 * point.ray_offset, step) * fan.inward;
  }
  return point;
}

} // namespace gloam
