#include "gltf/weight_curves.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

namespace gloam::gltf {
namespace {

constexpr double resampling_rate = 60.0;    ///< Keys a second.
constexpr double max_resampled_keys = 64.0; ///< Between two of a curve's own.

/// A curve at one time, with its slopes just before and just after, in units a second.
struct CurvePoint {
  double slope_before = 0.0;
  double value = 0.0;
  double slope_after = 0.0;
};

/// Value and slope at `time`, on the span that ends at key `next`.
std::pair<double, double> sample_span(const WeightCurve& curve, std::size_t next, double time) {
  const Channel& channel = *curve.channel;
  // `part` is 0 for a cubic key's in-tangent, 1 for the value and 2 for the out-tangent.
  const auto stored = [&](std::size_t key, std::size_t part = 1) -> double {
    const bool cubic = channel.interpolation == Interpolation::cubic;
    return channel.values[(cubic ? 3 * key + part : key) * curve.columns + curve.column];
  };
  const std::vector<float>& times = channel.times;
  if (next == 0 || next == times.size() || channel.interpolation == Interpolation::step)
    return {stored(next == 0 ? 0 : next - 1), 0.0};
  const double length = double{times[next]} - times[next - 1];
  const double t = (time - times[next - 1]) / length;
  const double start = stored(next - 1);
  const double rise = stored(next) - start;
  if (channel.interpolation == Interpolation::linear)
    return {start + t * rise, rise / length};
  // The Hermite spline as start + b t + c t^2 + d t^3.
  const double b = length * stored(next - 1, 2);
  const double d = b + length * stored(next, 0) - 2.0 * rise;
  const double c = rise - b - d;
  return {start + t * (b + t * (c + t * d)), (b + t * (2.0 * c + 3.0 * t * d)) / length};
}

CurvePoint sample_curve(const WeightCurve& curve, float time) {
  if (curve.channel == nullptr)
    return {.value = curve.constant};
  const std::vector<float>& times = curve.channel->times;
  const auto [before, after] = std::ranges::equal_range(times, time);
  const auto [value, slope] = sample_span(curve, after - times.begin(), time);
  return {sample_span(curve, before - times.begin(), time).second, value, slope};
}

/// Adds the keys with which `interpolation` follows `source`.
void add_key_times(const Channel& source, Interpolation interpolation, std::set<float>& times) {
  times.insert(source.times.begin(), source.times.end());
  for (std::size_t key = 1; key < source.times.size(); ++key) {
    const double start = source.times[key - 1];
    const double length = source.times[key] - start;
    // Among smooth curves, a jump becomes a ramp that is one float wide.
    if ((source.interpolation == Interpolation::step || length == 0.0) &&
        interpolation != Interpolation::step)
      times.insert(std::nextafter(source.times[key], source.times.front()));
    if (source.interpolation <= interpolation)
      continue;
    const int parts =
        static_cast<int>(std::min(std::ceil(length * resampling_rate), max_resampled_keys));
    for (int part = 1; part < parts; ++part)
      times.insert(static_cast<float>(start + length * part / parts));
  }
}

Channel merge_keys(const std::vector<WeightColumn>& columns,
                   std::optional<Interpolation> interpolation) {
  std::set<const Channel*> sources;
  Interpolation smoothest = Interpolation::step;
  for (const WeightColumn& column : columns)
    for (const WeightCurve& curve : column)
      if (curve.channel != nullptr) {
        sources.insert(curve.channel);
        smoothest = std::max(smoothest, curve.channel->interpolation);
      }
  Channel merged{.property = Property::weights, .interpolation = interpolation.value_or(smoothest)};
  std::set<float> times;
  for (const Channel* source : sources)
    add_key_times(*source, merged.interpolation, times);
  merged.times.assign(times.begin(), times.end());
  return merged;
}

CurvePoint max_magnitude_at(const WeightColumn& column, float time) {
  const auto strength = [](const CurvePoint& point) {
    return std::pair(std::abs(point.value),
                     std::abs(point.slope_before) + std::abs(point.slope_after));
  };
  CurvePoint strongest;
  for (const WeightCurve& curve : column)
    strongest = std::ranges::max(strongest, sample_curve(curve, time), {}, strength);
  return strongest;
}

} // namespace

Channel merge_columns(const std::vector<WeightColumn>& columns,
                      std::optional<Interpolation> interpolation) {
  Channel merged = merge_keys(columns, interpolation);
  std::vector parts{&CurvePoint::value};
  if (merged.interpolation == Interpolation::cubic)
    parts = {&CurvePoint::slope_before, &CurvePoint::value, &CurvePoint::slope_after};
  std::vector<CurvePoint> points(columns.size());
  constexpr double largest = std::numeric_limits<float>::max();
  for (const float time : merged.times) {
    for (std::size_t column = 0; column < columns.size(); ++column)
      points[column] = max_magnitude_at(columns[column], time);
    for (const auto part : parts)
      for (const CurvePoint& point : points)
        merged.values.push_back(static_cast<float>(std::clamp(point.*part, -largest, largest)));
  }
  return merged;
}

} // namespace gloam::gltf
