#include "fit/diagnosis.hpp"

#include "fit/vertex_point.hpp"
#include "rays/inside_test.hpp"
#include "scene/outline_shells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>
#include <set>

namespace gloam {
namespace {

/// Of its mesh's area. A flipped decal says nothing about the mesh.
constexpr double largest_decal_share = 0.1;
/// The spacing of floats, in median edges, from which a shape is visibly rounded.
constexpr float coarsest_rounding = 0.1F;

/// Whether nearly all rays from a part's front faces are blocked while most from its back faces
/// escape.
bool looks_inside_out(const PosedScene& scene, const Weld& weld, const Part& part) {
  static const Lattice lattice = make_lattice(8, std::numeric_limits<float>::infinity(), 0.0);
  const std::vector<glm::uvec3>& triangles = part.primitive().triangles;
  std::vector<Ray> fronts;
  std::vector<Ray> backs;
  for (std::size_t index = 0; index < triangles.size(); index += 1 + triangles.size() / 32) {
    const Point point = point_at_vertex(scene, weld, part.first_vertex + triangles[index].x);
    const Hemisphere front = make_hemisphere(point, index);
    const Hemisphere back = make_hemisphere(point.other_side(), index);
    for (const Lattice::SampleDirection& sample : lattice.samples) {
      front.make_ray(sample, fronts.emplace_back());
      back.make_ray(sample, backs.emplace_back());
    }
  }
  const auto blocked_share = [&](std::vector<Ray>& rays) {
    scene.tracer().occlude(rays);
    return static_cast<double>(std::ranges::count_if(rays, &Ray::blocked)) / rays.size();
  };
  return blocked_share(fronts) > 0.9 && blocked_share(backs) < 0.4;
}

void warn_of_inside_out_meshes(const PosedScene& scene, const Weld& weld,
                               const WarningCallback& warn) {
  const World& world = scene.world();
  std::vector<PartShape> shapes;
  std::map<std::size_t, double> node_areas;
  for (const Part& part : std::span(world.parts).first(world.surface_count))
    node_areas[part.surface.node] += shapes.emplace_back(shape_of(world, part)).area;
  std::set<std::string> names;
  for (std::size_t index = 0; index < world.surface_count; ++index) {
    const Part& part = world.parts[index];
    const bool is_decal = std::abs(shapes[index].convexity) < flat_convexity ||
                          shapes[index].area < largest_decal_share * node_areas[part.surface.node];
    if (!part.receives || part.two_sided || is_decal || !looks_inside_out(scene, weld, part))
      continue;
    const std::string& name = part.character->meshes[part.surface.mesh].name;
    names.insert(name.empty() ? std::to_string(part.surface.mesh) : "'" + name + "'");
  }
  if (!names.empty())
    warn(fmt::format("mesh {} looks inside out: its normals point into a closed space, so it bakes "
                     "black. Flip the normals; or pass --distance for a room, --two-sided for hair "
                     "cards, or --ignore for an outline",
                     fmt::join(names, ", ")));
}

/// The file's floats have lost the shape already, so it cannot be recovered here.
void warn_of_coarse_coordinates(const World& world, const WarningCallback& warn) {
  const auto is_coarse = [&](const glm::uvec3& corners) {
    return world.magnitudes[corners.x] * std::numeric_limits<float>::epsilon() >
           coarsest_rounding * world.typical_edge;
  };
  if (2 * std::ranges::count_if(world.receivers, is_coarse) > std::ssize(world.receivers))
    warn("the vertices are so far from their mesh's origin that 32-bit floats have rounded the "
         "shape, and the bake is of that shape; export the mesh near the origin, and put the "
         "offset in its node's translation");
}

void measure_poor_area(const PosedScene& scene, const Weld& weld, const VertexFit& fit,
                       BakeStatistics& statistics) {
  const World& world = scene.world();
  double visible = 0.0;
  double buried = 0.0;
  double coarse = 0.0;
  const std::size_t stride = 1 + world.receivers.size() / 8192;
  for (std::size_t index = 0; index < world.receivers.size(); index += stride) {
    const glm::uvec3 corners = world.receivers[index];
    const std::array vertices{corners.x, corners.y, corners.z};
    const auto open = [&](std::uint32_t vertex) { return fit.base(weld.welded_of(vertex)).open; };
    if (std::ranges::none_of(vertices, [&](std::uint32_t vertex) { return open(vertex) > 0.2F; }))
      continue;
    const glm::vec3 a = world.positions[corners.y] - world.positions[corners.x];
    const glm::vec3 b = world.positions[corners.z] - world.positions[corners.x];
    const double area = glm::length(glm::cross(a, b));
    visible += area;
    if (std::max({glm::length(a), glm::length(b), glm::distance(a, b)}) > world.size / 10)
      coarse += area;
    if (std::ranges::any_of(vertices, [&](std::uint32_t vertex) {
          return open(vertex) == 0.0F && is_buried(scene, point_at_vertex(scene, weld, vertex));
        }))
      buried += area;
  }
  statistics.area_with_buried_corners = visible > 0.0 ? buried / visible : 0.0;
  statistics.area_of_coarse_triangles = visible > 0.0 ? coarse / visible : 0.0;
}

} // namespace

void diagnose(const PosedScene& scene, const Weld& weld, const VertexFit& fit,
              const WarningCallback& warn, BakeStatistics& statistics) {
  if (warn) {
    warn_of_inside_out_meshes(scene, weld, warn);
    warn_of_coarse_coordinates(scene.world(), warn);
  }
  measure_poor_area(scene, weld, fit, statistics);
}

} // namespace gloam
