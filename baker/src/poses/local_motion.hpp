#pragma once

#include "poses/random.hpp"

#include <gloam/pose.hpp>

#include <Eigen/Core>

namespace gloam {

/// How the targets move a character's vertices against their neighbours. Occlusion follows that
/// motion, and near one patch dozens of targets make only a few kinds of it.
class LocalMotion {
public:
  /// Keeps a few thousand of the vertices that are `wanted`, as landmarks.
  LocalMotion(const Character& character, const Pose& base, const std::vector<bool>& wanted);

  /// From the weights to the main kinds of motion near `vertices`: a row for each kind, as long as
  /// that kind is strong, and a column for each target. The first row has length 1.
  [[nodiscard]] Eigen::MatrixXf near(std::span<const std::uint32_t> vertices, Random& random) const;

private:
  std::vector<glm::dvec3> positions_;
  std::vector<std::uint32_t> landmarks_;
  Eigen::MatrixXf displacements_; ///< A row for each target; x, y and z columns for each landmark.
};

} // namespace gloam
