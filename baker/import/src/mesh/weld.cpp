#include "mesh/weld.hpp"

#include "mesh/polygons.hpp"

#include <glm/gtc/color_space.hpp>

#include <algorithm>
#include <compare>
#include <numeric>

namespace gloam::importing {
namespace {

template <typename Vector>
std::weak_ordering compare_vectors(const Vector& a, const Vector& b) {
  for (int i = 0; i < Vector::length(); ++i)
    if (const auto order = std::weak_order(a[i], b[i]); std::is_neq(order))
      return order;
  return std::weak_ordering::equivalent;
}

std::weak_ordering compare_corners(const Submesh& submesh, std::uint32_t a, std::uint32_t b) {
  if (submesh.corners[a] != submesh.corners[b])
    return submesh.corners[a] <=> submesh.corners[b];
  // Exporters compute a smooth normal once for each corner, and the last digits differ.
  constexpr float steps = 8192.0F;
  auto order = compare_vectors(glm::round(submesh.normals[a] * steps),
                               glm::round(submesh.normals[b] * steps));
  for (const auto& uvs : submesh.uv_sets)
    if (std::is_eq(order))
      order = compare_vectors(uvs[a], uvs[b]);
  if (std::is_eq(order) && !submesh.colors.empty())
    order = compare_vectors(submesh.colors[a], submesh.colors[b]);
  return order;
}

void add_vertex(const Submesh& submesh, std::uint32_t corner, std::span<const glm::vec3> points,
                Welded& welded) {
  Primitive& primitive = welded.primitive;
  welded.points.push_back(submesh.corners[corner]);
  primitive.positions.push_back(points[submesh.corners[corner]]);
  primitive.normals.push_back(submesh.normals[corner]);
  for (std::size_t set = 0; set < submesh.uv_sets.size(); ++set)
    primitive.uv_sets[set].push_back(submesh.uv_sets[set][corner]);
  if (!submesh.colors.empty())
    primitive.colors.push_back(
        glm::convertSRGBToLinear(glm::clamp(submesh.colors[corner], 0.0F, 1.0F)));
}

/// Returns the vertex of each corner.
std::vector<std::uint32_t> add_vertices(const Submesh& submesh, std::span<const glm::vec3> points,
                                        Welded& welded) {
  std::vector<std::uint32_t> order(submesh.corners.size());
  std::iota(order.begin(), order.end(), 0U);
  std::ranges::sort(order, [&](std::uint32_t a, std::uint32_t b) {
    const std::weak_ordering by_value = compare_corners(submesh, a, b);
    return std::is_eq(by_value) ? a < b : std::is_lt(by_value);
  });

  std::vector<std::uint32_t> vertex_of(order.size());
  for (const bool copies : {false, true}) {
    bool is_copy = false;
    for (std::size_t i = 0; i < order.size(); ++i) {
      if (i == 0 || std::is_neq(compare_corners(submesh, order[i - 1], order[i]))) {
        is_copy = i > 0 && submesh.corners[order[i - 1]] == submesh.corners[order[i]];
        if (is_copy == copies)
          add_vertex(submesh, order[i], points, welded);
      }
      if (is_copy == copies)
        vertex_of[order[i]] = static_cast<std::uint32_t>(welded.points.size() - 1);
    }
  }
  return vertex_of;
}

} // namespace

Welded weld(const Submesh& submesh, std::span<const glm::vec3> points) {
  Welded welded;
  Primitive& primitive = welded.primitive;
  primitive.material = submesh.material;
  primitive.uv_sets.resize(submesh.uv_sets.size());
  const std::vector<std::uint32_t> vertex_of = add_vertices(submesh, points, welded);

  std::size_t first = 0;
  for (const std::uint32_t size : submesh.polygon_sizes) {
    for (const glm::uvec3& t : triangulate(points, std::span(submesh.corners).subspan(first, size)))
      primitive.triangles.emplace_back(vertex_of[first + t.x], vertex_of[first + t.y],
                                       vertex_of[first + t.z]);
    first += size;
  }
  if (primitive.triangles.size() > submesh.polygon_sizes.size())
    primitive.polygon_sizes = submesh.polygon_sizes;
  return welded;
}

} // namespace gloam::importing
