// Transform coding of a trained MLP. Its last hidden layer is whitened over the training poses, and
// turned to the principal axes of the output. Rounding then adds the same error in every component,
// and the weak ones become 0. That transform is stored as a third layer, whose bias keeps its units
// active. Every step is a power of two, so that the file holds small integers.
#include "network/compression.hpp"

#include "vectorised.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gloam {
namespace {

constexpr std::size_t compared_examples = 1024;

// What each rounding may add: a share of the RMS error that the network leaves, within bounds.
constexpr float rounding_share = 0.2F;
constexpr float min_rounding_error = 0.002F;
constexpr float max_rounding_error = 0.008F;

constexpr float hidden_step = 1.0F / 32;
constexpr float output_step = 1.0F / 256;
/// A component is kept if its mean square is this many times that of its step.
constexpr float min_component_power = 0.2F;
constexpr float faint_correction = 0.01F;
/// The third layer's units stay active this many deviations beyond all examples.
constexpr float activity_margin = 6.0F;
constexpr int power_iterations = 12;

using UnitRows = std::vector<UnitRow>;

float rounded_to(float step, float value) {
  return step * std::round(value / step);
}

float nearest_power_of_two(float value) {
  return std::ldexp(1.0F, std::ilogb(1.414F * value));
}

UnitRow scaled(float factor, const UnitRow& row) {
  UnitRow result{};
  add_scaled(factor, row, result);
  return result;
}

/// a' x b.
GLOAM_VECTORISED UnitRows outer_sum(std::span<const UnitRow> a, std::span<const UnitRow> b) {
  UnitRows sum(mlp_units);
  for (std::size_t index = 0; index < a.size(); ++index)
    for (std::size_t unit = 0; unit < mlp_units; ++unit)
      add_scaled(a[index][unit], b[index], sum[unit]);
  return sum;
}

/// matrix x vector.
GLOAM_VECTORISED std::vector<float> applied(std::span<const UnitRow> matrix,
                                            const UnitRow& vector) {
  std::vector<float> result(matrix.size());
  for (std::size_t row = 0; row < matrix.size(); ++row)
    result[row] = dot(matrix[row], vector);
  return result;
}

UnitRow applied_square(std::span<const UnitRow> matrix, const UnitRow& vector) {
  UnitRow result{};
  std::ranges::copy(applied(matrix, vector), result.begin());
  return result;
}

float largest_magnitude(std::span<const float> numbers) {
  return std::accumulate(numbers.begin(), numbers.end(), 0.0F,
                         [](float most, float one) { return std::max(most, std::abs(one)); });
}

/// The sum of the products of all entries.
float dot_of_rows(std::span<const UnitRow> a, std::span<const UnitRow> b) {
  float sum = 0.0F;
  for (std::size_t row = 0; row < a.size(); ++row)
    sum += dot(a[row], b[row]);
  return sum;
}

/// Rows w with w' C w = 1 for each and 0 between them, for a covariance C, by Gram-Schmidt.
UnitRows whitening_of(UnitRows covariance) {
  float trace = 0.0F;
  for (std::size_t unit = 0; unit < mlp_units; ++unit)
    trace += covariance[unit][unit];
  for (std::size_t unit = 0; unit < mlp_units; ++unit)
    covariance[unit][unit] += 2e-5F * trace + 1e-20F; // This bounds the rows.
  UnitRows rows(mlp_units);
  for (std::size_t unit = 0; unit < mlp_units; ++unit) {
    UnitRow& row = rows[unit];
    row[unit] = 1.0F;
    for (std::size_t other = 0; other < unit; ++other)
      add_scaled(-dot(rows[other], applied_square(covariance, row)), rows[other], row);
    row = scaled(1.0F / std::sqrt(dot(row, applied_square(covariance, row))), row);
  }
  return rows;
}

/// The principal axis of some rows, by power iteration from the longest.
UnitRow principal_axis(std::span<const UnitRow> rows) {
  const UnitRows moments = outer_sum(rows, rows);
  UnitRow axis = *std::ranges::max_element(rows, {}, [](const auto& row) { return dot(row, row); });
  for (int iteration = 0; iteration < power_iterations; ++iteration) {
    axis = applied_square(moments, axis);
    axis = scaled(1.0F / std::sqrt(dot(axis, axis) + 1e-30F), axis);
  }
  return axis;
}

class MlpCompressor {
public:
  MlpCompressor(const MlpProblem& problem, MlpWeights weights, std::span<const InputScale> scales,
                std::span<const float> shares, float compression)
      : weights_(std::move(weights)), scales_(scales) {
    const std::size_t count = std::min(compared_examples, problem.examples.size());
    float total = 1e-20F;
    for (std::size_t index = 0; index < count; ++index) {
      examples_.push_back(&problem.examples[index * problem.examples.size() / count]);
      importance_.push_back(0.0F);
      for (const MlpSample& sample : examples_.back()->samples)
        importance_.back() += sample.weight;
      total += importance_.back();
    }
    MlpWeights unused(weights_.inputs(), shares.size());
    const double left =
        2 * accumulate_gradient(weights_, examples_, unused) / total - problem.noise;
    tolerance_ = compression * std::clamp(rounding_share * float(std::sqrt(std::max(left, 0.0))),
                                          min_rounding_error, max_rounding_error);

    UnitRows posed;
    for (const MlpExample* example : examples_)
      posed.push_back(output_features(weights_, *example));
    for (std::size_t vertex = 0; UnitRow & row : output()) {
      const bool is_faint = largest_magnitude(applied(posed, row)) < faint_correction;
      row = scaled(is_faint ? 0.0F : shares[vertex], row);
      ++vertex;
    }
    favour_large_corrections(posed);
    exact_features_ = features(weights_);
    exact_output_.assign(output().begin(), output().end());
  }

