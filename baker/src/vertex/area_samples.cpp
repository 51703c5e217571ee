#include "vertex/area_samples.hpp"

#include "parallel.hpp"

#include <cmath>

namespace gloam {
namespace {

constexpr double samples_per_vertex = 8.0;
constexpr double min_area_samples = 2048.0;

glm::dvec3 area_vector(std::span<const glm::vec3> positions, glm::uvec3 corners) {
  const glm::dvec3 apex = positions[corners.x];
  return 0.5 * glm::cross(glm::dvec3(positions[corners.y]) - apex,
                          glm::dvec3(positions[corners.z]) - apex);
}

/// Divides a triangle into side x side congruent triangles and adds their centroids.
void add_samples(std::uint32_t triangle, double area, int side, std::vector<AreaSample>& samples) {
  const auto add = [&](float u, float v) {
    const glm::vec2 at = glm::vec2(u, v) / static_cast<float>(side);
    samples.push_back({triangle, {1.0F - at.x - at.y, at}, static_cast<float>(area / side / side)});
  };
  for (int row = 0; row < side; ++row) {
    for (int column = 0; row + column < side; ++column) {
      add(column + 1.0F / 3, row + 1.0F / 3);
      if (row + column + 1 < side)
        add(column + 2.0F / 3, row + 2.0F / 3);
    }
  }
}

} // namespace

AreaSamples::AreaSamples(const World& world, const Weld& weld) : weld_(weld) {
  std::vector<double> areas;
  areas.reserve(world.receivers.size());
  for (const glm::uvec3& corners : world.receivers)
    areas.push_back(glm::length(area_vector(world.positions, corners)));
  const double density = std::max(samples_per_vertex * weld.distinct_count(), min_area_samples) /
                         std::accumulate(areas.begin(), areas.end(), 0.0);
  for (std::uint32_t triangle = 0; triangle < areas.size(); ++triangle) {
    if (const double area = areas[triangle]; area > 1e-30)
      add_samples(triangle, area, std::max(2, static_cast<int>(std::sqrt(area * density) + 0.45)),
                  samples_);
    starts_.push_back(static_cast<std::uint32_t>(samples_.size()));
  }
}

Point AreaSamples::point(const PosedScene& scene, std::uint32_t index) const {
  const AreaSample& sample = samples_[index];
  const glm::uvec3 corners = scene.world().receivers[sample.triangle];
  const std::span<const glm::vec3> positions = scene.positions();
  const glm::dvec3 apex = positions[corners.x];
  const glm::vec3 position =
      apex + (glm::dvec3(positions[corners.y]) - apex) * double{sample.barycentric.y} +
      (glm::dvec3(positions[corners.z]) - apex) * double{sample.barycentric.z};

  glm::vec3 extent(0.0F);
  glm::dvec3 outward(0.0);
  float magnitude = 0.0F;
  for (const std::uint32_t vertex : {corners.x, corners.y, corners.z}) {
    extent = glm::max(extent, glm::abs(positions[vertex] - position));
    outward += scene.normals()[vertex];
    magnitude = std::max(magnitude, scene.world().magnitudes[vertex]);
  }
  // The vertex normals, not the winding, say which side is the outside.
  const glm::dvec3 area = area_vector(positions, corners);
  const glm::vec3 normal =
      area == glm::dvec3(0.0)
          ? scene.normals()[corners.x]
          : glm::vec3(glm::normalize(glm::dot(area, outward) < 0 ? -area : area));
  return {position, normal, safe_offset(position, normal, extent, magnitude)};
}

/// Links each sample to the next on its triangle, and to one on the next triangle around each of
/// two corners.
Neighbourhood AreaSamples::neighbourhood(const World& world) const {
  const auto enumerate = [&](const auto& add) {
    for (std::uint32_t index = 0; index < size(); ++index) {
      const std::uint32_t own = samples_[index].triangle;
      const auto link_to = [&](std::uint32_t triangle, std::uint32_t skip) {
        if (const std::uint32_t count = starts_[triangle + 1] - starts_[triangle]; count > 0) {
          const std::uint32_t other = starts_[triangle] + (index - starts_[own] + skip) % count;
          add(index, other);
          add(other, index);
        }
      };
      link_to(own, 1);
      for (const std::uint32_t corner : {index % 3, (index + 1) % 3}) {
        const auto fan = weld_.triangles(weld_.welded_of(world.receivers[own][corner]));
        const auto place = std::ranges::lower_bound(fan, own) - fan.begin();
        link_to(fan[(place + 1) % fan.size()], 2);
      }
    }
  };
  Neighbourhood neighbourhood{IndexLists(size(), enumerate), {}};
  for (const AreaSample& sample : samples_)
    neighbourhood.spacing.push_back(2 * std::sqrt(sample.area));
  return neighbourhood;
}

SamplePoints AreaSamples::plan(const PosedScene& scene, std::uint32_t rays) const {
  const World& world = scene.world();
  SamplePoints result{std::vector<Point>(size()), {}, neighbourhood(world), rays};
  for_each_index(size(), [&](std::uint32_t index) { result.points[index] = point(scene, index); });
  for (std::uint32_t index = 0; index < size(); ++index)
    if (world.part_of_vertex(world.receivers[samples_[index].triangle].x).two_sided)
      result.two_sided.push_back(index);
  return result;
}

std::vector<MovedPoint> AreaSamples::moved(const PosedScene& scene) const {
  std::vector<MovedPoint> moved;
  const std::vector<glm::uvec3>& triangles = scene.world().receivers;
  for (std::size_t triangle = 0; triangle < triangles.size(); ++triangle) {
    const glm::uvec3 corners = triangles[triangle];
    const Motion motion = std::max({scene.vertex_motion(corners.x), scene.vertex_motion(corners.y),
                                    scene.vertex_motion(corners.z)});
    if (motion != Motion::none)
      for (std::uint32_t index = starts_[triangle]; index < starts_[triangle + 1]; ++index)
        moved.push_back({index, {}, motion});
  }
  for_each_index(moved.size(), [&](std::uint32_t entry) {
    moved[entry].point = point(scene, moved[entry].index);
  });
  return moved;
}

} // namespace gloam
