#pragma once

#include <gloam/pose.hpp>

namespace gloam::textbook {

/// The traced occlusion of many random points, spread evenly over a character's surface.
class SurfaceTruth {
public:
  SurfaceTruth(const Character& character, const Pose& pose, std::size_t points,
               std::uint32_t rays);

  /// The RMS error of interpolated vertex values, over the points that are not fully occluded.
  [[nodiscard]] double error_of(const std::vector<std::vector<float>>& values) const;

  /// For each vertex, the mean of the points on its triangles, weighted by their barycentrics.
  [[nodiscard]] std::vector<std::vector<float>> area_averages() const;

private:
  struct Sample {
    std::size_t surface;
    glm::uvec3 corners;
    glm::vec3 barycentric;
  };

  std::vector<PosedVertices> surfaces_;
  std::vector<Sample> samples_;
  std::vector<float> truth_;
};

} // namespace gloam::textbook
