#pragma once

#include "poses/expressions.hpp"

#include <Eigen/Core>

namespace gloam {

/// The function of a MixPatch. The last column of each matrix is its constant term.
struct GatedMlp {
  Eigen::MatrixXf hidden{}; ///< Units x (targets + 1).
  Eigen::MatrixXf levels{}; ///< Vertices x (units + 1).
  Eigen::MatrixXf gates{};
};

struct TrainingSet {
  std::span<const Expression> expressions{};
  Eigen::MatrixXf values{};         ///< Vertices x expressions; 0 is covered.
  std::vector<std::size_t> order{}; ///< The expressions of one epoch; a repeat counts double.
  Eigen::MatrixXf motion{};         ///< From LocalMotion::near.
  Eigen::Index units = 0;
  std::size_t steps = 0;
};

/// Fits two networks of `units` each by least squares, on one thread, and returns their mean as
/// one wide network. Between the samples each errs in its own way, and the mean errs less.
[[nodiscard]] GatedMlp train_gated_mlp(const TrainingSet& training_set, Random& random);

} // namespace gloam
