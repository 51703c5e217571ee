// Each vertex keeps the few keys that its own curve needs (Douglas and Peucker, 1973), judged by
// the squared error over time. The same limit for every line spends keys where they save the most.
#include "poses/clip_frames.hpp"
#include "poses/corrections.hpp"

#include <algorithm>
#include <cmath>

namespace gloam {
namespace {

constexpr double thinning_error = 0.004; ///< RMS over the scene and the clip.

/// One vertex's values at each time of a clip.
struct Curve {
  std::span<const float> times{};
  std::vector<float> values{};
};

Curve curve_of(const ClipFrames& frames, std::size_t vertex) {
  Curve curve{frames.times, std::vector<float>(frames.times.size())};
  for (std::size_t frame = 0; frame < frames.values.size(); ++frame)
    curve.values[frame] = frames.values[frame][vertex];
  return curve;
}

struct Miss {
  double error = 0.0;      ///< The integral of its square.
  std::uint32_t worst = 0; ///< Where it is largest.
};

/// How a straight line between two keys misses a curve.
Miss miss_of(const Curve& curve, const ClipKey& from, const ClipKey& to) {
  const double start = curve.times[from.time];
  const double slope = (to.value - from.value) / (curve.times[to.time] - start);
  Miss miss{.worst = from.time + 1};
  double largest = 0.0;
  double last = curve.values[from.time] - from.value;
  for (std::uint32_t time = from.time + 1; time <= to.time; ++time) {
    const double off = curve.values[time] - from.value - slope * (curve.times[time] - start);
    miss.error +=
        (curve.times[time] - curve.times[time - 1]) * (last * last + last * off + off * off) / 3;
    if (std::abs(off) > largest && time < to.time) {
      largest = std::abs(off);
      miss.worst = time;
    }
    last = off;
  }
  return miss;
}

/// Keys between which no line misses by more than `limit`; none, if 0 is nearly as good.
/// Adds what they miss to `error`.
std::vector<ClipKey> thin_curve(const Curve& curve, double limit, double& error) {
  const auto end = static_cast<std::uint32_t>(curve.values.size() - 1);
  if (const double all = miss_of(curve, {0}, {end}).error; all <= 2.0 * limit) {
    error += all;
    return {};
  }
  std::vector<ClipKey> keys{{0, curve.values[0]}};
  for (std::vector<ClipKey> ahead{{end, curve.values[end]}}; !ahead.empty();) {
    const Miss miss = miss_of(curve, keys.back(), ahead.back());
    if (miss.error > limit && miss.worst < ahead.back().time) {
      ahead.push_back({miss.worst, curve.values[miss.worst]});
    } else {
      error += miss.error;
      keys.push_back(ahead.back());
      ahead.pop_back();
    }
  }
  return keys;
}

/// About the loosest limit that keeps within `thinning_error`, from some thousands of vertices.
double choose_limit(const ClipFrames& frames) {
  const std::size_t vertices = frames.values[0].size();
  std::vector<Curve> curves;
  for (std::size_t vertex = 0; vertex < vertices; vertex += vertices / 4096 + 1)
    curves.push_back(curve_of(frames, vertex));
  const double allowed = thinning_error * thinning_error * frames.times.back();
  for (double limit = 4.0 * allowed;; limit *= 0.7) {
    double error = 0.0;
    for (const Curve& curve : curves)
      thin_curve(curve, limit, error);
    if (error <= allowed * curves.size())
      return limit;
  }
}

void drop_unused_times(ClipCorrection& clip) {
  std::vector<std::uint32_t> places(clip.times.size());
  places.front() = places.back() = 1;
  for (const std::vector<ClipKey>& keys : clip.keys)
    for (const ClipKey& key : keys)
      places[key.time] = 1;
  std::uint32_t kept = 0;
  for (std::size_t time = 0; time < places.size(); ++time) {
    if (places[time] != 0) {
      clip.times[kept] = clip.times[time];
      places[time] = kept++;
    }
  }
  clip.times.resize(kept);
  for (std::vector<ClipKey>& keys : clip.keys)
    for (ClipKey& key : keys)
      key.time = places[key.time];
}

} // namespace

ClipCorrection bake_clip(const Character& character, const Occlusion& occlusion, std::size_t clip,
                         const ClipTracers& tracers, const Progress& progress) {
  const ClipFrames frames =
      trace_clip_frames(character, occlusion, character.clips[clip], tracers, progress);
  const double limit = choose_limit(frames);
  ClipCorrection correction{clip, frames.times};
  double error = 0.0;
  for (std::uint32_t vertex = 0; vertex < frames.values[0].size(); ++vertex) {
    if (auto keys = thin_curve(curve_of(frames, vertex), limit, error); !keys.empty()) {
      correction.vertices.push_back(vertex);
      correction.keys.push_back(std::move(keys));
    }
  }
  drop_unused_times(correction);
  return correction;
}

} // namespace gloam
