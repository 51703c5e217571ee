// Back-propagation in the MLP of --mixes, against central differences of a loss in doubles.
#include <baker/gated_mlp_gradient.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>
#include <random>
#include <utility>

namespace gloam {
namespace {

class GatedMlpBackprop : public ::testing::Test {
protected:
  static constexpr int targets = 4;
  static constexpr int components = 2;
  static constexpr int units = 5;
  static constexpr int vertices = 3;
  static constexpr int expression_count = 8;
  static constexpr std::array<std::size_t, 7> batch{6, 0, 3, 3, 7, 1, 4}; // With a repeat.

  struct Output {
    double level = 0.0;
    double gate = 0.0;
    double truth = 0.0;
  };
  /// Takes an output at the perturbed parameters, and the same output at the unperturbed ones.
  using Loss = std::function<double(const Output& varied, const Output& fixed)>;

  static double sigmoid(double x) { return (1 + x / std::sqrt(1 + x * x)) / 2; }

  GatedMlpBackprop() {
    for (int index = 0; index < expression_count; ++index) {
      std::vector<float>& expression = expressions.emplace_back();
      for (int target = 0; target < targets; ++target) // A third of the weights are 0.
        expression.push_back(std::max(0.0F, uniform(-0.5F, 1.0F)));
    }
  }

  float uniform(float low, float high) { return low + (high - low) * (random() * 0x1p-32F); }

  Eigen::MatrixXf random_matrix(int rows, int columns, float low, float high) {
    Eigen::MatrixXf matrix(rows, columns);
    std::generate_n(matrix.data(), matrix.size(), [&] { return uniform(low, high); });
    return matrix;
  }

  double unit_input(int unit, std::size_t expression) const {
    double sum = parameters.direct(unit, targets);
    for (int target = 0; target < targets; ++target) {
      double weight = parameters.direct(unit, target);
      for (int component = 0; component < components; ++component)
        weight += double{parameters.by_motion(unit, component)} * motion(component, target);
      sum += weight * expressions[expression][target];
    }
    return sum;
  }

  std::vector<Output> outputs() const {
    std::vector<Output> all;
    for (const std::size_t expression : batch) {
      std::array<double, 2 * vertices> sums{};
      for (int unit = 0; unit <= units; ++unit) {
        const double activation = unit < units ? std::max(0.0, unit_input(unit, expression)) : 1.0;
        for (int row = 0; row < 2 * vertices; ++row)
          sums[row] += parameters.output(row, unit) * activation;
      }
      for (int vertex = 0; vertex < vertices; ++vertex)
        all.push_back(
            {sums[vertex], gate_gain * sums[vertices + vertex], values(vertex, expression)});
    }
    return all;
  }

  double central_difference(float& parameter, const Loss& loss) {
    const std::vector<Output> fixed = outputs();
    const auto loss_at = [&](float value) {
      const float saved = std::exchange(parameter, value);
      const std::vector<Output> varied = outputs();
      parameter = saved;
      return std::inner_product(varied.begin(), varied.end(), fixed.begin(), 0.0, std::plus(),
                                loss);
    };
    const float above = parameter + 1e-5F;
    const float below = parameter - 1e-5F;
    return (loss_at(above) - loss_at(below)) / (double{above} - below);
  }

  /// Checks the first `rows` rows of one matrix of the gradient.
  void expect_gradient(Eigen::MatrixXf GatedMlpParameters::* matrix, int rows, const Loss& loss) {
    GatedMlpGradient backprop(expressions, values, motion);
    (void)backprop.compute(parameters, std::span(batch).first(2)); // Must leave nothing behind.
    const Eigen::MatrixXf& gradient = backprop.compute(parameters, batch).*matrix;
    double largest = 0.0;
    for (int row = 0; row < rows; ++row) {
      for (int column = 0; column < (parameters.*matrix).cols(); ++column) {
        const double expected = central_difference((parameters.*matrix)(row, column), loss);
        EXPECT_NEAR(gradient(row, column), expected, 1e-5 + 1e-4 * std::abs(expected))
            << "row " << row << ", column " << column;
        largest = std::max(largest, std::abs(expected));
      }
    }
    EXPECT_GT(largest, 0.01) << "the gradient is too small for the check to mean anything";
  }

  std::mt19937 random{1};
  std::vector<std::vector<float>> expressions;
  Eigen::MatrixXf values = random_matrix(vertices, expression_count, 0, 1);
  Eigen::MatrixXf motion = random_matrix(components, targets, -1, 1);
  GatedMlpParameters parameters{random_matrix(units, components, -1, 1),
                                random_matrix(units, targets + 1, -1, 1),
                                random_matrix(2 * vertices, units + 1, -0.4F, 0.4F)};

  const Loss squared_error = [](const Output& varied, const Output& /*fixed*/) {
    return std::pow(varied.level * sigmoid(varied.gate) - varied.truth, 2) / 2;
  };

  /// The squared error with the gate held constant, plus the surrogate with the level held
  /// constant.
  const Loss surrogate_loss = [this](const Output& varied, const Output& fixed) {
    const double level = fixed.level;
    return squared_error({varied.level, fixed.gate, fixed.truth}, fixed) +
           surrogate_slope * level *
               ((level / 2 - fixed.truth) * std::atan(varied.gate) -
                level / (2 * std::hypot(1.0, varied.gate)));
  };
};

TEST_F(GatedMlpBackprop, IsExactForTheLevels) {
  expect_gradient(&GatedMlpParameters::output, vertices, squared_error);
}

TEST_F(GatedMlpBackprop, IsExactForTheHiddenLayerWhenTheGatesDoNotDependOnIt) {
  parameters.output.bottomLeftCorner(vertices, units).setZero();
  expect_gradient(&GatedMlpParameters::direct, units, squared_error);
  expect_gradient(&GatedMlpParameters::by_motion, units, squared_error);
}

TEST_F(GatedMlpBackprop, IsTheGradientOfTheSurrogateLossForAllParameters) {
  expect_gradient(&GatedMlpParameters::output, 2 * vertices, surrogate_loss);
  expect_gradient(&GatedMlpParameters::direct, units, surrogate_loss);
  expect_gradient(&GatedMlpParameters::by_motion, units, surrogate_loss);
}

} // namespace
} // namespace gloam
