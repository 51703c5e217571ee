#include "scene/world.hpp"

#include "parallel.hpp"
#include "scene/parts.hpp"
#include "scene/selection.hpp"

#include <internal/bounds.hpp>
#include <internal/disjoint_sets.hpp>

#include <glm/matrix.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <utility>

namespace gloam {
namespace {

void add_triangles(std::uint32_t part_index, std::vector<glm::uvec3>& alpha_corners, World& world) {
  using Extent = Opacity::Extent;
  const Part& part = world.parts[part_index];
  const std::vector<glm::uvec3>& triangles = part.primitive().triangles;
  const std::optional<Opacity>& opacity = world.opacities[part_index];
  const std::vector<Extent> extents =
      opacity ? opacity->extents()
              : std::vector(triangles.size(), part.blocks ? Extent::full : Extent::none);
  for (std::uint32_t index = 0; index < triangles.size(); ++index) {
    glm::uvec3 triangle = triangles[index] + part.first_vertex;
    if (part.mirrored)
      std::swap(triangle.y, triangle.z);
    if (part.receives)
      world.receivers.push_back(triangle);
    if (extents[index] == Extent::full) {
      world.blockers.push_back(triangle);
    } else if (extents[index] == Extent::partial) {
      alpha_corners.push_back(triangle);
      world.alpha_triangles.push_back({part_index, index});
    }
  }
}

void number_components(const std::vector<glm::uvec3>& alpha_corners, World& world) {
  DisjointSets joined(alpha_corners.empty() ? 0 : world.normals.size());
  for (const glm::uvec3& corners : alpha_corners)
    for (const std::uint32_t other : {corners.y, corners.z})
      joined.join(corners.x, other);
  std::map<std::size_t, std::uint32_t> components;
  for (std::size_t alpha_triangle = 0; alpha_triangle < alpha_corners.size(); ++alpha_triangle)
    world.alpha_triangles[alpha_triangle].component =
        components.emplace(joined.find(alpha_corners[alpha_triangle].x), components.size())
            .first->second;
}

void gather_opacities(World& world, const WarningCallback& warn) {
  for (const Part& part : world.parts)
    world.opacities.push_back(part.blocks ? Opacity::of(*part.character, part.primitive())
                                          : std::nullopt);
  Opacity::decode_maps(world.opacities, warn);
}

void gather_triangles(World& world) {
  world.receivers.clear();
  world.blockers.clear();
  world.alpha_triangles.clear();
  std::vector<glm::uvec3> alpha_corners;
  for (std::uint32_t part = 0; part < world.parts.size(); ++part)
    add_triangles(part, alpha_corners, world);
  number_components(alpha_corners, world);
  world.blockers.insert(world.blockers.end(), alpha_corners.begin(), alpha_corners.end());
}

/// Fills in the normals and magnitudes, and returns the positions in the model's space.
std::vector<glm::dvec3> gather_vertices(World& world) {
  std::vector<glm::dvec3> positions;
  const Character* posed_character = world.character;
  Pose pose = world.pose;
  for (Part& part : world.parts) {
    if (std::exchange(posed_character, part.character) != part.character)
      pose = make_pose(*part.character);
    part.first_vertex = static_cast<std::uint32_t>(positions.size());
    const PosedVertices posed = pose_vertices(*part.character, pose, part.surface, part.instance);
    positions.insert(positions.end(), posed.positions.begin(), posed.positions.end());
    world.normals.insert(world.normals.end(), posed.normals.begin(), posed.normals.end());

    const glm::dmat3 matrix(
        surface_matrices(*part.character, pose, part.surface, part.instance)[0]);
    for (const glm::vec3& position : part.primitive().positions)
      world.magnitudes.push_back(static_cast<float>(glm::length(matrix * glm::dvec3(position))));
    part.mirrored = glm::determinant(matrix) < 0.0;
  }
  return positions;
}

struct EdgeSample {
  glm::dvec3 position;
  double length;
};

std::vector<EdgeSample> sample_edges(const std::vector<glm::uvec3>& triangles,
                                     const std::vector<glm::dvec3>& positions) {
  std::vector<EdgeSample> samples;
  for (std::size_t index = 0; index < triangles.size(); index += 1 + triangles.size() / 8192) {
    const glm::dvec3 start = positions[triangles[index].x];
    if (const double length = glm::distance(start, positions[triangles[index].y]); length > 0.0)
      samples.push_back({start, length});
  }
  return samples;
}

/// The median on each axis, weighted by inverse edge length, so that it lies on a character and not
/// on its terrain.
glm::dvec3 centre_of_detail(std::vector<EdgeSample> samples) {
  double total = 0.0;
  for (const EdgeSample& sample : samples)
    total += 1.0 / sample.length;
  glm::dvec3 centre(0.0);
  for (int axis = 0; axis < 3; ++axis) {
    std::ranges::sort(samples, {}, [&](const EdgeSample& one) { return one.position[axis]; });
    double passed = 0.0;
    for (auto sample = samples.begin(); sample != samples.end() && passed < total / 2; ++sample) {
      centre[axis] = sample->position[axis];
      passed += 1.0 / sample->length;
    }
  }
  return centre;
}

double median_length(std::vector<EdgeSample> samples) {
  if (samples.empty())
    return 0.0;
  const auto middle = samples.begin() + std::ssize(samples) / 2;
  std::ranges::nth_element(samples, middle, {}, &EdgeSample::length);
  return middle->length;
}

/// Without the hidden parts, unless there are no others.
Bounds<double> model_bounds(const World& world, const std::vector<glm::dvec3>& positions) {
  Bounds<double> shown;
  Bounds<double> hidden;
  for (const Part& part : world.parts)
    if (part.character == world.character && (part.receives || part.blocks))
      for (const glm::uvec3& triangle : part.primitive().triangles)
        for (int corner = 0; corner < 3; ++corner)
          (part.hidden ? hidden : shown).add(positions[part.first_vertex + triangle[corner]]);
  return shown.empty() ? hidden : shown;
}

float ray_length_in(const World& world, const BakeSettings& settings) {
  if (!settings.distance)
    return std::numeric_limits<float>::infinity();
  const bool relative = settings.distance_unit == DistanceUnit::percent;
  return static_cast<float>(
      std::min(*settings.distance * (relative ? world.size / 100.0 : world.scale), 1e30));
}

} // namespace

const Part& World::part_of_vertex(std::uint32_t vertex) const {
  return *std::prev(std::ranges::upper_bound(parts, vertex, {}, &Part::first_vertex));
}

bool World::is_hidden(const Part& part, const Pose& other) const {
  if (part.hiding_target && other.weights[*part.hiding_target] > 0.5F)
    return true;
  return part.character == character && part.surface_index < other.hidden.size() &&
         other.hidden[part.surface_index] && !pose.hidden[part.surface_index];
}

glm::vec3 World::place(const glm::dvec3& point) const {
  const glm::dvec3 placed = (point - origin) * scale;
  if (!(glm::dot(placed, placed) < 1e22))
    throw Error(ErrorKind::limit, "a transform or a target puts a vertex over 1e11 times the "
                                  "model's size away; mend the model and export it again");
  return placed;
}

void World::leave_out(std::span<const std::size_t> indices) {
  for (const std::size_t index : indices) {
    parts[index].blocks = parts[index].receives = false;
    opacities[index].reset();
  }
  gather_triangles(*this);
}

World make_world(const Character& character, const BakeSettings& settings,
                 const WarningCallback& warn) {
  World world;
  world.character = &character;
  world.pose = base_pose(character, settings);
  world.parts = list_parts(character, settings, warn);
  world.surface_count = surfaces_of(character).size();
  const std::vector<glm::dvec3> positions = gather_vertices(world);
  gather_opacities(world, warn);
  gather_triangles(world);

  const Bounds<double> bounds = model_bounds(world, positions);
  if (!std::isfinite(bounds.diagonal()) ||
      std::ranges::any_of(positions, [](auto& point) { return glm::any(glm::isnan(point)); }))
    throw Error(ErrorKind::limit, "the nodes' transforms overflow; mend their scales");
  const std::vector<EdgeSample> edges = sample_edges(world.receivers, positions);
  world.origin = centre_of_detail(edges);
  world.scale = bounds.diagonal() > 0.0 ? std::exp2(-std::ilogb(bounds.diagonal())) : 1.0;
  world.size = static_cast<float>(bounds.diagonal() * world.scale);
  world.typical_edge = static_cast<float>(median_length(edges) * world.scale);
  world.ray_length = ray_length_in(world, settings);
  // Slightly below the model, so that rays from the soles start above the ground.
  if (settings.ground && !bounds.empty())
    world.ground_height = world.place(bounds.low).y - 1e-4F * world.size;

  world.positions.resize(positions.size());
  for_each_index(positions.size(), [&](std::uint32_t vertex) {
    world.positions[vertex] = world.place(positions[vertex]);
    world.magnitudes[vertex] = static_cast<float>(world.magnitudes[vertex] * world.scale);
  });
  return world;
}

} // namespace gloam
