#include <baker/mlp.hpp>

#include "vectorised.hpp"

#include <algorithm>

namespace gloam {
namespace {

void rectify(UnitRow& row) {
  for (float& value : row)
    value = value > 0.0F ? value : 0.0F;
}

/// The units that are active, since about half are not and a branch on each would be mispredicted.
struct ActiveUnits {
  std::array<std::uint8_t, mlp_units> units{};
  std::size_t count = 0;

  [[nodiscard]] std::span<const std::uint8_t> list() const { return {units.data(), count}; }
};

struct Activations {
  UnitRow first{};
  UnitRow second{};
  ActiveUnits active{}; ///< In `first`.
};

Activations forward(const MlpWeights& weights, const PoseInputs& inputs) {
  const std::span<const UnitRow> rows = weights.rows();
  Activations result{rows[weights.first_bias()], rows[weights.second_bias()]};
  for (const auto& [input, value] : inputs)
    add_scaled(value, rows[input], result.first);
  rectify(result.first);
  for (std::uint8_t unit = 0; unit < mlp_units; ++unit) {
    result.active.units[result.active.count] = unit;
    result.active.count += result.first[unit] > 0.0F ? 1 : 0;
  }
  for (const std::uint8_t unit : result.active.list())
    add_scaled(result.first[unit], rows[weights.second_layer() + unit], result.second);
  rectify(result.second);
  return result;
}

/// `slope` is the gradient with respect to the second layer's activations.
void backward(const MlpWeights& weights, const PoseInputs& inputs, const Activations& activations,
              UnitRow slope, MlpWeights& gradient) {
  const std::span<UnitRow> sums = gradient.rows();
  for (std::size_t unit = 0; unit < mlp_units; ++unit)
    slope[unit] = activations.second[unit] > 0.0F ? slope[unit] : 0.0F;
  add_scaled(1.0F, slope, sums[weights.second_bias()]);
  UnitRow first_slope{};
  for (const std::uint8_t unit : activations.active.list()) {
    add_scaled(activations.first[unit], slope, sums[weights.second_layer() + unit]);
    first_slope[unit] = dot(weights.rows()[weights.second_layer() + unit], slope);
  }
  add_scaled(1.0F, first_slope, sums[weights.first_bias()]);
  for (const auto& [input, value] : inputs)
    add_scaled(value, first_slope, sums[input]);
}

/// The output layer. Returns the loss, and adds to `slope` its gradient with respect to `features`.
float accumulate_samples(std::span<const MlpSample> samples, const UnitRow& features,
                         std::span<const UnitRow> output, std::span<UnitRow> output_gradient,
                         UnitRow& slope) {
  float loss = 0.0F;
  for (const MlpSample& sample : samples) {
    std::array<float, 3> excess{};
    float error = -sample.value;
    for (int corner = 0; corner < 3; ++corner) {
      const float value =
          sample.uncorrected[corner] + dot(output[sample.corners[corner]], features);
      const float clamped = std::min(std::max(value, 0.0F), 1.0F);
      error += sample.barycentric[corner] * clamped;
      excess[corner] = value - clamped;
    }
    loss += 0.5F * sample.weight * error * error;
    for (int corner = 0; corner < 3; ++corner) {
      const float factor = static_cast<float>(excess[corner] * error >= 0.0F) * sample.weight *
                           error * sample.barycentric[corner];
      add_scaled(factor, output[sample.corners[corner]], slope);
      add_scaled(factor, features, output_gradient[sample.corners[corner]]);
    }
  }
  return loss;
}

} // namespace

GLOAM_VECTORISED UnitRow last_hidden_layer(const MlpWeights& weights, const PoseInputs& inputs) {
  return forward(weights, inputs).second;
}

UnitRow output_features(const MlpWeights& weights, const MlpExample& example) {
  UnitRow features = last_hidden_layer(weights, example.inputs);
  add_scaled(-1.0F, last_hidden_layer(weights, example.reference), features);
  return features;
}

GLOAM_VECTORISED double accumulate_gradient(const MlpWeights& weights,
                                            std::span<const MlpExample* const> examples,
                                            MlpWeights& gradient) {
  // Most examples share the reference that has no inputs.
  const Activations origin = forward(weights, {});
  UnitRow origin_slope{};
  double loss = 0.0;
  // The examples lie far apart, and each is too short for the processor to foresee.
  for (const MlpExample* example : examples) {
    prefetch_all(std::span(example->inputs));
    prefetch_all(std::span(example->samples));
  }
  for (const MlpExample* example : examples) {
    const bool shared = example->reference.empty();
    const Activations posed = forward(weights, example->inputs);
    const Activations reference = shared ? origin : forward(weights, example->reference);
    UnitRow features = posed.second;
    add_scaled(-1.0F, reference.second, features);
    UnitRow slope{};
    loss += accumulate_samples(example->samples, features, weights.rows().subspan(weights.output()),
                               gradient.rows().subspan(weights.output()), slope);
    backward(weights, example->inputs, posed, slope, gradient);
    UnitRow reference_slope{};
    add_scaled(-1.0F, slope, shared ? origin_slope : reference_slope);
    if (!shared)
      backward(weights, example->reference, reference, reference_slope, gradient);
  }
  backward(weights, {}, origin, origin_slope, gradient);
  return loss;
}

} // namespace gloam
