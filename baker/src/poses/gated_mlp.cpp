// Where lips or lids meet, a vertex goes from open to covered within a sliver of a weight, at a
// plane in the space of the weights. So value = level x open(gate), with both linear in a layer of
// rectified units that a patch shares, and open(x) = (1 + x / sqrt(1 + x^2)) / 2.
//
// The units see the weights in two ways: through the patch's local motion, which is what usually
// matters, and directly, under a group lasso that keeps only the targets that earn their place.
// Descent is by Adam (Kingma and Ba, 2015).
#include "poses/gated_mlp.hpp"

#include <algorithm>
#include <cmath>

namespace gloam {
namespace {

using Eigen::Index;
using Eigen::MatrixXf;

constexpr Index batch_size = 32;
constexpr float hidden_rate = 0.01F;
constexpr float output_rate = 0.004F;
constexpr float gate_gain = 12.0F; ///< Gates are steep, so they learn this much faster than levels.
constexpr float motion_gain = 3.0F;
constexpr float lasso = 0.03F;

/// A matrix that descends its gradient.
class Parameter {
public:
  explicit Parameter(MatrixXf start)
      : value(std::move(start)), gradient(MatrixXf::Zero(value.rows(), value.cols())),
        mean_(gradient), square_(gradient) {}

  void adam_step(float rate) {
    constexpr float tiny = 1e-12F; // Also keeps idle entries from decaying into slow denormals.
    mean_ = 0.9F * mean_ + 0.1F * gradient.array() + tiny;
    square_ = 0.99F * square_ + 0.01F * gradient.array().square() + tiny;
    mean_bias_correction_ = 0.9F * mean_bias_correction_ + 0.1F;
    square_bias_correction_ = 0.99F * square_bias_correction_ + 0.01F;
    value.array() -=
        rate * std::sqrt(square_bias_correction_) / mean_bias_correction_ * mean_ * square_.rsqrt();
  }

  MatrixXf value;
  MatrixXf gradient;

private:
  Eigen::ArrayXXf mean_;
  Eigen::ArrayXXf square_;
  float mean_bias_correction_ = 0.0F;
  float square_bias_correction_ = 0.0F;
};

MatrixXf small_random(Index rows, Index columns, Random& random) {
  MatrixXf matrix(rows, columns);
  for (float& entry : matrix.reshaped())
    entry = random.between(-0.17F, 0.17F);
  return matrix;
}

/// Levels above gates. Each vertex starts three quarters open, at about its uncovered value.
MatrixXf first_output(const MatrixXf& values, Index units) {
  MatrixXf output = MatrixXf::Zero(2 * values.rows(), units + 1);
  output.col(units).head(values.rows()) =
      values.array().square().rowwise().sum() / (0.75F * values.array().rowwise().sum() + 1e-6F);
  output.col(units).tail(values.rows()).setConstant(0.6F / gate_gain);
  return output;
}

class Trainer {
public:
  Trainer(const TrainingSet& training_set, Random& random)
      : set_(training_set), vertices_(training_set.values.rows()),
        targets_(training_set.motion.cols()), motion_(motion_gain * training_set.motion),
        by_motion_(small_random(training_set.units, motion_.rows(), random)),
        direct_(MatrixXf::Zero(training_set.units, targets_ + 1)),
        output_(first_output(training_set.values, training_set.units)),
        units_(MatrixXf::Ones(training_set.units + 1, batch_size)), truth_(vertices_, batch_size) {
    direct_.value.col(targets_) = small_random(training_set.units, 1, random);
    for (const Expression& expression : training_set.expressions) {
      Inputs& inputs = inputs_.emplace_back(Inputs{{targets_, 1.0F}});
      for (Index target = 0; target < targets_; ++target)
        if (expression[target] != 0.0F)
          inputs.emplace_back(target, expression[target]);
    }
    join_hidden();
  }

  /// `rate_scale` scales the rates.
  void step(std::span<const std::size_t> batch, float rate_scale) {
    run_forward(batch);
    output_gradients();
    run_backward(batch);
    output_.adam_step(rate_scale * output_rate);
    by_motion_.adam_step(rate_scale * hidden_rate);
    direct_.adam_step(rate_scale * hidden_rate);
    const float shrink =
        rate_scale * hidden_rate * lasso * std::sqrt(static_cast<float>(set_.units));
    for (Index target = 0; target < targets_; ++target)
      direct_.value.col(target) *=
          std::max(0.0F, 1.0F - shrink / (direct_.value.col(target).norm() + 1e-9F));
    join_hidden();
  }

