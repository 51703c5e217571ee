#include "polygons.hpp"

#include "quads.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <span>

namespace gloam::subdivision {
namespace {

std::vector<Polygon> wedge_triangles(const Primitive& primitive,
                                     std::span<const std::uint32_t> wedges) {
  std::vector<Polygon> triangles;
  triangles.reserve(primitive.triangles.size());
  for (const glm::uvec3& triangle : primitive.triangles)
    triangles.push_back({wedges[triangle.x], wedges[triangle.y], wedges[triangle.z]});
  return triangles;
}

/// The boundary of some triangles, if it is one loop through all their corners.
std::optional<Polygon> boundary_of(std::span<const Polygon> triangles) {
  std::set<std::pair<std::uint32_t, std::uint32_t>> sides;
  for (const Polygon& triangle : triangles)
    for (std::size_t corner = 0; corner < 3; ++corner)
      if (const auto from = triangle[corner], to = triangle[(corner + 1) % 3];
          sides.erase({to, from}) == 0)
        sides.emplace(from, to);

  std::map<std::uint32_t, std::uint32_t> next(sides.begin(), sides.end());
  Polygon boundary;
  for (auto step = next.extract(triangles[0][0]); step; step = next.extract(step.mapped()))
    boundary.push_back(step.key());
  return boundary.size() == triangles.size() + 2 ? std::optional(boundary) : std::nullopt;
}

std::vector<Polygon> source_polygons(std::span<const Polygon> triangles,
                                     std::span<const std::uint32_t> sizes) {
  std::vector<Polygon> polygons;
  for (const std::uint32_t size : sizes) {
    const auto pieces = triangles.first(size - 2);
    triangles = triangles.subspan(size - 2);
    if (auto boundary = boundary_of(pieces))
      polygons.push_back(std::move(*boundary));
    else
      polygons.insert(polygons.end(), pieces.begin(), pieces.end());
  }
  return polygons;
}

/// A quad at the pole of a sphere has an edge of no length, and is a triangle.
void drop_collapsed_edges(std::vector<Polygon>& polygons, const Welding& welding) {
  const auto point_of = [&](std::uint32_t wedge) { return welding.points[wedge]; };
  for (Polygon& polygon : polygons) {
    polygon.erase(std::ranges::unique(polygon, {}, point_of).begin(), polygon.end());
    if (point_of(polygon.front()) == point_of(polygon.back()))
      polygon.pop_back();
  }
  std::erase_if(polygons, [](const Polygon& polygon) { return polygon.size() < 3; });
}

} // namespace

std::vector<std::vector<Polygon>> polygons_of(const Mesh& mesh, const Welding& welding) {
  std::vector<std::vector<Polygon>> faces;
  for (const Primitive& primitive : mesh.primitives) {
    const auto wedges = std::span(welding.wedges).subspan(welding.first_vertex[faces.size()]);
    auto polygons = wedge_triangles(primitive, wedges);
    if (!primitive.polygon_sizes.empty())
      polygons = source_polygons(polygons, primitive.polygon_sizes);
    drop_collapsed_edges(polygons, welding);
    if (primitive.polygon_sizes.empty())
      polygons = recover_quads(polygons, welding);
    faces.push_back(std::move(polygons));
  }
  return faces;
}

} // namespace gloam::subdivision
