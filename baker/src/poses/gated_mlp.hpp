#pragma once

#include "poses/expressions.hpp"

#include <Eigen/Core>

namespace gloam {

/// The MLP of a MixPatch: a hidden layer of ReLU units, and a level and a gate per vertex. The last
/// column of each matrix is its bias.
struct GatedMlp {
  Eigen::MatrixXf hidden{}; ///< Units x (targets + 1).
  Eigen::MatrixXf levels{}; ///< Vertices x (units + 1).
  Eigen::MatrixXf gates{};
};

struct TrainingSet {
  std::span<const Expression> expressions{};
  Eigen::MatrixXf values{};         ///< Vertices x expressions; 0 is covered.
  std::vector<std::size_t> order{}; ///< The expression indices of one epoch, with repeats.
  Eigen::MatrixXf motion{};         ///< From LocalMotion::near.
  Eigen::Index units = 0;
  std::size_t steps = 0;
};

/// Trains an ensemble of MLPs of `units` each, on one thread, and returns them as one wide MLP
/// whose levels and gates are the members' means.
[[nodiscard]] GatedMlp train_gated_mlp(const TrainingSet& training_set, Random& random);

} // namespace gloam
