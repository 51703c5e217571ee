#pragma once

#include <gloam/character.hpp>
#include <gloam/error.hpp>
#include <gloam/occlusion.hpp>
#include <gloam/settings.hpp>

#include <cstdint>
#include <functional>

namespace gloam {

/// What a bake did. Counts are sums over its passes.
struct BakeStatistics {
  std::size_t passes = 0;
  std::uint64_t rays_traced = 0;
  std::uint64_t rays_without_reuse = 0; ///< Vertices x rays x passes.
  /// Of the visible area at rest, the fractions that Fit::point serves badly: triangles with a
  /// corner buried in other geometry, and those with an edge over a tenth of the model's size.
  double area_with_buried_corners = 0.0;
  double area_of_coarse_triangles = 0.0;
  /// Of a bake with neither Fit::visible nor mixes: whether it is plainly wrong between its
  /// targets.
  bool misses_mixes = false;
};

/// How a bake runs. Nothing here changes its values.
struct BakeContext {
  int threads = 0; ///< 0 is one for each core.
  /// Gets the fraction done, which never falls, from one thread at a time.
  /// Returning false stops the bake with ErrorKind::cancelled.
  std::function<bool(double)> on_progress{};
  WarningCallback on_warning{};
  BakeStatistics* statistics = nullptr; ///< Filled in, if given.
};

/// Traces the occlusion of every vertex at rest, and then with each target at weight 1.
[[nodiscard]] Occlusion bake(const Character& character, const BakeSettings& settings = {},
                             const BakeContext& context = {});

/// `settings` with all that suits the character: Fit::visible, mixes if it has targets, and joints
/// if it has a skeleton or animated parts.
[[nodiscard]] BakeSettings best_settings(const Character& character, BakeSettings settings = {});

} // namespace gloam
