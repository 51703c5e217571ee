#include "mesh/crease.hpp"

#include "mesh/polygons.hpp"

#include <internal/disjoint_sets.hpp>

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace gloam::importing {
namespace {

struct Corner {
  glm::vec3 position{};
  std::size_t position_id = 0; ///< The same for all corners at one position.
  std::size_t next = 0;        ///< The next corner of its polygon.
  glm::vec3 face_normal{};     ///< The polygon's unit normal, or zero if it has no area.
  float angle = 0.0F;
};

glm::vec3 unit_or_zero(const glm::dvec3& vector) {
  const double length = glm::length(vector);
  return length > 0.0 && std::isfinite(length) ? vector / length : glm::dvec3(0.0);
}

void add_corners(std::span<const glm::vec3> points, std::span<const std::uint32_t> polygon,
                 std::vector<Corner>& corners) {
  const glm::vec3 face_normal = unit_or_zero(area_vector(points, polygon));
  const std::size_t first = corners.size();
  const std::size_t size = polygon.size();
  for (std::size_t i = 0; i < size; ++i) {
    const glm::dvec3 here = points[polygon[i]];
    const glm::dvec3 back = glm::dvec3(points[polygon[(i + size - 1) % size]]) - here;
    const glm::dvec3 ahead = glm::dvec3(points[polygon[(i + 1) % size]]) - here;
    const double angle = std::atan2(glm::length(glm::cross(ahead, back)), glm::dot(ahead, back));
    corners.push_back({here, 0, first + (i + 1) % size, face_normal, static_cast<float>(angle)});
  }
}

/// The numbers of the corners, in order of `key`.
template <typename Key>
std::vector<std::size_t> corners_by(const std::vector<Corner>& corners, const Key& key) {
  std::vector<std::size_t> order(corners.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::ranges::sort(order, {},
                    [&](std::size_t corner) { return std::pair(key(corners[corner]), corner); });
  return order;
}

std::vector<Corner> corners_of(const SourceMesh& mesh, std::span<const glm::vec3> points) {
  std::vector<Corner> corners;
  for (const Submesh& submesh : mesh.submeshes) {
    std::span<const std::uint32_t> rest = submesh.corners;
    for (const std::uint32_t size : submesh.polygon_sizes) {
      add_corners(points, rest.first(size), corners);
      rest = rest.subspan(size);
    }
  }
  const auto order = corners_by(corners, [](const Corner& corner) {
    return std::tuple(corner.position.x, corner.position.y, corner.position.z);
  });
  for (std::size_t i = 1; i < order.size(); ++i) {
    const Corner& before = corners[order[i - 1]];
    corners[order[i]].position_id =
        before.position_id + (corners[order[i]].position == before.position ? 0 : 1);
  }
  return corners;
}

/// Joins the corners at both ends of the edges that leave corners `a` and `b`, if that is smooth.
void join_across(std::vector<Corner>& corners, std::size_t a, std::size_t b, float min_cosine,
                 DisjointSets& fans) {
  const glm::vec3 face_normal = corners[a].face_normal;
  if (face_normal == glm::vec3(0.0F) || corners[b].face_normal == glm::vec3(0.0F))
    return;
  if (corners[a].position_id != corners[b].position_id &&
      glm::dot(face_normal, corners[b].face_normal) >= min_cosine) {
    fans.join(a, corners[b].next);
    fans.join(b, corners[a].next);
  } else if (corners[a].position_id == corners[b].position_id &&
             face_normal == corners[b].face_normal) {
    corners[b].angle = 0.0F; // A duplicate polygon gets no weight.
    fans.join(a, b);
  }
}

/// The sets of corners that share a normal.
DisjointSets smooth_fans(std::vector<Corner>& corners, double crease_angle) {
  // Bounds the time spent on a non-manifold edge, which would be quadratic.
  constexpr std::size_t max_polygons_per_edge = 8;
  constexpr double rounding = 1e-6;
  const auto min_cosine = static_cast<float>(std::cos(glm::radians(crease_angle)) - rounding);
  const auto edge_from = [&](const Corner& corner) -> std::pair<std::size_t, std::size_t> {
    return std::minmax(corner.position_id, corners[corner.next].position_id);
  };
  const auto order = corners_by(corners, edge_from);
  DisjointSets fans(corners.size());
  for (std::size_t i = 0; i < order.size(); ++i)
    for (std::size_t j = i + 1; j < std::min(order.size(), i + max_polygons_per_edge) &&
                                edge_from(corners[order[i]]) == edge_from(corners[order[j]]);
         ++j)
      join_across(corners, order[i], order[j], min_cosine, fans);
  return fans;
}

std::vector<glm::vec3> creased_normals(std::vector<Corner> corners, double crease_angle) {
  DisjointSets fans = smooth_fans(corners, crease_angle);
  std::vector<glm::dvec3> sums(corners.size(), glm::dvec3(0.0));
  for (std::size_t i = 0; i < corners.size(); ++i)
    sums[fans.find(i)] += corners[i].face_normal * corners[i].angle;

  std::vector<glm::vec3> normals(corners.size());
  std::vector<glm::vec3> any_at_position(corners.size(), {0.0F, 1.0F, 0.0F});
  for (std::size_t i = 0; i < corners.size(); ++i) {
    normals[i] = unit_or_zero(sums[fans.find(i)]);
    if (normals[i] != glm::vec3(0.0F))
      any_at_position[corners[i].position_id] = normals[i];
  }
  // A degenerate polygon takes a neighbour's normals, so that it adds no vertices.
  for (std::size_t i = 0; i < corners.size(); ++i)
    if (normals[i] == glm::vec3(0.0F))
      normals[i] = any_at_position[corners[i].position_id];
  return normals;
}

} // namespace

void complete_normals(SourceMesh& mesh, std::span<const glm::vec3> points, double crease_angle) {
  std::vector<glm::vec3> creased;
  std::size_t corner = 0;
  for (Submesh& submesh : mesh.submeshes) {
    submesh.normals.resize(submesh.corners.size(), glm::vec3(0.0F));
    for (glm::vec3& normal : submesh.normals) {
      normal = unit_or_zero(normal);
      if (normal == glm::vec3(0.0F)) {
        if (creased.empty())
          creased = creased_normals(corners_of(mesh, points), crease_angle);
        normal = creased[corner];
      }
      ++corner;
    }
  }
}

} // namespace gloam::importing
