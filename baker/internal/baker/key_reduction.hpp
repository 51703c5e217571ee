#pragma once

#include <gloam/corrections.hpp>

#include <span>

namespace gloam {

/// One vertex's values at the times of a clip, with straight lines between them.
/// All errors here are integrals over time of a squared difference.
class Curve {
public:
  /// Keeps `times`, which are two or more.
  Curve(std::span<const float> times, std::vector<float> values);

  /// Leaving out one key.
  struct Cut {
    std::uint32_t time = 0;
    double error = 0.0; ///< What it adds, once the cuts before it are made.
    double limit = 0.0; ///< The most that it or any cut before it adds.
  };

  /// All keys but the first and the last, each time the one that then adds the least error.
  [[nodiscard]] std::vector<Cut> cuts() const;

  /// The keys that the cuts within `limit` leave; none, if 0 is nearly as good. The first and the
  /// last keep their values, so that a loop closes, and the others are fitted by least squares.
  [[nodiscard]] std::vector<ClipKey> reduced(double limit) const;

private:
  /// The integrals of the value, of time x value and of the value's square.
  struct Integrals {
    double value = 0.0;
    double moment = 0.0;
    double square = 0.0;
  };

  /// The integral of the value times the ramp that is 1 at `peak` and 0 at `foot`.
  [[nodiscard]] double under_ramp(std::uint32_t peak, std::uint32_t foot) const;
  [[nodiscard]] double error_of_line(std::uint32_t from, std::uint32_t to) const;
  [[nodiscard]] double length(std::uint32_t from, std::uint32_t to) const;
  void fit_values(std::vector<ClipKey>& keys) const;

  std::span<const float> times_;
  std::vector<float> values_;
  std::vector<Integrals> sums_; ///< From the first time to each.
};

} // namespace gloam
