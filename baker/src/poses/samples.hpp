#pragma once

#include <baker/pose_tracer.hpp>

#include <cstdint>
#include <span>
#include <vector>

namespace gloam {

/// A value for every vertex in one pose, in 16-bit fixed point because thousands are kept.
class Sample {
public:
  Sample() = default;
  explicit Sample(std::span<const float> values);

  [[nodiscard]] float operator[](std::size_t vertex) const { return steps_[vertex] * step; }
  [[nodiscard]] std::size_t size() const { return steps_.size(); }

private:
  static constexpr float step = 1.0F / 4096;
  std::vector<std::int16_t> steps_;
};

/// Settings with a sixteenth of the rays, enough to detect contacts, and a different seed for each
/// `round`.
[[nodiscard]] BakeSettings low_sample_settings(BakeSettings settings, std::size_t round);

/// Traces poses in batches, and passes the values of each to `take` in order.
void trace_each(PoseTracer& tracer, std::size_t count,
                const std::function<Pose(std::size_t)>& pose_at, const Progress& progress,
                const std::function<void(std::size_t, std::vector<float>)>& take);

/// Adds the passes and rays of `work` to the context's statistics, if it has any.
void add_work(const BakeStatistics& work, const BakeContext& context);

} // namespace gloam
