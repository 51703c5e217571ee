// The back-propagation of the correction networks, against finite differences.
#include <baker/mlp.hpp>

#include <gtest/gtest.h>

#include <cmath>
#include <random>

namespace gloam {
namespace {

TEST(Mlp, TheGradientIsThatOfTheLoss) {
  std::mt19937 random(3);
  const auto any = [&] { return static_cast<float>(random()) * 0x1p-31F - 1.0F; };
  MlpWeights weights(4, 5);
  for (std::size_t row = 0; row < weights.rows().size(); ++row)
    for (float& weight : weights.rows()[row])
      weight = any() * (row < weights.output() ? 0.4F : 0.03F);
  // With and without a reference of their own. The values stay inside the clamp.
  std::vector<MlpExample> examples{{{{0, 0.7F}, {2, 1.0F}}, {}},
                                   {{{1, 0.5F}, {3, -0.8F}}, {{1, 0.5F}}}};
  for (MlpExample& example : examples)
    for (std::uint16_t first = 0; first < 3; ++first)
      example.samples.push_back({{first, first + 1, first + 2},
                                 {0.2F, 0.3F, 0.5F},
                                 glm::vec3(0.5F),
                                 0.5F + 0.3F * any(),
                                 1.5F + any()});
  const std::array<const MlpExample*, 2> batch{&examples[0], &examples[1]};
  MlpWeights gradient(4, 5);
  MlpWeights ignored(4, 5);
  const double loss = accumulate_gradient(weights, batch, gradient);

  constexpr float step = 1e-3F;
  std::size_t at_corners = 0;
  double squared_error = 0.0;
  double squared_gradient = 0.0;
  for (std::size_t row = 0; row < weights.rows().size(); ++row) {
    for (std::size_t unit = 0; unit < mlp_units; ++unit) {
      const auto loss_at = [&](float shift) {
        MlpWeights shifted = weights;
        shifted.rows()[row][unit] += shift;
        return accumulate_gradient(shifted, batch, ignored);
      };
      const double slope = (loss_at(step) - loss_at(-step)) / (2 * step);
      // Where the step crosses the corner of a ReLU, the two sides have different slopes.
      if (std::abs(loss_at(step) + loss_at(-step) - 2 * loss) >
          2e-7 + 20 * step * step * std::abs(slope)) {
        ++at_corners;
        continue;
      }
      squared_error += std::pow(slope - gradient.rows()[row][unit], 2);
      squared_gradient += slope * slope;
      EXPECT_NEAR(gradient.rows()[row][unit], slope, 2e-4 + 0.01 * std::abs(slope))
          << row << " " << unit;
    }
  }
  EXPECT_LT(at_corners, weights.rows().size() * mlp_units / 10);
  EXPECT_GT(squared_gradient, 0.01);
  EXPECT_LT(squared_error, 1e-4 * squared_gradient);
}

} // namespace
} // namespace gloam
