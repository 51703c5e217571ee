// Keyframe reduction of a clip's residual, per vertex. All vertices share one error limit per cut,
// which puts the keys where they reduce the error most.
#include "clips/clips.hpp"
#include "clips/clip_frames.hpp"
#include "parallel.hpp"

#include <baker/key_reduction.hpp>

#include <algorithm>

namespace gloam {
namespace {

/// The RMS error allowed over all vertices and the whole clip, before the keys are refitted.
constexpr double reduction_error = 0.0043;

Curve curve_of(const ClipFrames& frames, std::size_t vertex) {
  std::vector<float> values(frames.times.size());
  for (std::size_t frame = 0; frame < values.size(); ++frame)
    values[frame] = frames.values[frame][vertex];
  return {frames.times, std::move(values)};
}

/// Estimates the largest limit that stays within `reduction_error`, from about 1000 vertices.
double choose_limit(const ClipFrames& frames) {
  const std::size_t vertices = frames.values[0].size();
  const double allowed = reduction_error * reduction_error * frames.times.back();
  const std::size_t stride = vertices / 1024 + 1;
  std::vector<std::vector<Curve::Cut>> of_vertices((vertices + stride - 1) / stride);
  tbb::parallel_for(std::size_t{0}, of_vertices.size(), [&](std::size_t index) {
    of_vertices[index] = curve_of(frames, index * stride).cuts();
  });
  double left = allowed * of_vertices.size();
  std::vector<Curve::Cut> cuts;
  for (const std::vector<Curve::Cut>& own : of_vertices)
    std::ranges::copy_if(own, std::back_inserter(cuts), [](auto& cut) { return cut.limit > 0.0; });
  std::ranges::stable_sort(cuts, {}, &Curve::Cut::limit);
  for (const Curve::Cut& cut : cuts)
    if (left -= cut.error; left < 0.0)
      return std::min(0.999 * cut.limit, allowed);
  return allowed;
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
                         PoseTracer& tracer, const Progress& progress) {
  const ClipFrames frames =
      trace_clip_frames(character, occlusion, character.clips[clip], tracer, progress);
  const double limit = choose_limit(frames);
  ClipCorrection correction{clip, frames.times};
  std::vector<std::vector<ClipKey>> keys(frames.values[0].size());
  tbb::parallel_for(std::size_t{0}, keys.size(), [&](std::size_t vertex) {
    keys[vertex] = curve_of(frames, vertex).reduced(limit);
  });
  for (std::uint32_t vertex = 0; vertex < keys.size(); ++vertex) {
    if (!keys[vertex].empty()) {
      correction.vertices.push_back(vertex);
      correction.keys.push_back(std::move(keys[vertex]));
    }
  }
  drop_unused_times(correction);
  return correction;
}

} // namespace gloam
