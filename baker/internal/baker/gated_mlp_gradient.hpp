// The forward and backward passes of the MLP that --mixes trains for each patch:
//   units = ReLU((by_motion x motion + direct) x weights + bias)
//   (level, gate / gate_gain) = output x (units, 1)
//   value = level x sigmoid(gate), where sigmoid(x) = (1 + x / sqrt(1 + x^2)) / 2.
//
// The loss is (value - truth)^2 / 2, summed over the vertices and the batch. Its derivative with
// respect to a level is exact. For a gate it is a surrogate: the sigmoid's slope,
// (1 + x^2)^(-3/2) / 2, is replaced by surrogate_slope / (1 + x^2). That has the same sign but
// decays more slowly, so a gate that has saturated on the wrong side can recover. With the level
// held constant, the surrogate is the exact derivative of
//   surrogate_slope x level x ((level / 2 - truth) atan(gate) - level / (2 sqrt(1 + gate^2))).
// Both derivatives are back-propagated exactly.
#pragma once

#include <Eigen/Core>

#include <span>
#include <utility>
#include <vector>

namespace gloam {

/// Contacts need steep gates, so a gate is this multiple of its output and learns as much faster.
inline constexpr float gate_gain = 12.0F;

/// Below the true slope of 0.5 at gate 0, and above the true slope from |gate| = 3.2.
inline constexpr float surrogate_slope = 0.15F;

/// The trained matrices, or the gradient with respect to them.
struct GatedMlpParameters {
  Eigen::MatrixXf by_motion{}; ///< Units x motion components.
  Eigen::MatrixXf direct{};    ///< Units x (targets + 1). The last column is the bias.
  Eigen::MatrixXf output{};    ///< (2 x vertices) x (units + 1): levels, then gates. Bias last.
};

/// Back-propagation on one training set. It keeps its buffers between batches.
class GatedMlpGradient {
public:
  /// `values` is vertices x expressions and must outlive this. `motion` is components x targets.
  GatedMlpGradient(std::span<const std::vector<float>> expressions, const Eigen::MatrixXf& values,
                   Eigen::MatrixXf motion);

  /// The gradient over the expressions whose indices are in `batch`. Valid until the next call.
  [[nodiscard]] const GatedMlpParameters& compute(const GatedMlpParameters& parameters,
                                                  std::span<const std::size_t> batch);

  /// Both input paths as one matrix, units x (targets + 1). Valid until the next call of either.
  const Eigen::MatrixXf& hidden_layer(const GatedMlpParameters& parameters);

private:
  /// An expression's nonzero inputs, the constant 1 among them, as (column, value).
  using SparseInput = std::vector<std::pair<Eigen::Index, float>>;

  void run_forward(const GatedMlpParameters& parameters, std::span<const std::size_t> batch);
  void differentiate_loss();
  void run_backward(const GatedMlpParameters& parameters, std::span<const std::size_t> batch);

  const Eigen::MatrixXf& values_;
  Eigen::MatrixXf motion_;
  std::vector<SparseInput> inputs_;
  Eigen::MatrixXf hidden_;
  GatedMlpParameters gradient_;
  // These have a column for each expression of the batch.
  Eigen::MatrixXf units_, unit_gradients_, outputs_;
  Eigen::ArrayXXf residuals_, inverse_roots_, sigmoids_;
};

} // namespace gloam
