#pragma once

#include "fbx/records.hpp"

#include <vector>

namespace gloam::importing::fbx {

inline constexpr double ticks_per_second = 46'186'158'000.0;

/// One animated number: keys joined by steps, lines or Bézier arcs. It holds still beyond its ends.
class Curve {
public:
  /// `record` must have a key. Text files write a key's slopes as the integers that have their
  /// bits.
  Curve(const Record& record, bool from_text);

  [[nodiscard]] double at(double seconds) const;

  /// Adds the times at which the curve may turn a corner or jump.
  void add_key_times(std::vector<double>& seconds) const;

private:
  /// One end of an arc: its slope, and the fraction of the arc's time that its handle spans.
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

  void read_attributes(const Record& record, bool from_text);
  [[nodiscard]] double automatic_slope(std::size_t index) const;
  [[nodiscard]] static double interpolate_cubic(const Key& from, const Key& to, double fraction);

  std::vector<Key> keys_;
};

} // namespace gloam::importing::fbx
