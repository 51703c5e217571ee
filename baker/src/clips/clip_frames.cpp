// A clip is traced coarse to fine. A few frames start from the base pose. Each of the others lies
// midway between two that are known, and retraces little more than the rays on which those differ.
#include "clips/clip_frames.hpp"

#include "hash.hpp"
#include "rays/probing_rule.hpp"

#include <internal/blend.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

namespace gloam {
namespace {

constexpr double first_interval = 1.0 / 15; ///< Seconds.
constexpr double longest_clip = 3600.0;
/// An interval is bisected while the RMS interpolation error at its midpoint exceeds this. The
/// midpoint then becomes a frame too, so the remaining error is well below it.
constexpr float bisection_error = 0.005F;
/// One frame in so many of the first grid starts from the base pose.
constexpr std::size_t frames_per_key = 4;
/// A ray that changes and changes back between two frames is found from seed rays. Their share of
/// all rays is this times the seconds between the frames.
constexpr double seed_share_a_second = 0.5;
/// Without probing, frames start from the base pose down to this level of bisection.
constexpr int last_exact_level = 2;
/// Bounds the frames whose rays are held at once.
constexpr std::size_t frames_per_wave = 64;

struct Frame {
  float time = 0.0F;
  const FrameValues* residual = nullptr;
  TracedFrame traced{};
};

/// A time span whose midpoint is to be traced.
struct Interval {
  std::shared_ptr<const Frame> before;
  std::shared_ptr<const Frame> after;
  std::span<const float> inner_times{}; ///< Those of the first grid.
  int level = 0; ///< Of bisection, from 1 between two neighbours in the first grid.

