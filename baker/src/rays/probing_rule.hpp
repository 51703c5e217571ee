#pragma once

#include <baker/reuse.hpp>

#include <gloam/settings.hpp>

// When a whole bake goes without probing. Within one that probes, ProbeSeeds::is_isolated still has
// every ray traced from a point that has no neighbours to rely on.
namespace gloam {

/// Up to this many rays a pass, a bake takes a moment either way.
inline constexpr std::size_t max_unprobed_rays = 1'000'000;

/// The poses of --mixes have a sixteenth of the rays. On a coarser mesh than this, probing with so
/// few misses much and saves little.
inline constexpr std::size_t min_low_sample_vertices = 12'000;

/// `mix_vertices` is the scene's vertex count, seam copies included, if the poses are those of
/// --mixes. Both limits decide values that users have in their baselines, so neither can stand in
/// for the other.
[[nodiscard]] inline Reuse default_reuse(const BakeSettings& settings, std::size_t welded_vertices,
                                         std::size_t mix_vertices = SIZE_MAX) {
  const bool small = welded_vertices * settings.rays <= max_unprobed_rays ||
                     mix_vertices < min_low_sample_vertices;
  return settings.exact || small ? Reuse::exact : Reuse::probing;
}

} // namespace gloam
