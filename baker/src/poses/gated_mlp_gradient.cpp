#include <baker/gated_mlp_gradient.hpp>

namespace gloam {

GatedMlpGradient::GatedMlpGradient(std::span<const std::vector<float>> expressions,
                                   const Eigen::MatrixXf& values, Eigen::MatrixXf motion)
    : values_(values), motion_(std::move(motion)) {
  const Eigen::Index targets = motion_.cols();
  for (const std::vector<float>& expression : expressions) {
    SparseInput& input = inputs_.emplace_back(SparseInput{{targets, 1.0F}});
    for (Eigen::Index target = 0; target < targets; ++target)
      if (expression[target] != 0.0F)
        input.emplace_back(target, expression[target]);
  }
}

const GatedMlpParameters& GatedMlpGradient::compute(const GatedMlpParameters& parameters,
                                                    std::span<const std::size_t> batch) {
  run_forward(parameters, batch);
  differentiate_loss();
  run_backward(parameters, batch);
  return gradient_;
}

const Eigen::MatrixXf& GatedMlpGradient::hidden_layer(const GatedMlpParameters& parameters) {
  hidden_ = parameters.direct;
  hidden_.leftCols(motion_.cols()).noalias() += parameters.by_motion * motion_;
  return hidden_;
}

/// Leaves the levels and gates in `outputs_`, and the true values in `residuals_`.
void GatedMlpGradient::run_forward(const GatedMlpParameters& parameters,
                                   std::span<const std::size_t> batch) {
  const Eigen::MatrixXf& hidden = hidden_layer(parameters);
  const Eigen::Index units = hidden.rows();
  units_.setZero(units + 1, std::ssize(batch));
  units_.row(units).setOnes();
  residuals_.resize(values_.rows(), std::ssize(batch));
  for (Eigen::Index slot = 0; slot < std::ssize(batch); ++slot) {
    for (const auto& [column, weight] : inputs_[batch[slot]])
      units_.col(slot).head(units) += weight * hidden.col(column);
    residuals_.col(slot) = values_.col(batch[slot]);
  }
  units_ = units_.cwiseMax(0.0F);
  outputs_.noalias() = parameters.output * units_;
}

/// Replaces each of `outputs_` by the loss's derivative with respect to it.
void GatedMlpGradient::differentiate_loss() {
  auto levels = outputs_.topRows(values_.rows()).array();
  auto gates = outputs_.bottomRows(values_.rows()).array();
  inverse_roots_ = (1.0F + (gate_gain * gates).square()).rsqrt();
  sigmoids_ = 0.5F + 0.5F * gate_gain * gates * inverse_roots_;
  residuals_ = sigmoids_ * levels - residuals_;
  gates = surrogate_slope * gate_gain * residuals_ * levels * inverse_roots_.square();
  levels = residuals_ * sigmoids_;
}

void GatedMlpGradient::run_backward(const GatedMlpParameters& parameters,
                                    std::span<const std::size_t> batch) {
  const Eigen::Index units = hidden_.rows();
  gradient_.output.noalias() = outputs_ * units_.transpose();
  unit_gradients_.noalias() = parameters.output.leftCols(units).transpose() * outputs_;
  unit_gradients_.array() *= (units_.topRows(units).array() > 0.0F).cast<float>();
  gradient_.direct.setZero(units, hidden_.cols());
  for (Eigen::Index slot = 0; slot < std::ssize(batch); ++slot)
    for (const auto& [column, weight] : inputs_[batch[slot]])
      gradient_.direct.col(column) += weight * unit_gradients_.col(slot);
  gradient_.by_motion.noalias() = gradient_.direct.leftCols(motion_.cols()) * motion_.transpose();
}

} // namespace gloam
