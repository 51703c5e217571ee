#include "fbx/curve.hpp"

#include "context.hpp"

#include <glm/common.hpp>

#include <algorithm>
#include <bit>
#include <cmath>

namespace gloam::importing::fbx {
namespace {

// The flags of a key, which govern the stretch after it (FbxAnimCurveDef in the FBX SDK).
constexpr std::uint32_t step_flag = 0x2;
constexpr std::uint32_t cubic_flag = 0x8;
constexpr std::uint32_t step_next_flag = 0x100;
constexpr std::uint32_t user_tangent_flag = 0x400;
constexpr std::uint32_t clamp_flag = 0x1000;
constexpr std::uint32_t clamp_progressive_flag = 0x4000;
constexpr std::uint32_t weighted_out_flag = 0x1000000;
constexpr std::uint32_t weighted_next_in_flag = 0x2000000;

/// The low 32 bits of a whole number, signed or not.
std::uint32_t low_bits(double number) {
  return std::abs(number) < 0x1p32 ? static_cast<std::uint32_t>(static_cast<std::int64_t>(number))
                                   : 0;
}

double bezier(double a, double b, double c, double d, double t) {
  const double s = 1.0 - t;
  return s * s * s * a + 3.0 * s * t * (s * b + t * c) + t * t * t * d;
}

} // namespace

Curve::Curve(const Record& record, bool from_text) {
  const std::vector<double>& times = record["KeyTime"].array;
  const std::vector<double>& values = record["KeyValueFloat"].array;
  if (times.size() != values.size() || !std::ranges::is_sorted(times) ||
      !std::ranges::all_of(times, [](double time) { return std::isfinite(time); }))
    fail(ErrorKind::malformed, "an animation curve has damaged keys; export the file again");
  for (std::size_t i = 0; i < times.size(); ++i)
    keys_.push_back({.time = times[i] / ticks_per_second, .value = values[i]});

  read_attributes(record, from_text);
  for (std::size_t i = 0; i < keys_.size(); ++i)
    if ((keys_[i].flags & (cubic_flag | user_tangent_flag)) == cubic_flag)
      keys_[i].in.slope = keys_[i].out.slope = automatic_slope(i);
}

/// Runs of keys share flags and four numbers: the slope out, the next key's slope in, and both
/// weights packed as 16-bit counts of 1/9999.
void Curve::read_attributes(const Record& record, bool from_text) {
  const std::vector<double>& flags = record["KeyAttrFlags"].array;
  const std::vector<double>& data = record["KeyAttrDataFloat"].array;
  const std::vector<double>& run_lengths = record["KeyAttrRefCount"].array;
  const bool as_integers =
      from_text && std::ranges::all_of(data, [](double x) { return x == std::floor(x); });
  const auto bits = [&](std::size_t i) {
    return as_integers ? low_bits(data[i])
                       : std::bit_cast<std::uint32_t>(static_cast<float>(data[i]));
  };

  std::size_t key = 0;
  for (std::size_t run = 0; run < std::min({flags.size(), run_lengths.size(), data.size() / 4});
       ++run) {
    const std::uint32_t run_flags = low_bits(flags[run]);
    Tangent out{.slope = std::bit_cast<float>(bits(4 * run))};
    Tangent next_in{.slope = std::bit_cast<float>(bits(4 * run + 1))};
    if ((run_flags & weighted_out_flag) != 0)
      out.weight = (bits(4 * run + 2) & 0xFFFFU) / 9999.0;
    if ((run_flags & weighted_next_in_flag) != 0)
      next_in.weight = (bits(4 * run + 2) >> 16U) / 9999.0;
    for (std::uint32_t i = low_bits(run_lengths[run]); i > 0 && key < keys_.size(); --i) {
      keys_[key].flags = run_flags;
      keys_[key].out = out;
      if (++key < keys_.size())
        keys_[key].in = next_in;
    }
  }
}

/// The slope from the key before to the key after (Catmull-Rom), held back as the flags ask.
double Curve::automatic_slope(std::size_t index) const {
  const Key& key = keys_[index];
  const Key& before = keys_[index > 0 ? index - 1 : 0];
  const Key& after = keys_[std::min(index + 1, keys_.size() - 1)];
  const double rise_in = key.value - before.value;
  const double rise_out = after.value - key.value;
  const bool on_plateau =
      (&before != &key && rise_in == 0.0) || (&after != &key && rise_out == 0.0);
  if (after.time == before.time || ((key.flags & clamp_flag) != 0 && on_plateau))
    return 0.0;
  const double slope = (after.value - before.value) / (after.time - before.time);
  if ((key.flags & clamp_progressive_flag) == 0)
    return slope;
  if (rise_in * rise_out <= 0.0)
    return 0.0;
  // Neither handle may reach past the neighbour's value.
  return std::copysign(
      std::min({std::abs(slope), std::abs(rise_in) / (key.in.weight * (key.time - before.time)),
                std::abs(rise_out) / (key.out.weight * (after.time - key.time))}),
      slope);
}

double Curve::interpolate_cubic(const Key& from, const Key& to, double fraction) {
  double t = fraction;
  if (from.out.weight != Tangent{}.weight || to.in.weight != Tangent{}.weight) {
    // Weighted handles bend time too: bisect for the parameter that reaches `fraction`.
    t = 0.5;
    for (int halving = 2; halving < 32; ++halving)
      t += std::ldexp(bezier(0.0, from.out.weight, 1.0 - to.in.weight, 1.0, t) < fraction ? 1 : -1,
                      -halving);
  }
  const double span = to.time - from.time;
  return bezier(from.value, from.value + from.out.slope * from.out.weight * span,
                to.value - to.in.slope * to.in.weight * span, to.value, t);
}

double Curve::at(double seconds) const {
  const auto to = std::ranges::upper_bound(keys_, seconds, {}, &Key::time);
  if (to == keys_.begin())
    return to->value;
  const Key& from = *(to - 1);
  if (to == keys_.end() || seconds == from.time)
    return from.value;
  if ((from.flags & step_flag) != 0)
    return (from.flags & step_next_flag) != 0 ? to->value : from.value;
  const double fraction = (seconds - from.time) / (to->time - from.time);
  return (from.flags & cubic_flag) != 0 ? interpolate_cubic(from, *to, fraction)
                                        : glm::mix(from.value, to->value, fraction);
}

void Curve::add_key_times(std::vector<double>& seconds) const {
  constexpr double step_duration = 0.001;
  for (std::size_t i = 0; i < keys_.size(); ++i) {
    const Key& key = keys_[i];
    seconds.push_back(key.time);
    if ((key.flags & step_flag) != 0 && i + 1 < keys_.size() && key.value != keys_[i + 1].value)
      seconds.push_back((key.flags & step_next_flag) != 0 ? key.time + step_duration
                                                          : keys_[i + 1].time - step_duration);
  }
}

} // namespace gloam::importing::fbx