  [[nodiscard]] GatedMlp network() const {
    return {hidden_, output_.value.topRows(vertices_),
            gate_gain * output_.value.bottomRows(vertices_)};
  }

private:
  /// The columns of the hidden layer that an expression uses, with their weights.
  using Inputs = std::vector<std::pair<Index, float>>;

  void join_hidden() {
    hidden_ = direct_.value;
    hidden_.leftCols(targets_).noalias() += by_motion_.value * motion_;
  }

  void run_forward(std::span<const std::size_t> batch) {
    units_.topRows(set_.units).setZero();
    for (Index slot = 0; slot < batch_size; ++slot) {
      for (const auto& [column, weight] : inputs_[batch[slot]])
        units_.col(slot).head(set_.units) += weight * hidden_.col(column);
      truth_.col(slot) = set_.values.col(batch[slot]);
    }
    units_ = units_.cwiseMax(0.0F);
    outputs_.noalias() = output_.value * units_;
  }

  /// Turns the outputs into the loss's slopes. A gate's true slope has `inverse` cubed; squared
  /// (as with a cross-entropy loss), a gate that is firmly wrong can still be corrected.
  void output_gradients() {
    auto levels = outputs_.topRows(vertices_).array();
    auto gates = outputs_.bottomRows(vertices_).array();
    inverse_ = (1.0F + (gate_gain * gates).square()).rsqrt();
    open_ = 0.5F + 0.5F * gate_gain * gates * inverse_;
    truth_ = open_ * levels - truth_;
    gates = 0.15F * gate_gain * truth_ * levels * inverse_.square();
    levels = truth_ * open_;
  }

  void run_backward(std::span<const std::size_t> batch) {
    output_.gradient.noalias() = outputs_ * units_.transpose();
    unit_gradients_.noalias() = output_.value.leftCols(set_.units).transpose() * outputs_;
    unit_gradients_.array() *= (units_.topRows(set_.units).array() > 0.0F).cast<float>();
    direct_.gradient.setZero();
    for (Index slot = 0; slot < batch_size; ++slot)
      for (const auto& [column, weight] : inputs_[batch[slot]])
        direct_.gradient.col(column) += weight * unit_gradients_.col(slot);
    by_motion_.gradient.noalias() = direct_.gradient.leftCols(targets_) * motion_.transpose();
  }

  const TrainingSet& set_;
  Index vertices_;
  Index targets_;
  MatrixXf motion_;
  std::vector<Inputs> inputs_;
  Parameter by_motion_;
  Parameter direct_;
  Parameter output_;
  MatrixXf hidden_;
  // For one batch, with a column for each of its expressions.
  MatrixXf units_, unit_gradients_, outputs_;
  Eigen::ArrayXXf truth_, inverse_, open_;
};

GatedMlp train_ensemble_member(const TrainingSet& training_set, Random& random) {
  Trainer trainer(training_set, random);
  std::vector<std::size_t> order = training_set.order;
  std::vector<std::size_t> batch(batch_size);
  for (std::size_t step = 0, next = 0; step < training_set.steps; ++step) {
    for (std::size_t& expression : batch) { // Fisher and Yates's shuffle, one draw at a time.
      std::swap(order[next], order[next + random.below(order.size() - next)]);
      expression = order[next];
      next = (next + 1) % order.size();
    }
    trainer.step(batch, std::min(1.0F, 2.0F * (training_set.steps - step) / training_set.steps));
  }
  return trainer.network();
}

} // namespace

GatedMlp train_gated_mlp(const TrainingSet& training_set, Random& random) {
  constexpr Index members = 2;
  const Index units = training_set.units;
  const MatrixXf no_output = MatrixXf::Zero(training_set.values.rows(), members * units + 1);
  GatedMlp whole{MatrixXf(members * units, training_set.motion.cols() + 1), no_output, no_output};
  for (Index index = 0; index < members; ++index) {
    const GatedMlp member = train_ensemble_member(training_set, random);
    whole.hidden.middleRows(index * units, units) = member.hidden;
    for (const auto output : {&GatedMlp::levels, &GatedMlp::gates}) {
      const MatrixXf share = member.*output / members;
      (whole.*output).middleCols(index * units, units) = share.leftCols(units);
      (whole.*output).col(members * units) += share.col(units);
    }
  }
  return whole;
}

} // namespace gloam
