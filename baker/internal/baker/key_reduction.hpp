#pragma once

#include <gloam/corrections.hpp>

#include <span>

namespace gloam {

/// One vertex's piecewise linear curve over a clip. All errors are squared differences integrated
/// over time.
class Curve {
public:
  /// Keeps a reference to `times`, which has at least two entries.
  Curve(std::span<const float> times, std::vector<float> values);

  /// The removal of one key.
  struct Cut {
    std::uint32_t time = 0;
    double error = 0.0; ///< The error added, given the earlier cuts.
    double limit = 0.0; ///< The largest error of this cut and all earlier ones.
  };

  /// Greedily removes every interior key, the one that adds the least error first.
  [[nodiscard]] std::vector<Cut> cuts() const;

  /// The keys left by the cuts within `limit`, or none if the curve is close to 0. The end keys
  /// keep their values so that a loop closes; the others are refitted by least squares.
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
  std::vector<Integrals> sums_; ///< Prefix sums, from the first time to each.
};

} // namespace gloam
