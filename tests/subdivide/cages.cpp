#include "cages.hpp"

#include <numbers>
#include <random>

namespace gloam::test {
namespace {

glm::vec2 on_circle(double turns) {
  return {std::cos(2 * std::numbers::pi * turns), std::sin(2 * std::numbers::pi * turns)};
}

} // namespace

Primitive loose_polygons(const std::vector<glm::vec3>& points, const Polygons& polygons) {
  Primitive cage{.uv_sets = {{}}};
  for (const auto& polygon : polygons) {
    const std::uint32_t first = cage.positions.size();
    const glm::vec2 middle(0.5F + 0.001F * first);
    for (std::uint32_t corner = 0; corner < polygon.size(); ++corner) {
      cage.positions.push_back(points[polygon[corner]]);
      cage.uv_sets[0].push_back(middle + 0.2F * on_circle(1.0 * corner / polygon.size()));
      if (corner >= 2)
        cage.triangles.emplace_back(first, first + corner - 1, first + corner);
    }
    cage.polygon_sizes.push_back(polygon.size());
  }
  cage.normals = smooth_normals(cage.positions, cage.triangles);
  return cage;
}

Primitive cube_cage() {
  std::vector<glm::vec3> corners(8);
  for (int bits = 0; bits < 8; ++bits)
    corners[bits] = 2.0F * glm::vec3(bits % 2, bits / 2 % 2, bits / 4 % 2 == 1) - 1.0F;
  return loose_polygons(
      corners,
      {{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}});
}

Primitive octahedron_cage() {
  return loose_polygons(
      {{1, 0, 0}, {0, 1, 0}, {-1, 0, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}},
      {{0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}, {1, 0, 5}, {2, 1, 5}, {3, 2, 5}, {0, 3, 5}});
}

Primitive lumpy_drum(std::uint32_t sides, unsigned seed) {
  constexpr std::uint32_t rings = 4;
  std::mt19937 random(seed);
  std::vector<glm::vec3> points;
  Polygons polygons(2);
  for (std::uint32_t ring = 0; ring < rings; ++ring)
    for (std::uint32_t side = 0; side < sides; ++side) {
      const float radius = 0.6F + 0.005F * (random() % 100);
      points.emplace_back(radius * on_circle(1.0 * side / sides), 0.6F * ring - 0.9F);
      const std::uint32_t here = ring * sides + side, next = ring * sides + (side + 1) % sides;
      if (ring + 1 == rings) {
        polygons[0].push_back(here);
        polygons[1].push_back(sides - 1 - side);
      } else if (random() % 5 == 0) {
        polygons.push_back({here, next, next + sides});
        polygons.push_back({here, next + sides, here + sides});
      } else {
        polygons.push_back({here, next, next + sides, here + sides});
      }
    }
  return loose_polygons(points, polygons);
}

Primitive sheet_cage(std::uint32_t quads_across) {
  Primitive cage{.uv_sets = {{}}};
  const std::uint32_t stride = quads_across + 1;
  for (std::uint32_t vertex = 0; vertex < stride * stride; ++vertex) {
    const glm::uvec2 cell(vertex % stride, vertex / stride);
    const glm::vec2 place = glm::vec2(cell) / static_cast<float>(quads_across);
    cage.positions.emplace_back(place, 0.0F);
    cage.normals.emplace_back(0.0F, 0.0F, 1.0F);
    cage.uv_sets[0].emplace_back(place.x, 1.0F - place.y);
    if (cell.x < quads_across && cell.y < quads_across) {
      cage.triangles.emplace_back(vertex, vertex + 1, vertex + stride + 1);
      cage.triangles.emplace_back(vertex, vertex + stride + 1, vertex + stride);
      cage.polygon_sizes.push_back(4);
    }
  }
  return cage;
}

Character character_of(std::vector<Primitive> primitives) {
  return {.meshes = {{.name = "cage", .primitives = std::move(primitives)}},
          .nodes = {{.mesh = 0}},
          .roots = {0}};
}

} // namespace gloam::test
