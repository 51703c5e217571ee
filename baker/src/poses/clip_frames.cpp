#include "poses/clip_frames.hpp"

#include <internal/blend.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace gloam {
namespace {

constexpr double first_interval = 1.0 / 15; ///< Seconds.
constexpr double longest_clip = 3600.0;
/// An interval is bisected while the RMS interpolation error at its midpoint exceeds this. The
/// midpoint then becomes a frame too, so the remaining error is well below it.
constexpr float bisection_error = 0.005F;
/// Beyond this level of bisection, a low-sample pass selects the vertices to trace with all rays.
constexpr int last_full_level = 2;
/// It selects a vertex that differs by more than this between the two adjacent frames,
constexpr float fast_change = 0.04F;
/// or whose low-sample value is further than this (two rays of 16) from their mean.
constexpr float large_deviation = 0.125F;

using Frames = std::map<float, Sample>;
using Frame = Frames::value_type;

float interpolation_error(const Frame& before, const Frame& middle, const Frame& after) {
  const float fraction = (middle.first - before.first) / (after.first - before.first);
  double squares = 0.0;
  for (std::size_t vertex = 0; vertex < middle.second.size(); ++vertex) {
    const float start = before.second[vertex];
    const float error = start + fraction * (after.second[vertex] - start) - middle.second[vertex];
    squares += error * error;
  }
  return static_cast<float>(std::sqrt(squares / middle.second.size()));
}

/// A uniform grid of times, plus both sides of each discontinuity of a step channel.
std::vector<float> first_times(const Clip& clip) {
  const double duration = std::max(duration_of(clip), first_interval);
  if (duration > longest_clip)
    throw Error(ErrorKind::limit,
                fmt::format("clip {} lasts {:.0f} s, and at most {} s can be baked; cut it up",
                            clip.name, duration, longest_clip));
  std::vector<float> times{0.0F};
  const auto intervals = static_cast<std::size_t>(std::ceil(duration / first_interval));
  for (std::size_t index = 1; index <= intervals; ++index)
    times.push_back(static_cast<float>(duration * index / intervals));
  for (const Channel& channel : clip.channels) {
    if (channel.interpolation != Interpolation::step)
      continue;
    const std::size_t width = channel.values.size() / channel.times.size();
    for (std::size_t key = 1; key < channel.times.size(); ++key) {
      const auto value = channel.values.begin() + key * width;
      if (!std::equal(value - width, value, value))
        times.insert(times.end(), {std::nextafter(channel.times[key], 0.0F), channel.times[key]});
    }
  }
  std::ranges::sort(times);
  times.erase(std::unique(times.begin(), times.end()), times.end());
  return times;
}

/// The point fit refines to 1920 Hz, because vertex values can jump. The area fit is smoother and
/// cannot trace a subset of the vertices, so it stops at 120 Hz.
int max_bisections(const BakeSettings& settings) {
  return settings.fit == Fit::point ? 7 : 3;
}

void add_middle(float before, float after, std::vector<float>& times) {
  if (const float middle = std::midpoint(before, after); before < middle && middle < after)
    times.push_back(middle);
}

/// The midpoints of both halves of each interval whose own midpoint was interpolated badly.
std::vector<float> next_middles(const Frames& frames, const std::vector<float>& middles) {
  std::vector<float> next;
  for (const float time : middles) {
    const auto middle = frames.find(time);
    if (interpolation_error(*std::prev(middle), *middle, *std::next(middle)) > bisection_error) {
      add_middle(std::prev(middle)->first, time, next);
      add_middle(time, std::next(middle)->first, next);
    }
  }
  return next;
}

/// Takes the low-sample `values` midway between two frames, and returns the vertices that need all
/// rays. Replaces `values` with the mean of the two frames.
std::vector<std::uint32_t> interpolate_slow_vertices(const Frames& frames, float time,
                                                     std::vector<float>& values) {
  const Sample& after = frames.upper_bound(time)->second;
  const Sample& before = std::prev(frames.upper_bound(time))->second;
  std::vector<std::uint32_t> uncertain;
  for (std::uint32_t vertex = 0; vertex < values.size(); ++vertex) {
    const float mean = (before[vertex] + after[vertex]) / 2;
    if (std::abs(after[vertex] - before[vertex]) > fast_change ||
        std::abs(values[vertex] - mean) > large_deviation)
      uncertain.push_back(vertex);
    values[vertex] = mean;
  }
  return uncertain;
}

} // namespace

ClipFrames trace_clip_frames(const Character& character, const Occlusion& occlusion,
                             const Clip& clip, const ClipTracers& tracers,
                             const Progress& progress) {
  Frames frames;
  const auto trace = [&](const std::vector<float>& times, int level) {
    const auto pose_at = [&](std::size_t index) {
      return make_pose(character, {.clip = clip.name, .time = times[index]});
    };
    const auto take = [&](std::size_t index, std::vector<float> values) {
      const Pose pose = pose_at(index);
      const std::vector<float> blended =
          unclamped_occlusion(character, occlusion, pose, {.clips = false});
      std::ranges::transform(values, blended, values.begin(), std::minus());
      if (level > last_full_level) {
        const auto uncertain = interpolate_slow_vertices(frames, times[index], values);
        const std::vector<float> traced =
            changed_values(tracers.full, tracers.full.trace_vertices(pose, uncertain));
        for (const std::uint32_t vertex : uncertain)
          values[vertex] = traced[vertex] - blended[vertex];
      }
      frames.emplace(times[index], values);
    };
    // The number of levels is not known in advance, so each takes 30% of the remaining progress.
    trace_each(level > last_full_level ? tracers.low_sample : tracers.full, times.size(), pose_at,
               part_of(progress, 1.0 - std::pow(0.7, level), 1.0 - std::pow(0.7, level + 1)), take);
  };
  const std::vector<float> times = first_times(clip);
  trace(times, 0);
  std::vector<float> middles;
  for (std::size_t index = 1; index < times.size(); ++index)
    add_middle(times[index - 1], times[index], middles);
  for (int level = 1; level <= max_bisections(*occlusion.settings); ++level) {
    trace(middles, level);
    middles = next_middles(frames, middles);
  }
  ClipFrames traced;
  for (auto& [time, values] : frames) {
    traced.times.push_back(time);
    traced.values.push_back(std::move(values));
  }
  return traced;
}

} // namespace gloam