  [[nodiscard]] float middle() const {
    return inner_times.empty() ? std::midpoint(before->time, after->time)
                               : inner_times[inner_times.size() / 2];
  }
};

float interpolation_error(const Frame& before, const Frame& middle, const Frame& after) {
  const float fraction = (middle.time - before.time) / (after.time - before.time);
  const FrameValues& truth = *middle.residual;
  double squares = 0.0;
  for (std::size_t vertex = 0; vertex < truth.size(); ++vertex) {
    const float start = (*before.residual)[vertex];
    const float error = start + fraction * ((*after.residual)[vertex] - start) - truth[vertex];
    squares += error * error;
  }
  return static_cast<float>(std::sqrt(squares / truth.size()));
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

/// The point fit refines to 1920 Hz, because vertex values can jump. The area fit is smoother, and
/// solves a system for each frame, so it stops at 120 Hz.
int max_bisections(const BakeSettings& settings) {
  return settings.fit == Fit::point ? 7 : 3;
}

class ClipTracer {
public:
  ClipTracer(const Character& character, const Occlusion& occlusion, const Clip& clip,
             PoseTracer& tracer, const Progress& progress)
      : character_(character), occlusion_(occlusion), clip_(clip), tracer_(tracer),
        progress_(progress), grid_(first_times(clip)),
        probes_(default_reuse(*occlusion.settings, tracer.welded_count()) == Reuse::probing) {}

  ClipFrames run() && {
    std::vector<std::size_t> keys;
    for (std::size_t index = 0; index + 1 < grid_.size(); index += frames_per_key)
      keys.push_back(index);
    keys.push_back(grid_.size() - 1);
    std::shared_ptr<const Frame> previous;
    for (std::size_t first = 0; first < keys.size(); first += frames_per_wave) {
      std::vector<float> times;
      for (std::size_t key = first; key < std::min(first + frames_per_wave, keys.size()); ++key)
        times.push_back(grid_[keys[key]]);
      std::size_t key = first;
      for (const auto& frame : trace(times, {})) {
        if (previous)
          push({previous, frame,
                std::span(grid_).subspan(keys[key - 1] + 1, keys[key] - keys[key - 1] - 1)});
        previous = frame;
        ++key;
      }
      while (!pending_.empty())
        bisect();
    }
    ClipFrames frames;
    for (auto& [time, residual] : residuals_) {
      frames.times.push_back(time);
      frames.values.push_back(std::move(residual));
    }
    return frames;
  }

private:
  void push(Interval interval) {
    interval.level += interval.inner_times.empty() ? 1 : 0;
    const float middle = interval.middle();
    if (interval.level <= max_bisections(*occlusion_.settings) && interval.before->time < middle &&
        middle < interval.after->time)
      pending_.push_back(std::move(interval));
  }

  /// Takes the newest intervals first, so that few frames wait with their rays.
  void bisect() {
    const auto first = pending_.end() - std::min(pending_.size(), frames_per_wave);
    const std::vector<Interval> wave(first, pending_.end());
    pending_.erase(first, pending_.end());
    std::vector<float> times(wave.size());
    std::ranges::transform(wave, times.begin(), &Interval::middle);
    const auto middles = trace(times, wave);
    for (std::size_t index = 0; index < wave.size(); ++index) {
      const auto& [before, after, inner, level] = wave[index];
      if (inner.empty() && interpolation_error(*before, *middles[index], *after) <= bisection_error)
        continue;
      push({before, middles[index], inner.first(inner.size() / 2), level});
      push({middles[index], after, inner.empty() ? inner : inner.subspan(inner.size() / 2 + 1),
            level});
    }
  }

  [[nodiscard]] FrameRequest request_for(float time, const Interval* interval) const {
    FrameRequest request{make_pose(character_, {.clip = clip_.name, .time = time})};
    // In the area fit one missed ray decides whether a sample is buried, and so moves its vertices
    // far.
    if (interval == nullptr || occlusion_.settings->fit != Fit::point ||
        (!probes_ && interval->level <= last_exact_level))
      return request;
    const double share = seed_share_a_second * (interval->after->time - interval->before->time);
    request.before = &interval->before->traced;
    request.after = &interval->after->traced;
    request.seed_spacing = static_cast<std::uint32_t>(std::clamp(1.0 / share, 1.0, 1e6));
    request.seed = scramble(std::bit_cast<std::uint32_t>(time));
    return request;
  }

  /// `intervals` is empty, or holds the one round each time.
  std::vector<std::shared_ptr<const Frame>> trace(std::span<const float> times,
                                                  std::span<const Interval> intervals) {
    std::vector<FrameRequest> requests;
    std::vector<FrameValues*> residuals;
    for (std::size_t index = 0; index < times.size(); ++index) {
      requests.push_back(
          request_for(times[index], intervals.empty() ? nullptr : &intervals[index]));
      residuals.push_back(&residuals_[times[index]]);
    }
    std::vector<std::shared_ptr<const Frame>> frames(times.size());
    const auto take = [&](std::size_t index, TracedFrame traced) {
      std::vector<float> values = changed_values(tracer_, std::exchange(traced.change, {}));
      const std::vector<float> blended =
          unclamped_occlusion(character_, occlusion_, requests[index].pose, {.clips = false});
      std::ranges::transform(values, blended, values.begin(), std::minus());
      *residuals[index] = FrameValues(values);
      frames[index] =
          std::make_shared<Frame>(Frame{times[index], residuals[index], std::move(traced)});
    };
    // The number of frames is not known in advance. This many are usual.
    const double usual = 8.0 * grid_.size();
    const auto share_at = [&](double done) { return 1.0 - std::exp(-2 * done / usual); };
    tracer_.trace_frames(requests, take,
                         part_of(progress_, share_at(residuals_.size() - times.size()),
                                 share_at(residuals_.size())));
    return frames;
  }

  const Character& character_;
  const Occlusion& occlusion_;
  const Clip& clip_;
  PoseTracer& tracer_;
  const Progress& progress_;
  std::vector<float> grid_;
  bool probes_;
  std::map<float, FrameValues> residuals_;
  std::vector<Interval> pending_;
};

} // namespace

FrameValues::FrameValues(std::span<const float> values) : steps_(values.size()) {
  std::ranges::transform(values, steps_.begin(), [](float value) {
    const float steps = std::clamp(value / step, -32767.0F, 32767.0F);
    return static_cast<std::int16_t>(steps + (steps < 0.0F ? -0.5F : 0.5F));
  });
}

ClipFrames trace_clip_frames(const Character& character, const Occlusion& occlusion,
                             const Clip& clip, PoseTracer& tracer, const Progress& progress) {
  return ClipTracer(character, occlusion, clip, tracer, progress).run();
}

} // namespace gloam