  CompressedMlp run() && {
    // A ReLU unit may be scaled freely. With outgoing weights of length 1, one step suits them all.
    const UnitRows moments = outer_sum(output(), output());
    for (std::size_t unit = 0; unit < mlp_units; ++unit)
      scale_unit(1, unit, std::sqrt(moments[unit][unit]));
    for (std::size_t unit = 0; unit < mlp_units; ++unit) {
      const UnitRow& row = weights_.rows()[weights_.second_layer() + unit];
      scale_unit(0, unit, std::sqrt(dot(row, row)));
    }
    CompressedMlp result;
    for (const std::size_t layer : {0, 1}) {
      for (int trial = 0; trial < 2; ++trial) {
        const float factor = std::clamp(rounding_error(layer) / tolerance_, 0.1F, 30.0F);
        for (std::size_t unit = 0; unit < mlp_units; ++unit)
          scale_unit(layer, unit, factor);
      }
      result.layers.push_back(round_layer(layer, weights_));
    }
    add_components(result);
    return result;
  }

private:
  std::span<UnitRow> output() { return weights_.rows().subspan(weights_.output()); }

  /// A rare pose with a large correction, such as a wide open jaw, would otherwise get the most
  /// rounding error. `importance_` holds the examples' weights before.
  void favour_large_corrections(std::span<const UnitRow> posed) {
    const UnitRows moments = outer_sum(output(), output());
    std::vector<float> powers;
    powers.reserve(posed.size());
    for (const UnitRow& row : posed)
      powers.push_back(std::max(dot(row, applied_square(moments, row)), 0.0F));
    const float weight = std::accumulate(importance_.begin(), importance_.end(), 1e-20F);
    const float power =
        std::inner_product(powers.begin(), powers.end(), importance_.begin(), 1e-20F);
    for (std::size_t index = 0; float& importance : importance_)
      importance = std::sqrt(0.5F * importance * (1.0F / weight + powers[index++] / power));
  }

  /// Each example's, times its importance.
  [[nodiscard]] UnitRows features(const MlpWeights& weights) const {
    UnitRows all;
    for (std::size_t index = 0; index < examples_.size(); ++index)
      all.push_back(scaled(importance_[index], output_features(weights, *examples_[index])));
    return all;
  }

  static std::span<UnitRow> rows_of(std::size_t layer, MlpWeights& weights) {
    return layer == 0 ? weights.rows().first(weights.second_layer())
                      : weights.rows().subspan(weights.second_layer(), mlp_units + 1);
  }

  /// This leaves the output as it is.
  void scale_unit(std::size_t layer, std::size_t unit, float factor) {
    factor = std::max(factor, 1e-9F);
    for (UnitRow& row : rows_of(layer, weights_))
      row[unit] *= factor;
    if (UnitRow& outgoing = rows_of(1, weights_)[unit]; layer == 0)
      outgoing = scaled(1.0F / factor, outgoing);
    else
      for (UnitRow& row : output())
        row[unit] /= factor;
  }

