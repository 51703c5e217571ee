#pragma once

#include "fbx/records.hpp"

#include <vector>

namespace gloam::importing::fbx {

/// How a file encodes its curves.
struct CurveEncoding {
  double ticks_per_second = 0.0;
  bool is_text = false; ///< Text files write a key's slopes as the integers that have their bits.
};

/// One animated number: keys joined by steps, lines or Bézier segments, and extrapolated.
class Curve {
public:
  /// `record` must have a key.
  Curve(const Record& record, const CurveEncoding& encoding);

  [[nodiscard]] double at(double seconds) const;

  [[nodiscard]] double first_time() const { return keys_.front().time; }
  [[nodiscard]] double last_time() const { return keys_.back().time; }
  [[nodiscard]] bool extrapolates() const { return before_.mode != 'C' || after_.mode != 'C'; }

  /// Adds the times at which the curve may have a corner or a jump: its keys, and their repeats
  /// from `start` to `end`.
  void add_key_times(double start, double end, std::vector<double>& seconds) const;

private:
  /// One end of a segment: its slope, and the fraction of the segment's time that it spans.
  struct Tangent {
    double slope = 0.0;
    double weight = 1.0 / 3.0;
  };
  struct Key {
    double time = 0.0;
    double value = 0.0;
    std::uint32_t flags = 0;
    Tangent in{};
    Tangent out{};
  };
  struct Extrapolation {
    /// 'C' holds, 'K' keeps the slope, 'R' repeats, 'M' mirrors, 'A' repeats with an offset.
    char mode = 'C';
    double cycles = 0.0; ///< After which it holds; may be infinite.
  };

  [[nodiscard]] static Extrapolation read_extrapolation(const Record& record);
  void read_attributes(const Record& record, bool is_text);
  [[nodiscard]] double chord_slope(std::size_t segment) const;
  void set_tcb_slopes(std::size_t index, double tension, double continuity, double bias);
  [[nodiscard]] double automatic_slope(std::size_t index, double bias) const;
  [[nodiscard]] double interpolate(double seconds) const;
  [[nodiscard]] double extrapolate(double seconds) const;

  std::vector<Key> keys_;
  Extrapolation before_;
  Extrapolation after_;
};

} // namespace gloam::importing::fbx
