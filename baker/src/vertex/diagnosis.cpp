#include "vertex/diagnosis.hpp"

#include "rays/inside_test.hpp"
#include "rays/outline_shells.hpp"
#include "scene/parts.hpp"
#include "vertex/vertex_point.hpp"

#include <internal/corner_normal.hpp>
#include <internal/names.hpp>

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

std::vector<Ray> few_rays(const Point& point, std::uint64_t random) {
  static const Lattice lattice = make_lattice(8, std::numeric_limits<float>::infinity(), 0.0);
  const Hemisphere hemisphere = make_hemisphere(point, random);
  std::vector<Ray> rays;
  for (const Lattice::SampleDirection& sample : lattice.samples)
    hemisphere.make_ray(sample, rays.emplace_back());
  return rays;
}

double blocked_share(const PosedScene& scene, std::vector<Ray> rays) {
  scene.tracer().occlude(rays);
  return static_cast<double>(std::ranges::count_if(rays, &Ray::blocked)) / rays.size();
}

/// Whether a vertex that faces the other way is so near that rays from the back start beyond it.
bool has_outer_side(const PosedScene& scene, const Weld& weld, std::uint32_t vertex) {
  const World& world = scene.world();
  const float reach = 4 * point_at_vertex(scene, weld, vertex).ray_offset;
  for (std::size_t other = 0; other < world.positions.size(); ++other)
    if (glm::distance(world.positions[other], world.positions[vertex]) <= reach &&
        glm::dot(world.normals[other], world.normals[vertex]) < -0.5F)
      return true;
  return false;
}

/// Whether nearly all rays from a part's front faces are blocked while most from its back faces
/// escape, and it is neither the lining of another surface nor a cape that faces a body.
bool looks_inside_out(const PosedScene& scene, const Weld& weld, std::span<const PartShape> shapes,
                      std::size_t surface) {
  const World& world = scene.world();
  const Part& part = world.parts[surface];
  const std::vector<glm::uvec3>& triangles = part.primitive().triangles;
  std::vector<std::uint32_t> vertices;
  std::vector<Ray> fronts;
  std::vector<Ray> backs;
  for (std::size_t index = 0; index < triangles.size(); index += 1 + triangles.size() / 32) {
    const Point point =
        point_at_vertex(scene, weld, vertices.emplace_back(part.first_vertex + triangles[index].x));
    std::ranges::copy(few_rays(point, index), std::back_inserter(fronts));
    std::ranges::copy(few_rays(point.other_side(), index), std::back_inserter(backs));
  }
  if (blocked_share(scene, fronts) <= 0.9 || blocked_share(scene, backs) >= 0.4)
    return false;
  const auto hits_body = [&](const Ray& ray) {
    const std::uint32_t hit = scene.tracer().nearest_blocker(ray);
    if (hit >= world.blockers.size())
      return false;
    const std::size_t other = &world.part_of_vertex(world.blockers[hit].x) - world.parts.data();
    return other < shapes.size() && shapes[other].convexity > flat_convexity;
  };
  const auto is_lining = [&](std::uint32_t vertex) { return has_outer_side(scene, weld, vertex); };
  const bool is_cape = shapes[surface].openness > one_sided_openness &&
                       2 * std::ranges::count_if(fronts, hits_body) > std::ssize(fronts);
  return !is_cape && !std::ranges::all_of(vertices, is_lining);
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
    if (!part.receives || part.two_sided || is_decal ||
        !looks_inside_out(scene, weld, shapes, index))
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

/// A fault that only some vertices have is sought at about this many of each part.
constexpr std::size_t sought_vertices = 256;

/// The baked parts in which `is_faulty` holds for more than a share of the triangles' corners.
template <typename IsFaulty>
std::vector<Part> faulty_parts(const World& world, double share, const IsFaulty& is_faulty) {
  std::vector<Part> faulty;
  for (const Part& part : std::span(world.parts).first(world.surface_count)) {
    if (!part.receives || part.hidden)
      continue;
    const std::vector<glm::uvec3>& triangles = part.primitive().triangles;
    const std::size_t count = std::min(triangles.size(), sought_vertices);
    std::size_t faults = 0;
    for (std::size_t index = 0; index < count; ++index)
      faults += is_faulty(part, part.first_vertex + triangles[index * triangles.size() / count].x);
    if (faults > share * count)
      faulty.push_back(part);
  }
  return faulty;
}

/// A renderer draws the back of a double-sided surface with the value of its front.
void warn_of_dark_backs(const PosedScene& scene, const Weld& weld, const VertexFit& fit,
                        const WarningCallback& warn) {
  const auto is_dark_back = [&](const Part& part, std::uint32_t vertex) {
    if (part.two_sided || !part.double_sided() || fit.base(weld.welded_of(vertex)).open > 0.15F)
      return false;
    const Point back = point_at_vertex(scene, weld, vertex).other_side();
    return blocked_share(scene, few_rays(back, vertex)) < 0.5;
  };
  const std::vector<Part> parts = faulty_parts(scene.world(), 0.02, is_dark_back);
  std::vector<std::string> materials;
  materials.reserve(parts.size());
  for (const Part& part : parts)
    materials.push_back(part.character->materials[*part.primitive().material].name);
  if (!parts.empty())
    warn(fmt::format("double-sided surfaces are black where they are seen from the back: {}, of "
                     "material {}; pass --best, or name them with --two-sided GLOB",
                     quoted_names(parts), quoted_list(materials)));
}

/// The rays round a normal that leans by an angle a hit their own surface, which takes
/// (1 - cos a) / 2 from the value: 0.09 at 35 degrees.
void warn_of_bent_normals(const World& world, const Weld& weld, const VertexFit& fit,
                          const WarningCallback& warn) {
  const auto is_bent = [&](const Part& part, std::uint32_t vertex) {
    const std::uint32_t welded = weld.welded_of(vertex);
    glm::dvec3 surface(0.0);
    for (const std::uint32_t triangle : weld.triangles(welded)) {
      glm::uvec3 corners = world.receivers[triangle];
      while (weld.welded_of(corners.x) != welded)
        corners = {corners.y, corners.z, corners.x};
      const glm::dvec3 apex = world.positions[corners.x];
      surface += corner_normal(glm::dvec3(world.positions[corners.y]) - apex,
                               glm::dvec3(world.positions[corners.z]) - apex);
    }
    const float open = fit.base(welded).open;
    return part.blocks && open > 0.1F && open < 0.92F &&
           std::abs(glm::dot(surface, glm::dvec3(world.normals[vertex]))) <
               std::cos(glm::radians(35.0)) * glm::length(surface);
  };
  if (const auto parts = faulty_parts(world, 0.25, is_bent); !parts.empty())
    warn(fmt::format("surfaces whose normals lean far from their triangles, as edited ones do, "
                     "shade themselves: {}; pass --best or --fit area",
                     quoted_names(parts)));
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
              const BakeSettings& settings, const WarningCallback& warn,
              BakeStatistics& statistics) {
  if (warn) {
    warn_of_inside_out_meshes(scene, weld, warn);
    warn_of_dark_backs(scene, weld, fit, warn);
    if (settings.fit == Fit::point)
      warn_of_bent_normals(scene.world(), weld, fit, warn);
    warn_of_coarse_coordinates(scene.world(), warn);
  }
  measure_poor_area(scene, weld, fit, statistics);
}

} // namespace gloam