  /// Returns the layer as it is stored, for the runtime's inputs.
  std::vector<float> round_layer(std::size_t layer, MlpWeights& weights) const {
    std::vector<float> stored;
    for (std::size_t index = 0; UnitRow & row : rows_of(layer, weights)) {
      const InputScale scale = layer == 0 && index < scales_.size() ? scales_[index] : InputScale();
      const float step = hidden_step * nearest_power_of_two(scale.unit);
      for (float& weight : row)
        weight = stored.emplace_back(rounded_to(step, weight * scale.factor)) / scale.factor;
      ++index;
    }
    return stored;
  }

  /// The RMS change of the output.
  float rounding_error(std::size_t layer) {
    MlpWeights rounded = weights_;
    round_layer(layer, rounded);
    UnitRows change = features(rounded);
    for (std::size_t index = 0; const UnitRow& before : features(weights_))
      add_scaled(-1.0F, before, change[index++]);
    const float sum = dot_of_rows(outer_sum(change, change), outer_sum(output(), output()));
    return std::sqrt(std::max(sum, 0.0F) / static_cast<float>(output().size()));
  }

  /// The output is fitted anew to the exact network's, which takes back much of the rounding.
  void add_components(CompressedMlp& result) const {
    const UnitRows posed = features(weights_);
    const UnitRows whitening = whitening_of(outer_sum(posed, posed));
    UnitRows white;
    for (const UnitRow& row : posed)
      white.push_back(applied_square(whitening, row));
    const UnitRows refit = outer_sum(white, exact_features_);
    UnitRows left; // What each vertex still needs of the whitened features.
    for (const UnitRow& row : exact_output_)
      left.push_back(applied_square(refit, row));

    // Rounding adds about the tolerance over a dozen components.
    const float step = tolerance_;
    UnitRows transform;
    while (transform.size() < mlp_units) {
      const UnitRow axis = principal_axis(left);
      const std::vector<float> parts = applied(left, axis);
      const float power = std::inner_product(parts.begin(), parts.end(), parts.begin(), 0.0F);
      if (!transform.empty() && power < min_component_power * step * step * parts.size())
        break;
      const float own_step = std::max(step, largest_magnitude(parts) / 127);
      for (std::size_t vertex = 0; vertex < parts.size(); ++vertex) {
        add_scaled(-parts[vertex], axis, left[vertex]);
        result.output.push_back(output_step * std::round(parts[vertex] / own_step));
      }
      UnitRow& weights = transform.emplace_back();
      for (std::size_t unit = 0; unit < mlp_units; ++unit)
        add_scaled(axis[unit] * own_step / output_step, whitening[unit], weights);
    }
    const float power =
        std::inner_product(result.output.begin(), result.output.end(), result.output.begin(), 0.0F);
    const float error_per_step = std::sqrt(dot_of_rows(posed, posed) / 12 * power / left.size());
    result.layers.push_back(
        third_layer(std::move(transform), posed,
                    nearest_power_of_two(0.3F * tolerance_ / (error_per_step + 1e-9F))));
  }

  [[nodiscard]] std::vector<float> third_layer(UnitRows transform, std::span<const UnitRow> posed,
                                               float step) const {
    UnitRows hidden;
    for (const MlpExample* example : examples_)
      for (const PoseInputs* inputs : {&example->inputs, &example->reference})
        hidden.push_back(last_hidden_layer(weights_, *inputs));
    const std::size_t rank = transform.size();
    std::vector<float> layer((mlp_units + 1) * rank);
    for (std::size_t unit = 0; UnitRow & weights : transform) {
      for (std::size_t input = 0; input < mlp_units; ++input)
        layer[input * rank + unit] = weights[input] = rounded_to(step, weights[input]);
      const std::vector<float> spread = applied(posed, weights);
      const float deviation =
          std::sqrt(std::inner_product(spread.begin(), spread.end(), spread.begin(), 0.0F));
      const float lowest = std::min(std::ranges::min(applied(hidden, weights)), 0.0F);
      layer[mlp_units * rank + unit++] = rounded_to(step, activity_margin * deviation - 2 * lowest);
    }
    return layer;
  }

  MlpWeights weights_;
  std::span<const InputScale> scales_;
  std::vector<const MlpExample*> examples_;
  std::vector<float> importance_; ///< Of each example: the root of what it counts for, out of 1.
  float tolerance_ = 0.0F;
  UnitRows exact_features_; ///< Before any rounding.
  UnitRows exact_output_;
};

} // namespace

CompressedMlp compress_mlp(const MlpProblem& problem, MlpWeights weights,
                           std::span<const InputScale> scales, std::span<const float> shares,
                           float compression) {
  return MlpCompressor(problem, std::move(weights), scales, shares, compression).run();
}

} // namespace gloam
