#include "reference/surface_error.hpp"

#include "reference/textbook.hpp"

#include <glm/geometric.hpp>

#include <array>
#include <cmath>
#include <map>
#include <random>

namespace gloam::textbook {

SurfaceTruth::SurfaceTruth(const Character& character, const Pose& pose, std::size_t points,
                           std::uint32_t rays) {
  std::vector<Sample> triangles;
  std::vector<glm::dvec3> normals;
  std::vector<double> areas;
  for (const Surface& surface : surfaces_of(character)) {
    const auto& [positions, shading] =
        surfaces_.emplace_back(pose_vertices(character, pose, surface));
    for (const glm::uvec3& corners : primitive_of(character, surface).triangles) {
      const glm::dvec3 area = glm::cross(positions[corners.y] - positions[corners.x],
                                         positions[corners.z] - positions[corners.x]);
      const glm::dvec3 outward = shading[corners.x] + shading[corners.y] + shading[corners.z];
      triangles.push_back({surfaces_.size() - 1, corners, {}});
      normals.push_back(glm::dot(area, outward) < 0.0 ? -area : area);
      areas.push_back(glm::length(area));
    }
  }
  std::mt19937 random(points);
  std::discrete_distribution<std::size_t> pick(areas.begin(), areas.end());
  std::uniform_real_distribution<float> unit;
  std::vector<Place> places;
  while (samples_.size() < points) {
    const std::size_t triangle = pick(random);
    Sample& sample = samples_.emplace_back(triangles[triangle]);
    const float root = std::sqrt(unit(random));
    const float share = unit(random);
    sample.barycentric = {1 - root, root * share, root * (1 - share)};
    glm::dvec3 position(0.0);
    for (int corner = 0; corner < 3; ++corner)
      position += surfaces_[sample.surface].positions[sample.corners[corner]] *
                  double{sample.barycentric[corner]};
    places.push_back({position, glm::normalize(normals[triangle])});
  }
  truth_ = trace(character, pose, places, {.rays = rays, .stratified = true, .seed = points});
}

double SurfaceTruth::error_of(const std::vector<std::vector<float>>& values) const {
  std::vector<float> drawn;
  std::vector<float> visible;
  for (std::size_t index = 0; index < samples_.size(); ++index) {
    if (truth_[index] == 0.0F)
      continue;
    const auto& [surface, corners, barycentric] = samples_[index];
    const std::vector<float>& own = values[surface];
    drawn.push_back(
        glm::dot(barycentric, glm::vec3{own[corners.x], own[corners.y], own[corners.z]}));
    visible.push_back(truth_[index]);
  }
  return difference(drawn, visible).rms;
}

std::vector<std::vector<float>> SurfaceTruth::area_averages() const {
  // Vertices of one position and normal share a sum. Its y is the weight.
  std::map<std::array<double, 6>, glm::dvec2> sums;
  const auto sum_at = [&](std::size_t surface, std::size_t vertex) -> glm::dvec2& {
    const glm::dvec3 position = surfaces_[surface].positions[vertex];
    const glm::dvec3 normal = surfaces_[surface].normals[vertex];
    const std::array key{position.x, position.y, position.z, normal.x, normal.y, normal.z};
    return sums.emplace(key, glm::dvec2(1e-9)).first->second;
  };
  for (std::size_t index = 0; index < samples_.size(); ++index)
    for (int corner = 0; corner < 3; ++corner)
      if (const auto& [surface, corners, barycentric] = samples_[index]; truth_[index] > 0.0F)
        sum_at(surface, corners[corner]) +=
            glm::dvec2(truth_[index], 1) * double{barycentric[corner]};

  std::vector<std::vector<float>> averages(surfaces_.size());
  for (std::size_t surface = 0; surface < surfaces_.size(); ++surface)
    for (std::size_t vertex = 0; vertex < surfaces_[surface].positions.size(); ++vertex)
      averages[surface].push_back(sum_at(surface, vertex).x / sum_at(surface, vertex).y);
  return averages;
}

} // namespace gloam::textbook
