#pragma once

#include "poses/samples.hpp"

#include <Eigen/Core>

namespace gloam {

/// A cluster of vertices with correlated occlusion, which share one small MLP.
struct Patch {
  std::vector<std::uint32_t> representatives{}; ///< One for each distinct signal.
  std::vector<std::uint32_t> vertices{};        ///< The representatives and their duplicates.
  std::vector<std::uint32_t> rows{};            ///< Per vertex, the index of its representative.
};

/// Divides the columns of a matrix into `count` groups of equal size, each ascending.
[[nodiscard]] std::vector<std::vector<std::size_t>>
divide_by_principal_axes(const Eigen::MatrixXf& descriptors, std::size_t count);

/// Clusters the `wanted` vertices into patches of at most `size` representatives.
[[nodiscard]] std::vector<Patch> find_patches(std::span<const Sample> samples,
                                              const std::vector<bool>& wanted, std::size_t size);

/// A row for each vertex and a column for each sample.
[[nodiscard]] Eigen::MatrixXf signals_of(std::span<const Sample> samples,
                                         std::span<const std::uint32_t> vertices);

/// Expands a matrix with a row per representative to a row per vertex, in column-major order.
[[nodiscard]] std::vector<float> for_all_vertices(const Patch& patch,
                                                  const Eigen::MatrixXf& matrix);

/// The singular values of a matrix, largest first, and its left singular vectors.
struct PrincipalAxes {
  Eigen::VectorXf lengths{};
  Eigen::MatrixXf axes{};
};

[[nodiscard]] PrincipalAxes principal_axes(const Eigen::MatrixXf& matrix);

} // namespace gloam
