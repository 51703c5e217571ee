#include "channel.hpp"

#include <algorithm>
#include <cmath>

namespace gloam {
namespace {

/// The numbers of one key. `part` is -1 for a cubic key's in-tangent and 1 for its out-tangent.
std::vector<double> key_numbers(const Channel& channel, std::size_t key, int part = 0) {
  const bool cubic = channel.interpolation == Interpolation::cubic;
  const std::size_t width = channel.values.size() / channel.times.size() / (cubic ? 3 : 1);
  const float* first = channel.values.data() + width * (cubic ? 3 * key + 1 + part : key);
  return {first, first + width};
}

glm::dquat unit_quaternion(const std::vector<double>& xyzw) {
  return glm::normalize(glm::dquat(xyzw[3], xyzw[0], xyzw[1], xyzw[2]));
}

std::vector<double> quaternion_numbers(const glm::dquat& rotation) {
  return {rotation.x, rotation.y, rotation.z, rotation.w};
}

std::vector<double> between_keys(const Channel& channel, std::size_t key, double time) {
  const double span = double{channel.times[key + 1]} - channel.times[key];
  const double t = (time - channel.times[key]) / span;
  std::vector<double> value = key_numbers(channel, key);
  const std::vector<double> next = key_numbers(channel, key + 1);
  if (channel.interpolation == Interpolation::cubic) {
    const std::vector<double> out_tangent = key_numbers(channel, key, 1);
    const std::vector<double> in_tangent = key_numbers(channel, key + 1, -1);
    for (std::size_t i = 0; i < value.size(); ++i)
      value[i] += t * t * (3 - 2 * t) * (next[i] - value[i]) +
                  span * t * (1 - t) * ((1 - t) * out_tangent[i] - t * in_tangent[i]);
  } else if (channel.property == Property::rotation) {
    return quaternion_numbers(glm::slerp(unit_quaternion(value), unit_quaternion(next), t));
  } else {
    for (std::size_t i = 0; i < value.size(); ++i)
      value[i] = std::lerp(value[i], next[i], t);
  }
  return value;
}

} // namespace

std::vector<double> sample_channel(const Channel& channel, double time) {
  // Compared as floats, or a step key at 0.1 would not yet be reached at the time 0.1.
  const auto passed = static_cast<std::size_t>(
      std::ranges::upper_bound(channel.times, static_cast<float>(time)) - channel.times.begin());
  const std::size_t key = std::max<std::size_t>(passed, 1) - 1;
  const bool holds = passed == 0 || passed == channel.times.size() ||
                     channel.interpolation == Interpolation::step ||
                     channel.times[key] == static_cast<float>(time);
  const std::vector<double> value =
      holds ? key_numbers(channel, key) : between_keys(channel, key, time);
  return channel.property == Property::rotation ? quaternion_numbers(unit_quaternion(value))
                                                : value;
}

} // namespace gloam
