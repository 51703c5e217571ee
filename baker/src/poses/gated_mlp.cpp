// Trains the MLP of one patch: one hidden layer of ReLU units, and two linear outputs per vertex.
// Where lips or eyelids meet, a vertex goes from open to covered within a narrow range of weights,
// at a plane in weight space. The value is therefore a level times a steep sigmoid gate;
// baker/gated_mlp_gradient.hpp has the formulas.
//
// The hidden layer takes the target weights in two ways: through the patch's local motion, which
// explains most of the occlusion, and directly, under a group lasso that zeroes unneeded targets.
// The optimiser is Adam (Kingma and Ba, 2015).
#include "poses/gated_mlp.hpp"

#include <baker/gated_mlp_gradient.hpp>

#include <algorithm>
#include <cmath>

namespace gloam {
namespace {

using Eigen::Index;
using Eigen::MatrixXf;

/// Large enough for efficient matrix products, and small enough for many steps per epoch.
constexpr Index batch_size = 32;
/// Adam's step sizes. The outputs' is smaller because each sums the steps of all units.
constexpr float hidden_rate = 0.01F;
constexpr float output_rate = 0.004F;
/// The rates fall linearly to 0 over the last 1 / this of the steps, to average out batch noise.
constexpr float rate_decay = 2.0F;
/// Scales the motion inputs, so that the hidden layer learns from them before the direct inputs.
constexpr float motion_gain = 3.0F;
/// The group lasso's shrinkage, as a fraction of a full Adam step. A target keeps its direct
/// weights only if their gradient is consistent enough to outrun it.
constexpr float lasso = 0.03F;
/// Initial hidden weights are uniform within this bound, for a standard deviation of 0.1.
constexpr float initial_weight = 0.17F;
/// Gates start mostly open but not saturated, so that levels and gates both have a gradient.
constexpr float initial_gate = 0.6F;
constexpr float initial_sigmoid = 0.75F; ///< About sigmoid(initial_gate).
/// Independently trained MLPs have partly independent errors, which their mean reduces. Each member
/// adds its full cost in training, storage and evaluation.
constexpr Index ensemble_members = 2;

/// Adam's state for one matrix.
class AdamState {
public:
  explicit AdamState(const MatrixXf& value)
      : mean_(Eigen::ArrayXXf::Zero(value.rows(), value.cols())), square_(mean_) {}

  void step(const MatrixXf& gradient, float rate, MatrixXf& value) {
    mean_ = beta1 * mean_ + one_minus_beta1 * gradient.array() + epsilon;
    square_ = beta2 * square_ + one_minus_beta2 * gradient.array().square() + epsilon;
    mean_bias_correction_ = beta1 * mean_bias_correction_ + one_minus_beta1;
    square_bias_correction_ = beta2 * square_bias_correction_ + one_minus_beta2;
    value.array() -=
        rate * std::sqrt(square_bias_correction_) / mean_bias_correction_ * mean_ * square_.rsqrt();
  }

private:
  // beta2 is below the paper's 0.999, because a run may have as few as 500 steps. The complements
  // are literals, since 1 - beta rounds differently in float and would change the baked values.
  static constexpr float beta1 = 0.9F;
  static constexpr float one_minus_beta1 = 0.1F;
  static constexpr float beta2 = 0.99F;
  static constexpr float one_minus_beta2 = 0.01F;
  /// Avoids a division by 0, and keeps idle entries from decaying into slow denormals.
  static constexpr float epsilon = 1e-12F;

