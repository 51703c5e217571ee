#pragma once

#include "poses/samples.hpp"

#include <Eigen/Core>

namespace gloam {

/// Vertices whose samples rise and fall together, so that one small network describes them all.
struct Patch {
  std::vector<std::uint32_t> representatives{}; ///< One for each distinct signal.
  std::vector<std::uint32_t> vertices{}; ///< The leaders and their twins, as along a UV seam.
  std::vector<std::uint32_t> rows{};     ///< For each of `vertices`, its leader's place.
};

/// Divides the columns of a matrix into `count` groups of equal size, each ascending.
[[nodiscard]] std::vector<std::vector<std::size_t>>
divide_by_principal_axes(const Eigen::MatrixXf& descriptors, std::size_t count);

/// Divides the vertices that are `wanted` into patches of at most `size` leaders.
[[nodiscard]] std::vector<Patch> find_patches(std::span<const Sample> samples,
                                              const std::vector<bool>& wanted, std::size_t size);

/// A row for each vertex and a column for each sample.
[[nodiscard]] Eigen::MatrixXf signals_of(std::span<const Sample> samples,
                                         std::span<const std::uint32_t> vertices);

/// A matrix with a row for each leader as one with a row for each vertex, column after column.
[[nodiscard]] std::vector<float> for_all_vertices(const Patch& patch,
                                                  const Eigen::MatrixXf& matrix);

/// The singular values of a matrix, largest first, and its left singular vectors.
struct PrincipalAxes {
  Eigen::VectorXf lengths{};
  Eigen::MatrixXf axes{};
};

[[nodiscard]] PrincipalAxes principal_axes(const Eigen::MatrixXf& matrix);

} // namespace gloam
