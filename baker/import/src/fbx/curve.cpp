#include "fbx/curve.hpp"

#include "context.hpp"
#include "sampling.hpp"

#include <glm/common.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

namespace gloam::importing::fbx {
namespace {

// The flags of a key, which govern the segment after it (FbxAnimCurveDef in the FBX SDK).
constexpr std::uint32_t step_flag = 0x2;
constexpr std::uint32_t cubic_flag = 0x8;
constexpr std::uint32_t step_next_flag = 0x100;
constexpr std::uint32_t tcb_flag = 0x200;
constexpr std::uint32_t user_tangent_flag = 0x400;
constexpr std::uint32_t clamp_flag = 0x1000;
constexpr std::uint32_t time_independent_flag = 0x2000;
constexpr std::uint32_t clamp_progressive_flag = 0x4000;
constexpr std::uint32_t weighted_out_flag = 0x1000000;
constexpr std::uint32_t weighted_next_in_flag = 0x2000000;

/// The low 32 bits of a whole number, signed or not.
std::uint32_t low_bits(double number) {
  return std::abs(number) < 0x1p32 ? static_cast<std::uint32_t>(static_cast<std::int64_t>(number))
                                   : 0;
}

} // namespace

Curve::Curve(const Record& record, const CurveEncoding& encoding) {
  const std::vector<double>& times = record["KeyTime"].array;
  const std::vector<double>& values = record["KeyValueFloat"].array;
  if (times.size() != values.size() || !std::ranges::is_sorted(times) ||
      !std::ranges::all_of(times, [](double time) { return std::abs(time) <= 0x1p63; }))
    fail(ErrorKind::malformed, "an animation curve has damaged keys; export the file again");
  for (std::size_t i = 0; i < times.size(); ++i)
    keys_.push_back({.time = times[i] / encoding.ticks_per_second, .value = values[i]});
  read_attributes(record, encoding.is_text);
  if (last_time() > first_time()) {
    before_ = read_extrapolation(record["Pre-Extrapolation"]);
    after_ = read_extrapolation(record["Post-Extrapolation"]);
  }
}

Curve::Extrapolation Curve::read_extrapolation(const Record& record) {
  const Record& type = record["Type"];
  const char mode = type.text().empty() ? static_cast<char>(type.integer()) : type.text()[0];
  const Record& repetition = record["Repetition"];
  const bool is_endless = repetition.values.empty() || repetition.number() < 0.0;
  if (std::string_view("KRMA").find(mode) == std::string_view::npos ||
      (mode != 'K' && !is_endless && !(repetition.number() >= 1.0)))
    return {};
  return {mode, is_endless ? std::numeric_limits<double>::infinity() : repetition.number()};
}

/// Runs of keys share flags and four numbers: the slope out, the next key's slope in, and both
/// weights packed as 16-bit counts of 1/9999. A TCB key has tension, continuity and bias there,
/// and an automatic one its bias.
void Curve::read_attributes(const Record& record, bool is_text) {
  const std::vector<double>& flags = record["KeyAttrFlags"].array;
  const std::vector<double>& data = record["KeyAttrDataFloat"].array;
  const std::vector<double>& run_lengths = record["KeyAttrRefCount"].array;
  const bool as_integers =
      is_text && std::ranges::all_of(data, [](double x) { return x == std::floor(x); });

  std::size_t index = 0;
  for (std::size_t run = 0; run < std::min({flags.size(), run_lengths.size(), data.size() / 4});
       ++run) {
    const auto bits = [&](std::size_t i) {
      return as_integers ? low_bits(data[4 * run + i])
                         : std::bit_cast<std::uint32_t>(static_cast<float>(data[4 * run + i]));
    };
    const auto number = [&](std::size_t i) -> double { return std::bit_cast<float>(bits(i)); };
    const std::uint32_t run_flags = low_bits(flags[run]);
    const std::uint32_t kind = run_flags & (cubic_flag | tcb_flag | user_tangent_flag);
    const bool is_tcb = (kind & ~user_tangent_flag) == (cubic_flag | tcb_flag);
    Tangent out{.slope = number(0)};
    Tangent next_in{.slope = is_tcb ? 0.0 : number(1)};
    if ((run_flags & weighted_out_flag) != 0)
      out.weight = (bits(2) & 0xFFFFU) / 9999.0;
    if ((run_flags & weighted_next_in_flag) != 0)
      next_in.weight = (bits(2) >> 16U) / 9999.0;
    for (std::uint32_t i = low_bits(run_lengths[run]); i > 0 && index < keys_.size(); --i) {
      Key& key = keys_[index];
      key.flags = run_flags;
      key.out = out;
      if (is_tcb) {
        set_tcb_slopes(index, number(0), number(1), number(2));
      } else if (kind == cubic_flag) {
        key.in.slope = automatic_slope(index, -key.in.slope / 100.0);
        key.out.slope = automatic_slope(index, key.out.slope / 100.0);
      }
      if (++index < keys_.size())
        keys_[index].in = next_in;
    }
  }
}

/// From key `segment` to the next. Zero where there is no such segment, as before the first key.
double Curve::chord_slope(std::size_t segment) const {
  if (segment >= keys_.size() - 1 || keys_[segment + 1].time == keys_[segment].time)
    return 0.0;
  return (keys_[segment + 1].value - keys_[segment].value) /
         (keys_[segment + 1].time - keys_[segment].time);
}

/// Kochanek and Bartels, "Interpolating Splines with Local Tension, Continuity, and Bias Control".
void Curve::set_tcb_slopes(std::size_t index, double tension, double continuity, double bias) {
  const double share = (1.0 - tension) / (index == 0 || index + 1 == keys_.size() ? 1.0 : 2.0);
  const double left = share * (1.0 + bias) * chord_slope(index - 1);
  const double right = share * (1.0 - bias) * chord_slope(index);
  keys_[index].in.slope = (1.0 - continuity) * left + (1.0 + continuity) * right;
  keys_[index].out.slope = (1.0 + continuity) * left + (1.0 - continuity) * right;
}

/// The slope from the key before to the key after (Catmull-Rom), adjusted as the flags ask.
double Curve::automatic_slope(std::size_t index, double bias) const {
  const Key& key = keys_[index];
  const Key& before = keys_[index > 0 ? index - 1 : 0];
  const Key& after = keys_[std::min(index + 1, keys_.size() - 1)];
  const double rise_in = key.value - before.value;
  const double rise_out = after.value - key.value;
  const bool on_plateau =
      (&before != &key && rise_in == 0.0) || (&after != &key && rise_out == 0.0);
  if (after.time == before.time || ((key.flags & clamp_flag) != 0 && on_plateau))
    return 0.0;
  double slope = (after.value - before.value) / (after.time - before.time);
  if ((key.flags & time_independent_flag) == 0 && before.time < key.time && key.time < after.time) {
    // Averaged with the slope of the parabola through the three keys; the bias leans to one chord.
    const double left = chord_slope(index - 1);
    const double right = chord_slope(index);
    const double fraction = (key.time - before.time) / (after.time - before.time);
    slope = glm::mix((slope + glm::mix(left, right, fraction)) / 2.0, bias > 0.0 ? right : left,
                     std::abs(bias));
  }
  if ((key.flags & clamp_progressive_flag) == 0)
    return slope;
  if (rise_in * rise_out <= 0.0)
    return 0.0;
  // Neither tangent may reach past the neighbour's value.
  return std::copysign(
      std::min({std::abs(slope), std::abs(rise_in) / (key.in.weight * (key.time - before.time)),
                std::abs(rise_out) / (key.out.weight * (after.time - key.time))}),
      slope);
}

double Curve::interpolate(double seconds) const {
  const auto to = std::ranges::upper_bound(keys_, seconds, {}, &Key::time);
  if (to == keys_.begin())
    return to->value;
  const Key& from = *(to - 1);
  if (to == keys_.end() || seconds == from.time)
    return from.value;
  if ((from.flags & step_flag) != 0)
    return (from.flags & step_next_flag) != 0 ? to->value : from.value;
  const double span = to->time - from.time;
  const double fraction = (seconds - from.time) / span;
  if ((from.flags & cubic_flag) == 0)
    return glm::mix(from.value, to->value, fraction);
  return evaluate_bezier({from.value, from.value + from.out.slope * from.out.weight * span,
                          to->value - to->in.slope * to->in.weight * span, to->value},
                         from.out.weight, 1.0 - to->in.weight, fraction);
}

double Curve::extrapolate(double seconds) const {
  const bool is_before = seconds < first_time();
  const auto [mode, max_cycles] = is_before ? before_ : after_;
  const Key& near = is_before ? keys_.front() : keys_.back();
  const Key& far = is_before ? keys_.back() : keys_.front();
  if (mode == 'C')
    return near.value;
  if (mode == 'K') {
    const std::size_t segment = is_before ? 0 : keys_.size() - 2;
    const std::uint32_t flags = keys_[segment].flags;
    const double slope =
        (flags & cubic_flag) != 0 ? (is_before ? near.out : near.in).slope : chord_slope(segment);
    return near.value + ((flags & step_flag) != 0 ? 0.0 : slope * (seconds - near.time));
  }
  // A time that is a whole number of periods, but for rounding, begins a cycle.
  const double periods = (seconds - near.time) / (near.time - far.time);
  const double cycle = std::min(std::floor(periods + 1e-9), max_cycles - 1.0);
  const double fraction = std::clamp(periods - cycle, 0.0, 1.0);
  const bool is_mirrored = mode == 'M' && std::fmod(cycle, 2.0) == 0.0;
  const double value =
      interpolate(glm::mix(far.time, near.time, is_mirrored ? 1.0 - fraction : fraction));
  return mode == 'A' ? value + (cycle + 1.0) * (near.value - far.value) : value;
}

double Curve::at(double seconds) const {
  constexpr double rounding = 1e-9;
  return seconds < first_time() - rounding || seconds > last_time() + rounding
             ? extrapolate(seconds)
             : interpolate(seconds);
}

void Curve::add_key_times(double start, double end, std::vector<double>& seconds) const {
  std::vector<double> own;
  for (std::size_t i = 0; i < keys_.size(); ++i) {
    const Key& key = keys_[i];
    own.push_back(key.time);
    if ((key.flags & step_flag) != 0 && i + 1 < keys_.size() && key.value != keys_[i + 1].value)
      own.push_back((key.flags & step_next_flag) != 0 ? key.time + step_duration
                                                      : keys_[i + 1].time - step_duration);
  }
  seconds.insert(seconds.end(), own.begin(), own.end());

  const double period = last_time() - first_time();
  for (const int direction : {-1, 1}) {
    const auto [mode, max_cycles] = direction < 0 ? before_ : after_;
    if (mode == 'C' || mode == 'K')
      continue;
    const double reach = direction < 0 ? first_time() - start : end - last_time();
    const double cycles = std::min(std::ceil(reach / period), max_cycles);
    if (cycles * static_cast<double>(own.size()) > max_frames)
      fail(ErrorKind::limit, "a curve repeats to more than the limit of {} keys", max_frames);
    for (int cycle = 1; cycle <= cycles; ++cycle) {
      const double shift = direction * cycle * period;
      const bool is_mirrored = mode == 'M' && cycle % 2 == 1;
      for (const double time : own)
        seconds.push_back(shift + (is_mirrored ? first_time() + last_time() - time : time));
      if (mode == 'R' && keys_.front().value != keys_.back().value)
        seconds.insert(seconds.end(),
                       {first_time() + shift + step_duration, last_time() + shift - step_duration});
    }
  }
}

} // namespace gloam::importing::fbx
