#include "rays/outline_shells.hpp"

#include "rays/tracer.hpp"
#include "scene/parts.hpp"

#include <fmt/core.h>

#include <internal/bounds.hpp>

#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

namespace gloam {
namespace {

constexpr int shell_samples = 64;
/// Of the shell's bounding diagonal. Outlines are under 1%; a tight room is 10% from its content.
constexpr float widest_shell_gap = 0.04F;
/// Where limbs cross or clothes overlap, a shell lies inside other geometry, so not all samples
/// pass.
constexpr double least_hugging_share = 0.5;
constexpr double least_uncovered_share = 0.25;

/// An outline is a copy of the surface under it, so one that is open has about as much area.
constexpr double least_copied_share = 0.7;

/// A material with less outward-facing area than this, relative to its shells', is only for
/// outlines.
constexpr double most_outward_share = 0.25;

struct PartTriangle {
  glm::dvec3 centre;
  glm::dvec3 normal; ///< As long as twice the area.
};

glm::uvec3 world_corners(const Part& part, glm::uvec3 triangle) {
  return part.first_vertex +
         (part.mirrored ? glm::uvec3(triangle.x, triangle.z, triangle.y) : triangle);
}

PartTriangle triangle_at(const World& world, glm::uvec3 corners) {
  const glm::dvec3 a = world.positions[corners.x];
  const glm::dvec3 b = world.positions[corners.y];
  const glm::dvec3 c = world.positions[corners.z];
  return {(a + b + c) / 3.0, glm::cross(b - a, c - a)};
}

bool may_be_shell(const Part& part) {
  return part.blocks && !part.always_blocks && !part.two_sided && !part.double_sided();
}

struct ShellHit {
  double cosine = 0.0; ///< Between the ray and the normal of the triangle; 0 if it hits none.
  std::uint32_t vertex = 0;
};

ShellHit nearest_hit(const Tracer& tracer, glm::dvec3 origin, glm::dvec3 direction, float length) {
  const std::uint32_t hit =
      tracer.nearest_blocker({.origin = origin, .direction = direction, .length = length});
  if (hit == no_index)
    return {};
  const glm::uvec3 corners = tracer.world().blockers[hit];
  return {glm::dot(glm::normalize(triangle_at(tracer.world(), corners).normal), direction),
          corners.x};
}

/// `tracer` holds the surfaces that cannot be shells. Samples are spread evenly by area.
bool is_outline_shell(const World& world, const Part& part, const Tracer& tracer) {
  Bounds<float> bounds;
  for (const glm::uvec3& triangle : part.primitive().triangles)
    bounds.add(world.positions[part.first_vertex + triangle.x]);
  const float gap = widest_shell_gap * bounds.diagonal();
  const PartShape shape = shape_of(world, part);
  const double area_per_sample = shape.area / shell_samples;
  std::vector<int> hits(world.parts.size());
  double passed = 0.0;
  int samples = 0;
  int hugging = 0;
  int uncovered = 0;
  for (const glm::uvec3& triangle : part.primitive().triangles) {
    const auto [centre, normal] = triangle_at(world, world_corners(part, triangle));
    passed += glm::length(normal) / 2;
    for (; samples < shell_samples && (samples + 0.5) * area_per_sample < passed; ++samples) {
      const glm::dvec3 inward = glm::normalize(normal);
      // From just in front, so that the back ray finds an outer face that coincides with this one.
      const glm::dvec3 origin = centre + inward * (gap / 1000.0);
      if (const ShellHit hit = nearest_hit(tracer, origin, inward, gap); hit.cosine < -0.5) {
        ++hugging;
        ++hits[&world.part_of_vertex(hit.vertex) - world.parts.data()];
      }
      // Covered by anything near, or inside another mesh. A far wall that faces it does not count.
      const bool is_covered =
          nearest_hit(tracer, origin, -inward, bounds.diagonal()).cosine != 0.0 ||
          nearest_hit(tracer, origin, -inward, std::numeric_limits<float>::infinity()).cosine > 0.0;
      uncovered += is_covered ? 0 : 1;
    }
  }
  const Part& under = world.parts[std::ranges::max_element(hits) - hits.begin()];
  return hugging >= least_hugging_share * shell_samples &&
         uncovered >= least_uncovered_share * shell_samples &&
         (shape.openness < one_sided_openness ||
          shape.area >= least_copied_share * shape_of(world, under).area);
}

/// Adds the other parts of the shells' materials, where those are only for outlines. That finds the
/// shells that are flat or covered, such as a head's under a helmet.
std::vector<std::size_t> with_same_materials(const World& world,
                                             const std::vector<std::size_t>& shells) {
  using MaterialKey = std::pair<const Character*, std::optional<std::size_t>>;
  const auto key_of = [](const Part& part) {
    return MaterialKey(part.character, part.primitive().material);
  };
  std::map<MaterialKey, double> allowance;
  for (const std::size_t shell : shells)
    if (const Part& part = world.parts[shell]; part.primitive().material)
      allowance[key_of(part)] += most_outward_share * shape_of(world, part).area;
  for (const Part& part : world.parts)
    if (part.blocks && allowance.contains(key_of(part)))
      if (const PartShape shape = shape_of(world, part); shape.convexity > -flat_convexity)
        allowance[key_of(part)] -= shape.area;
  std::vector<std::size_t> all;
  for (std::size_t index = 0; index < world.parts.size(); ++index)
    if (const Part& part = world.parts[index];
        std::ranges::binary_search(shells, index) ||
        (may_be_shell(part) && allowance[key_of(part)] > 0.0))
      all.push_back(index);
  return all;
}

std::vector<std::size_t> find_outline_shells(const World& world) {
  std::vector<std::size_t> shells;
  std::vector<const Part*> others;
  for (std::size_t index = 0; index < world.parts.size(); ++index)
    if (may_be_shell(world.parts[index]) &&
        shape_of(world, world.parts[index]).convexity < -flat_convexity)
      shells.push_back(index);
    else if (world.parts[index].blocks ||
             (world.parts[index].receives && !world.parts[index].hidden))
      others.push_back(&world.parts[index]);
  if (shells.empty() || others.empty())
    return {};
  World rest;
  rest.positions = world.positions;
  for (const Part* part : others)
    for (const glm::uvec3& triangle : part->primitive().triangles)
      rest.blockers.push_back(world_corners(*part, triangle));
  const TracingDevice device(rest);
  const Tracer tracer(device);
  std::erase_if(shells, [&](std::size_t index) {
    return !is_outline_shell(world, world.parts[index], tracer);
  });
  return with_same_materials(world, shells);
}

} // namespace

PartShape shape_of(const World& world, const Part& part) {
  PartShape shape;
  glm::dvec3 centroid(0.0);
  glm::dvec3 mean_normal(0.0);
  for (const glm::uvec3& triangle : part.primitive().triangles) {
    const auto [centre, normal] = triangle_at(world, world_corners(part, triangle));
    shape.area += glm::length(normal) / 2;
    mean_normal += normal / 2.0;
    centroid += centre * (glm::length(normal) / 2);
  }
  if (shape.area == 0.0)
    return shape;
  centroid /= shape.area;
  shape.openness = glm::length(mean_normal) / shape.area;
  double weight = 0.0;
  for (const glm::uvec3& triangle : part.primitive().triangles) {
    const auto [centre, normal] = triangle_at(world, world_corners(part, triangle));
    shape.convexity += glm::dot(normal, centre - centroid);
    weight += glm::length(normal) * glm::distance(centre, centroid);
  }
  // A lone triangle lies at its own centroid, where the direction is rounding error.
  shape.convexity = weight > 1e-6 * std::pow(shape.area, 1.5) ? shape.convexity / weight : 0.0;
  return shape;
}

World without_outline_shells(World world, const WarningCallback& warn) {
  const std::vector<std::size_t> indices = find_outline_shells(world);
  if (indices.empty())
    return world;
  world.leave_out(indices);
  std::vector<Part> shells(indices.size());
  std::ranges::transform(indices, shells.begin(),
                         [&](std::size_t index) { return world.parts[index]; });
  if (warn)
    warn(fmt::format(
        "outline shells do not block, and get the value 1: {}; --block GLOB overrules that",
        quoted_names(shells)));
  return world;
}

} // namespace gloam
