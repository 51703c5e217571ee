#pragma once

#include <baker/pose_tracer.hpp>

namespace gloam {

/// A value for every vertex in one frame, in 16-bit fixed point because thousands are kept.
class FrameValues {
public:
  FrameValues() = default;
  explicit FrameValues(std::span<const float> values);

  [[nodiscard]] float operator[](std::size_t vertex) const { return steps_[vertex] * step; }
  [[nodiscard]] std::size_t size() const { return steps_.size(); }

private:
  static constexpr float step = 1.0F / 4096;
  std::vector<std::int16_t> steps_;
};

/// A bake's residual at two or more times of a clip: the true occlusion minus the unclamped blend.
struct ClipFrames {
  std::vector<float> times{};
  std::vector<FrameValues> values{};
};

/// Samples a clip adaptively, with more frames where the occlusion changes fast.
[[nodiscard]] ClipFrames trace_clip_frames(const Character& character, const Occlusion& occlusion,
                                           const Clip& clip, PoseTracer& tracer,
                                           const Progress& progress);

} // namespace gloam
