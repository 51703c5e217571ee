#include "sampling.hpp"

#include "context.hpp"

#include <algorithm>
#include <cmath>

namespace gloam::importing {
namespace {

double bezier(const glm::dvec4& p, double t) {
  const double s = 1.0 - t;
  return s * s * s * p[0] + 3.0 * s * t * (s * p[1] + t * p[2]) + t * t * t * p[3];
}

template <typename Vector>
void append_floats(const Vector& vector, std::vector<float>& values) {
  for (int i = 0; i < Vector::length(); ++i)
    values.push_back(static_cast<float>(vector[i]));
}

} // namespace

double evaluate_bezier(const glm::dvec4& values, double x1, double x2, double fraction) {
  if (x1 == 1.0 / 3.0 && x2 == 1.0 - 1.0 / 3.0)
    return bezier(values, fraction);
  // Time is a cubic too: bisect for the parameter at which it reaches `fraction`.
  double t = 0.5;
  for (int halving = 2; halving < 32; ++halving)
    t += std::ldexp(bezier({0.0, x1, x2, 1.0}, t) < fraction ? 1 : -1, -halving);
  return bezier(values, t);
}

void add_frame_times(double start, double end, double frame_rate, std::vector<double>& times) {
  const double first_frame = std::ceil(start * frame_rate);
  const double frames = end * frame_rate - first_frame;
  if (!(frames < max_frames))
    fail(ErrorKind::limit, "a clip is longer than the limit of {} frames", max_frames);
  for (int frame = 0; frame <= frames; ++frame)
    times.push_back((first_frame + frame) / frame_rate);
}

std::vector<double> distinct_times(std::vector<double> times, double start, double end) {
  times.push_back(end);
  std::ranges::sort(times);
  // Exporters round a frame's time in their own ways.
  std::vector distinct{start};
  for (const double time : times)
    if (time <= end && time - distinct.back() > std::max(1e-4, (time - start) * 1e-6))
      distinct.push_back(time);
  return distinct;
}

void add_transform_channels(std::size_t node, std::span<const double> times,
                            std::span<const Transform> transforms, Clip& clip) {
  std::vector<float> translations;
  std::vector<float> rotations;
  std::vector<float> scales;
  glm::dquat last{1.0, 0.0, 0.0, 0.0};
  for (const auto& [translation, rotation, scale] : transforms) {
    last = glm::dot(last, rotation) < 0.0 ? -rotation : rotation;
    append_floats(translation, translations);
    append_floats(glm::dvec4(last.x, last.y, last.z, last.w), rotations);
    append_floats(scale, scales);
  }
  add_channel(node, Property::translation, times, translations, clip);
  add_channel(node, Property::rotation, times, rotations, clip);
  add_channel(node, Property::scale, times, scales, clip);
}

void add_channel(std::size_t node, Property property, std::span<const double> times,
                 std::span<const float> values, Clip& clip) {
  const std::size_t width = values.size() / times.size();
  const auto key = [&](std::size_t i) { return values.subspan(i * width, width); };
  Channel channel{.node = node, .property = property};
  for (std::size_t i = 0; i < times.size(); ++i)
    if (i == 0 || i + 1 == times.size() || !std::ranges::equal(key(i - 1), key(i)) ||
        !std::ranges::equal(key(i), key(i + 1))) {
      channel.times.push_back(static_cast<float>(times[i] - times[0]));
      std::ranges::copy(key(i), std::back_inserter(channel.values));
    }
  clip.channels.push_back(std::move(channel));
}

} // namespace gloam::importing
