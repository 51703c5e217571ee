#pragma once

#include <internal/transform.hpp>

#include <gloam/character.hpp>

#include <cstdint>
#include <span>

// Turns a format's animation curves into glTF's linear keys.
namespace gloam::importing {

/// A step in a curve becomes a ramp of this many seconds.
inline constexpr double step_duration = 0.001;
inline constexpr double max_frames = 1e6;

/// The value of a cubic Bézier segment at `fraction` of its time. `values` are its four control
/// values; the inner two lie at the fractions `x1` and `x2`.
[[nodiscard]] double evaluate_bezier(const glm::dvec4& values, double x1, double x2,
                                     double fraction);

/// Appends the time of each frame from `start` to `end`.
void add_frame_times(double start, double end, double frame_rate, std::vector<double>& times);

/// `start`, `end` and the `times` between them, ascending, and far enough apart to differ as
/// floats.
[[nodiscard]] std::vector<double> distinct_times(std::vector<double> times, double start,
                                                 double end);

/// Each adds channels with a key for each of `times`, less the redundant ones. times[0] becomes 0.
void add_transform_channels(std::size_t node, std::span<const double> times,
                            std::span<const Transform> transforms, Clip& clip);
void add_channel(std::size_t node, Property property, std::span<const double> times,
                 std::span<const float> values, Clip& clip);

} // namespace gloam::importing