  Eigen::ArrayXXf mean_;
  Eigen::ArrayXXf square_;
  float mean_bias_correction_ = 0.0F;
  float square_bias_correction_ = 0.0F;
};

MatrixXf random_weights(Index rows, Index columns, Random& random) {
  MatrixXf matrix(rows, columns);
  for (float& entry : matrix.reshaped())
    entry = random.between(-initial_weight, initial_weight);
  return matrix;
}

/// Each vertex starts at about its uncovered value: its mean, weighted by the value itself.
GatedMlpParameters initial_parameters(const TrainingSet& set, Random& random) {
  const Index vertices = set.values.rows();
  const Index targets = set.motion.cols();
  GatedMlpParameters parameters{random_weights(set.units, set.motion.rows(), random),
                                MatrixXf::Zero(set.units, targets + 1),
                                MatrixXf::Zero(2 * vertices, set.units + 1)};
  parameters.direct.col(targets) = random_weights(set.units, 1, random);
  parameters.output.col(set.units).head(vertices) =
      set.values.array().square().rowwise().sum() /
      (initial_sigmoid * set.values.array().rowwise().sum() + 1e-6F);
  parameters.output.col(set.units).tail(vertices).setConstant(initial_gate / gate_gain);
  return parameters;
}

class GatedMlpTrainer {
public:
  GatedMlpTrainer(const TrainingSet& set, Random& random)
      : gradient_(set.expressions, set.values, motion_gain * set.motion),
        parameters_(initial_parameters(set, random)), by_motion_(parameters_.by_motion),
        direct_(parameters_.direct), output_(parameters_.output) {}

  void step(std::span<const std::size_t> batch, float rate_scale) {
    const GatedMlpParameters& gradient = gradient_.compute(parameters_, batch);
    output_.step(gradient.output, rate_scale * output_rate, parameters_.output);
    by_motion_.step(gradient.by_motion, rate_scale * hidden_rate, parameters_.by_motion);
    direct_.step(gradient.direct, rate_scale * hidden_rate, parameters_.direct);
    // The group lasso's proximal step: soft-threshold each target's column, but not the bias.
    MatrixXf& direct = parameters_.direct;
    const float shrink =
        rate_scale * hidden_rate * lasso * std::sqrt(static_cast<float>(direct.rows()));
    for (Index target = 0; target + 1 < direct.cols(); ++target)
      direct.col(target) *= std::max(0.0F, 1.0F - shrink / (direct.col(target).norm() + 1e-9F));
  }

  [[nodiscard]] GatedMlp network() {
    const Index vertices = parameters_.output.rows() / 2;
    return {gradient_.hidden_layer(parameters_), parameters_.output.topRows(vertices),
            gate_gain * parameters_.output.bottomRows(vertices)};
  }

private:
  GatedMlpGradient gradient_;
  GatedMlpParameters parameters_;
  AdamState by_motion_;
  AdamState direct_;
  AdamState output_;
};

GatedMlp train_ensemble_member(const TrainingSet& training_set, Random& random) {
  GatedMlpTrainer trainer(training_set, random);
  std::vector<std::size_t> order = training_set.order;
  std::vector<std::size_t> batch(batch_size);
  for (std::size_t step = 0, next = 0; step < training_set.steps; ++step) {
    for (std::size_t& expression : batch) { // An incremental Fisher-Yates shuffle.
      std::swap(order[next], order[next + random.below(order.size() - next)]);
      expression = order[next];
      next = (next + 1) % order.size();
    }
    trainer.step(batch,
                 std::min(1.0F, rate_decay * (training_set.steps - step) / training_set.steps));
  }
  return trainer.network();
}

} // namespace

GatedMlp train_gated_mlp(const TrainingSet& training_set, Random& random) {
  const Index units = training_set.units;
  const MatrixXf no_output =
      MatrixXf::Zero(training_set.values.rows(), ensemble_members * units + 1);
  GatedMlp ensemble{MatrixXf(ensemble_members * units, training_set.motion.cols() + 1), no_output,
                    no_output};
  for (Index index = 0; index < ensemble_members; ++index) {
    const GatedMlp member = train_ensemble_member(training_set, random);
    ensemble.hidden.middleRows(index * units, units) = member.hidden;
    for (const auto output : {&GatedMlp::levels, &GatedMlp::gates}) {
      const MatrixXf share = member.*output / ensemble_members;
      (ensemble.*output).middleCols(index * units, units) = share.leftCols(units);
      (ensemble.*output).col(ensemble_members * units) += share.col(units);
    }
  }
  return ensemble;
}

} // namespace gloam
