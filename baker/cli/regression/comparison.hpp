#pragma once

#include "regression/snapshot.hpp"

#include <optional>

namespace gloam::cli {

/// How one layer differs between two snapshots, over the surfaces that they share.
struct LayerDifference {
  LayerKind kind = LayerKind::rest;
  std::string name{};
  double largest = 0.0;
  double rms = 0.0;
  std::size_t vertices_over = 0; ///< The tolerance.
  std::string surface{};         ///< Where the largest difference is, and its two values.
  std::size_t vertex = 0;
  float before = 0.0F;
  float after = 0.0F;
  bool passed = true;
};

struct Comparison {
  std::string before{}; ///< The two files.
  std::string after{};
  double tolerance = 0.0;
  std::vector<std::string> changes{};    ///< Structural; any fails the comparison.
  std::vector<std::string> notes{};      ///< These do not.
  std::vector<LayerDifference> layers{}; ///< Failed ones first, then by largest difference.
  /// For each surface of the second snapshot, each vertex's largest difference in any layer.
  std::vector<std::vector<float>> movement{};
};

[[nodiscard]] Comparison compare(const Snapshot& before, const Snapshot& after,
                                 std::optional<double> tolerance);

[[nodiscard]] bool passed(const Comparison& comparison);

} // namespace gloam::cli
