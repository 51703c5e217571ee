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

Fan fan_around(const Stage& stage, const Weld& weld, std::uint32_t vertex) {
  const std::span<const glm::vec3> positions = stage.positions();
  const std::uint32_t knot = weld.knot_of(vertex);
  Fan fan;
  float largest = 0.0F;
  for (const std::uint32_t triangle : weld.triangles(knot)) {
    glm::uvec3 corners = stage.world().receivers[triangle];
    while (weld.knot_of(corners.x) != knot)
      corners = {corners.y, corners.z, corners.x};
    if (positions[corners.x] != positions[vertex])
      continue; // The seam has opened, and this triangle is on its other side.
    const glm::vec3 next = positions[corners.y] - positions[vertex];
    const glm::vec3 previous = positions[corners.z] - positions[vertex];
    fan.reach = glm::max(fan.reach, glm::max(glm::abs(next), glm::abs(previous)));
    fan.gap += previous - next;

    const glm::vec3 area = glm::cross(next, previous);
    const float size = glm::length(area);
    fan.flat = fan.flat && std::abs(glm::dot(area, stage.normals()[vertex])) >= 0.9999F * size;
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

Point point_at_vertex(const Stage& stage, const Weld& weld, std::uint32_t vertex) {
  const Fan fan = fan_around(stage, weld, vertex);
  const float magnitude = stage.world().magnitudes[vertex];
  Point point{stage.positions()[vertex], stage.normals()[vertex]};
  point.lift = clearance(point.position, point.normal, fan.reach, magnitude);
  if (fan.flat || glm::length(fan.gap) > 1e-3F * glm::length(fan.reach)) {
    // Four lifts keep the origin inside a groove as narrow as 20 degrees. A wall through the
    // vertex may be as large as the model, and its plane no surer than such floats make it.
    const float step = clearance(point.position, fan.inward, fan.reach, stage.world().size / 64);
    point.position += std::max(4 * point.lift, step) * fan.inward;
  }
  return point;
}

} // namespace gloam
