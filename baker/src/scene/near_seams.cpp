#include "scene/near_seams.hpp"

#include "scene/weld.hpp"

#include <glm/geometric.hpp>

#include <algorithm>

namespace gloam {
namespace {

// The widest gap in a seam, as a share of the edges along it and of the model's size.
constexpr float seam_gap_per_edge = 0.05F;
constexpr float seam_gap_per_size = 0.001F;
/// Of 10 degrees. Normals that are further apart make a hard edge.
constexpr float least_seam_cosine = 0.985F;
/// Of 25 degrees, between the two rims. One may have more edges than the other.
constexpr float least_rim_cosine = 0.9F;

/// One end of an edge that has a triangle on one side only.
struct RimEnd {
  float key = 0.0F; ///< Its place along a direction that few rims are perpendicular to.
  std::uint32_t vertex = 0;
  glm::vec3 along{0.0F}; ///< Toward the edge's other end, of unit length.
  float gap = 0.0F;
};

struct RimEnds {
  std::vector<RimEnd> starts;
  std::vector<RimEnd> ends;
};

RimEnds find_rim_ends(const World& world, std::span<const std::uint32_t> vertices) {
  // With the part in place of the normal, this welds each part by position alone. So a hard edge
  // within a part is no rim, however shallow it is.
  std::vector<glm::vec3> parts(world.positions.size());
  for (const std::uint32_t vertex : vertices)
    parts[vertex] = glm::vec3(&world.part_of_vertex(vertex) - world.parts.data(), 0, 0);
  const Weld weld(world.positions, parts, vertices, world.receivers);
  const auto has_edge = [&](std::uint32_t from, std::uint32_t to) {
    const auto fan = std::ranges::min(weld.triangles(from), weld.triangles(to), {},
                                      [](const auto& triangles) { return triangles.size(); });
    return std::ranges::any_of(fan, [&](std::uint32_t triangle) {
      const glm::uvec3 at = weld.welded_corners(world.receivers[triangle]);
      return (at.x == from && at.y == to) || (at.y == from && at.z == to) ||
             (at.z == from && at.x == to);
    });
  };
  const auto end_at = [&](std::uint32_t vertex, std::uint32_t other) {
    const glm::vec3 edge = world.positions[other] - world.positions[vertex];
    return RimEnd{glm::dot(world.positions[vertex], glm::vec3(0.48F, 0.6F, 0.64F)), vertex,
                  glm::normalize(edge),
                  std::min(seam_gap_per_edge * glm::length(edge), seam_gap_per_size * world.size)};
  };
  RimEnds rims;
  for (const glm::uvec3& corners : world.receivers) {
    for (int corner = 0; corner < 3; ++corner) {
      const std::uint32_t from = corners[corner];
      const std::uint32_t to = corners[(corner + 1) % 3];
      if (!has_edge(weld.welded_of(to), weld.welded_of(from))) {
        rims.starts.push_back(end_at(from, to));
        rims.ends.push_back(end_at(to, from));
      }
    }
  }
  return rims;
}

} // namespace

std::vector<std::pair<std::uint32_t, std::uint32_t>>
find_near_seams(const World& world, std::span<const std::uint32_t> vertices) {
  auto [starts, ends] = find_rim_ends(world, vertices);
  std::ranges::sort(ends, {}, &RimEnd::key);
  // Triangles that continue each other run along their shared edge in opposite directions, so one
  // rim's edge starts where the other's ends. Those of two layers run in the same direction.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> pairs;
  for (const RimEnd& start : starts)
    for (auto end = std::ranges::lower_bound(ends, start.key - start.gap, {}, &RimEnd::key);
         end != ends.end() && end->key <= start.key + start.gap; ++end)
      if (glm::distance(world.positions[start.vertex], world.positions[end->vertex]) <=
              std::min(start.gap, end->gap) &&
          glm::dot(world.normals[start.vertex], world.normals[end->vertex]) > least_seam_cosine &&
          glm::dot(start.along, end->along) > least_rim_cosine)
        pairs.emplace_back(start.vertex, end->vertex);
  return pairs;
}

} // namespace gloam
