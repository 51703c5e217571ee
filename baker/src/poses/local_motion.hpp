#pragma once

#include "poses/random.hpp"

#include <gloam/pose.hpp>

#include <Eigen/Core>

namespace gloam {

/// The relative displacement of nearby vertices under each target. Occlusion depends on it, and
/// near one patch it has low rank even with dozens of targets, which makes it a good MLP input.
class LocalMotion {
public:
  /// Keeps a few thousand vertices as landmarks, mostly from those that are `wanted`.
  LocalMotion(const Character& character, const Pose& base, const std::vector<bool>& wanted);

  /// The linear map from target weights to the principal components of the motion near `vertices`.
  /// Each row is a component, scaled by its singular value over the largest one.
  [[nodiscard]] Eigen::MatrixXf near(std::span<const std::uint32_t> vertices, Random& random) const;

private:
  std::vector<glm::dvec3> positions_;
  std::vector<std::uint32_t> landmarks_;
  Eigen::MatrixXf displacements_; ///< A row for each target; x, y and z columns for each landmark.
};

} // namespace gloam
