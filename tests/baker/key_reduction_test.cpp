#include <baker/key_reduction.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <functional>

namespace gloam {
namespace {

std::vector<float> even_times(int intervals) {
  std::vector<float> times;
  for (int step = 0; step <= intervals; ++step)
    times.push_back(static_cast<float>(step) / intervals);
  return times;
}

Curve sampled(const std::vector<float>& times, const std::function<float(float)>& value_at) {
  std::vector<float> values(times.size());
  std::ranges::transform(times, values.begin(), value_at);
  return {times, values};
}

TEST(KeyReduction, AllCutsTogetherAddTheErrorOfOneLine) {
  const std::vector<float> times = even_times(256);
  double error = 0.0;
  for (const Curve::Cut& cut : sampled(times, [](float t) { return t * t; }).cuts())
    error += cut.error;
  EXPECT_NEAR(error, 1.0 / 30, 1e-5); // The integral of (t - t^2)^2.
}

TEST(KeyReduction, FitsTheInnerKeysByLeastSquaresAndHoldsTheEnds) {
  const std::vector<float> times = even_times(256);
  const auto keys = sampled(times, [](float t) { return 4 * t * (1 - t); }).reduced(0.1);
  ASSERT_EQ(keys.size(), 3);
  EXPECT_EQ(keys[0].value, 0.0F);
  EXPECT_EQ(keys[2].value, 0.0F);
  // A hat with its peak at p fits that parabola best at the height 1 + p - p^2.
  const float peak = times[keys[1].time];
  EXPECT_NEAR(keys[1].value, 1 + peak - peak * peak, 1e-3);
}

TEST(KeyReduction, KeepsAJumpOfOneUlpLateInALongClip) {
  const std::vector<float> times{0, 1000, std::nextafter(3000.0F, 0.0F), 3000, 3300, 3600};
  const auto keys = sampled(times, [](float t) { return t < 3000 ? 0.25F : -0.5F; }).reduced(1e-3);
  ASSERT_EQ(keys.size(), 4);
  EXPECT_EQ(keys[1].time, 2);
  EXPECT_NEAR(keys[1].value, 0.25F, 1e-6);
  EXPECT_NEAR(keys[2].value, -0.5F, 1e-6);
}

TEST(KeyReduction, SpendsNoKeysOnWhatIsNearlyNothing) {
  const std::vector<float> times = even_times(16);
  EXPECT_TRUE(sampled(times, [](float t) { return 0.001F * t; }).reduced(1e-5).empty());
}

} // namespace
} // namespace gloam
