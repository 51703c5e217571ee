#include "texture/uv_layout.hpp"

#include "scene/triangle_area.hpp"

#include <internal/bounds.hpp>

#include <algorithm>
#include <cmath>

namespace gloam {
namespace {

/// In texels: how far outside a triangle a texel's centre can be and still count for much in it.
constexpr double border_reach = 1.0;

constexpr int fault_grid = 512;
constexpr double max_uv_area = 2.5;    ///< In maps. Mirrored halves fill two.
constexpr double max_uv_extent = 2.0;  ///< Of one triangle.
constexpr double max_stacked = 0.25;   ///< Of the surface's area.
constexpr double least_density = 1e-4; ///< A triangle's share of the map, over that of the surface.

using FlatTriangle = std::array<glm::dvec2, 3>;

double cross_of(glm::dvec2 a, glm::dvec2 b) {
  return a.x * b.y - a.y * b.x;
}

double signed_area(const FlatTriangle& at) {
  return cross_of(at[1] - at[0], at[2] - at[0]) / 2;
}

/// Moved by whole maps to near the origin. Texel centres are at whole numbers.
FlatTriangle in_texels(const std::array<glm::vec2, 3>& uvs, int size) {
  // Slightly off, or the two triangles of a regular quad would both cover those on its diagonal.
  constexpr glm::dvec2 centre(0.500137, 0.500291);
  FlatTriangle at;
  for (int corner = 0; corner < 3; ++corner)
    at[corner] = (glm::dvec2(uvs[corner]) - glm::floor(glm::dvec2(uvs[0]))) * double(size) - centre;
  return at;
}

struct NearestPoint {
  glm::dvec2 uv{0.0};
  double distance = 0.0; ///< 0 inside the triangle.
};

NearestPoint nearest_point(const FlatTriangle& at, glm::dvec2 place) {
  if (const double twice = 2 * signed_area(at); twice != 0.0) {
    const glm::dvec2 uv(cross_of(place - at[0], at[2] - at[0]) / twice,
                        cross_of(at[1] - at[0], place - at[0]) / twice);
    if (uv.x >= 0.0 && uv.y >= 0.0 && uv.x + uv.y <= 1.0)
      return {uv, 0.0};
  }
  NearestPoint nearest{.distance = 1e300};
  for (int from = 0; from < 3; ++from) {
    const int to = (from + 1) % 3;
    const glm::dvec2 edge = at[to] - at[from];
    const double along =
        std::clamp(glm::dot(place - at[from], edge) / (glm::dot(edge, edge) + 1e-300), 0.0, 1.0);
    const double distance = glm::distance(place, at[from] + along * edge) + 1e-9;
    glm::dvec3 weights(0.0);
    weights[from] = 1.0 - along;
    weights[to] = along;
    if (distance < nearest.distance)
      nearest = {{weights.y, weights.z}, distance};
  }
  return nearest;
}

/// Calls `visit(texel, nearest)` for each texel whose centre is within `reach` of the triangle.
template <typename Visit>
void for_each_texel(const FlatTriangle& at, int size, double reach, const Visit& visit) {
  const auto [top, bottom] = std::minmax({at[0].y, at[1].y, at[2].y});
  for (auto row = static_cast<int>(std::ceil(top - reach)); row <= bottom + reach; ++row) {
    double left = 1e9;
    double right = -1e9;
    for (int from = 0; from < 3; ++from) {
      const glm::dvec2 a = at[from];
      const glm::dvec2 b = at[(from + 1) % 3];
      if (std::max(a.y, b.y) < row - reach || std::min(a.y, b.y) > row + reach)
        continue;
      for (const int side : {0, 1}) {
        const double y = row + (2 * side - 1) * reach;
        const double x =
            glm::mix(a.x, b.x, a.y == b.y ? side : std::clamp((y - a.y) / (b.y - a.y), 0.0, 1.0));
        left = std::min(left, x);
        right = std::max(right, x);
      }
    }
    for (auto column = static_cast<int>(std::ceil(left - reach)); column <= right + reach; ++column)
      if (const NearestPoint nearest = nearest_point(at, {column, row}); nearest.distance <= reach)
        visit(texel_index({column, row}, size), nearest);
  }
}

/// The share of the surface that has no texels of its own, but for those of its mirror image.
double stacked_share(const World& world, const UvLayout& layout) {
  std::vector<glm::uvec2> layers(std::size_t{fault_grid} * fault_grid, glm::uvec2(0));
  std::vector<double> areas;
  for (std::size_t triangle = 0; triangle < layout.uvs.size(); ++triangle) {
    const FlatTriangle at = in_texels(layout.uvs[triangle], fault_grid);
    for_each_texel(at, fault_grid, 0.0, [&](std::uint32_t texel, const NearestPoint&) {
      ++layers[texel][signed_area(at) < 0.0 ? 0 : 1];
    });
    areas.push_back(triangle_area(world.positions, layout.corners[triangle]));
  }
  const double whole = std::accumulate(areas.begin(), areas.end(), 1e-300);
  double stacked = 0.0;
  for (std::size_t triangle = 0; triangle < areas.size(); ++triangle) {
    const FlatTriangle at = in_texels(layout.uvs[triangle], fault_grid);
    const glm::uvec2 own =
        layers[texel_index(glm::round((at[0] + at[1] + at[2]) / 3.0), fault_grid)];
    if (std::max(own.x, own.y) > 1 ||
        std::abs(signed_area(at)) / layers.size() < least_density * areas[triangle] / whole)
      stacked += areas[triangle];
  }
  return stacked / whole;
}

} // namespace

void UvLayout::add(const World& world, std::size_t surface, std::size_t uv_set) {
  const Part& part = world.parts[surface];
  auto receiver = std::ranges::partition_point(
      world.receivers, [&](const glm::uvec3& other) { return other.x < part.first_vertex; });
  const std::vector<glm::vec2>& own = part.primitive().uv_sets[uv_set];
  for (glm::uvec3 triangle : part.primitive().triangles) {
    if (part.mirrored)
      std::swap(triangle.y, triangle.z);
    corners.push_back(triangle + part.first_vertex);
    uvs.push_back({own[triangle.x], own[triangle.y], own[triangle.z]});
    if (part.receives)
      receivers.push_back(static_cast<std::uint32_t>(receiver++ - world.receivers.begin()));
  }
}

glm::vec2 UvLayout::uv_at(const SurfacePoint& point) const {
  const auto& [a, b, c] = uvs[point.triangle];
  return a + point.uv.x * (b - a) + point.uv.y * (c - a);
}

std::vector<TexelPoint> texel_points(const UvLayout& layout, int size) {
  std::vector<float> least(static_cast<std::size_t>(size) * size, 2.0F * border_reach);
  std::size_t count = 0;
  for (const auto& uvs : layout.uvs) {
    for_each_texel(in_texels(uvs, size), size, border_reach,
                   [&](std::uint32_t texel, const NearestPoint& nearest) {
                     count += nearest.distance == 0.0 || least[texel] > border_reach ? 1 : 0;
                     least[texel] = std::min(least[texel], static_cast<float>(nearest.distance));
                   });
  }
  std::vector<TexelPoint> points;
  points.reserve(count);
  for (std::uint32_t triangle = 0; triangle < layout.uvs.size(); ++triangle) {
    for_each_texel(in_texels(layout.uvs[triangle], size), size, border_reach,
                   [&](std::uint32_t texel, const NearestPoint& nearest) {
                     // Rays from the very edge would start in the plane of the next triangle.
                     if (static_cast<float>(nearest.distance) == least[texel])
                       points.push_back({texel, {triangle, 0.997 * nearest.uv + 0.001}});
                   });
  }
  return points;
}

bool is_spread_out(const UvLayout& layout) {
  double area = 0.0;
  for (const auto& uvs : layout.uvs) {
    area += std::abs(signed_area(in_texels(uvs, 1)));
    for (const glm::dvec2 uv : uvs)
      if (glm::distance(uv, glm::dvec2(uvs[0])) > max_uv_extent)
        return true;
  }
  return area > max_uv_area;
}

std::optional<std::string> layout_fault(const World& world, const UvLayout& layout) {
  if (!is_spread_out(layout) && stacked_share(world, layout) <= max_stacked)
    return std::nullopt;
  Bounds<float> bounds;
  for (const auto& uvs : layout.uvs)
    for (const glm::vec2 uv : uvs)
      bounds.add({uv, 0.0F});
  const glm::vec3 extent = bounds.high - bounds.low;
  return std::max(extent.x, extent.y) > 1.05F ? "tiled" : "stacked";
}

} // namespace gloam
