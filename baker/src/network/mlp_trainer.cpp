#include "network/mlp_trainer.hpp"

#include "vectorised.hpp"

#include <algorithm>
#include <cmath>

namespace gloam {
namespace {

// Bounds on the initial weights. The first is divided by the RMS length of the inputs.
constexpr float initial_first_layer = 0.5F;
constexpr float initial_bias = 0.2F;
constexpr float initial_second_layer = 0.3F;

// The penalties, as inverse variances of a weight. The visible error is within 5% of its best for a
// third to three times each.
constexpr float hidden_decay = 50.0F;
constexpr float output_decay = 15.0F;
constexpr float output_smoothing = 300.0F;

// Outputs are in units of occlusion, and so are smaller than hidden weights.
constexpr float mlp_hidden_rate = 0.01F;
constexpr float mlp_output_rate = 0.002F;
constexpr std::size_t examples_per_batch = 32;
constexpr std::size_t min_steps = 1500;

/// Random hidden layers that keep the activations near 1, and an output of 0.
MlpWeights initial_weights(const MlpProblem& problem, Random& random) {
  double squared_length = 1e-6;
  for (const MlpExample& example : problem.examples)
    for (const PoseInput& input : example.inputs)
      squared_length += input.value * input.value / problem.examples.size();
  const auto first_size = static_cast<float>(initial_first_layer / std::sqrt(squared_length));
  MlpWeights weights(problem.inputs, problem.vertex_weights.size());
  for (std::size_t row = 0; row < weights.output(); ++row) {
    const float size = row < weights.first_bias()    ? first_size
                       : row == weights.first_bias() ? initial_bias
                                                     : initial_second_layer;
    for (float& weight : weights.rows()[row])
      weight = random.between(-size, size);
  }
  return weights;
}

/// Starts a batch's gradient with its `share` of the penalties'.
GLOAM_VECTORISED void penalty_gradient(const MlpProblem& problem, const MlpWeights& weights,
                                       float share, MlpWeights& gradient) {
  const float unit = share * problem.variance;
  for (std::size_t row = 0; row < weights.rows().size(); ++row) {
    const float decay = row < weights.output()
                            ? hidden_decay
                            : output_decay * problem.vertex_weights[row - weights.output()];
    const UnitRow own = weights.rows()[row];
    UnitRow& result = gradient.rows()[row];
    for (std::size_t column = 0; column < mlp_units; ++column)
      result[column] = unit * decay * own[column];
  }
  const std::span<const UnitRow> output = weights.rows().subspan(weights.output());
  const std::span<UnitRow> sums = gradient.rows().subspan(weights.output());
  for (const glm::u16vec2 edge : problem.edges) {
    const float factor = unit * output_smoothing *
                         std::min(problem.vertex_weights[edge.x], problem.vertex_weights[edge.y]);
    UnitRow pull;
    for (std::size_t column = 0; column < mlp_units; ++column)
      pull[column] = factor * (output[edge.x][column] - output[edge.y][column]);
    for (std::size_t column = 0; column < mlp_units; ++column)
      sums[edge.x][column] += pull[column];
    for (std::size_t column = 0; column < mlp_units; ++column)
      sums[edge.y][column] -= pull[column];
  }
}

/// Adam, with one second moment for each row: that spares a root and a division for each weight.
class Adam {
public:
  explicit Adam(const MlpWeights& weights)
      : means_(weights.rows().size()), squares_(weights.rows().size()) {}

  GLOAM_VECTORISED void step(const MlpWeights& gradient, float rate_scale, MlpWeights& weights) {
    constexpr float mean_decay = 0.9F;
    constexpr float square_decay = 0.99F;
    constexpr float tiny = 1e-15F; // Also keeps idle weights from decaying into slow denormals.
    mean_bias_ = mean_decay * mean_bias_ + (1.0F - mean_decay);
    square_bias_ = square_decay * square_bias_ + (1.0F - square_decay);
    const float correction = rate_scale * std::sqrt(square_bias_) / mean_bias_;
    for (std::size_t row = 0; row < means_.size(); ++row) {
      const UnitRow slope = gradient.rows()[row];
      squares_[row] = square_decay * squares_[row] +
                      (1.0F - square_decay) * dot(slope, slope) / mlp_units + tiny * tiny;
      const float rate = (row < weights.output() ? mlp_hidden_rate : mlp_output_rate) * correction /
                         std::sqrt(squares_[row]);
      UnitRow mean = means_[row];
      for (std::size_t column = 0; column < mlp_units; ++column)
        mean[column] = mean_decay * mean[column] + (1.0F - mean_decay) * slope[column] + tiny;
      add_scaled(-rate, mean, weights.rows()[row]);
      means_[row] = mean;
    }
  }

private:
  std::vector<UnitRow> means_;
  std::vector<float> squares_;
  float mean_bias_ = 0.0F;
  float square_bias_ = 0.0F;
};

} // namespace

MlpWeights train_mlp(const MlpProblem& problem, Random& random) {
  MlpWeights weights = initial_weights(problem, random);
  MlpWeights gradient(problem.inputs, problem.vertex_weights.size());
  Adam adam(weights);
  std::vector<const MlpExample*> order;
  order.reserve(problem.examples.size());
  for (const MlpExample& example : problem.examples)
    order.push_back(&example);
  std::vector<const MlpExample*> batch(std::min<std::size_t>(examples_per_batch, order.size()));
  const auto steps = std::max<std::size_t>(problem.epochs * order.size() / batch.size(), min_steps);
  for (std::size_t step = 0, next = 0; step < steps; ++step) {
    for (const MlpExample*& example : batch) { // Fisher and Yates's shuffle, one draw at a time.
      std::swap(order[next], order[next + random.below(order.size() - next)]);
      example = order[next];
      next = (next + 1) % order.size();
    }
    penalty_gradient(problem, weights, static_cast<float>(batch.size()) / order.size(), gradient);
    accumulate_gradient(weights, batch, gradient);
    // The rate falls to 0, so that the batches' noise is averaged away.
    adam.step(gradient, std::min(1.0F, 1.4F * (steps - step) / steps), weights);
  }
  return weights;
}

} // namespace gloam
