#pragma once

#include <baker/reuse.hpp>

#include <gloam/settings.hpp>

// When a whole bake goes without probing. Within one that probes, ProbeSeeds::is_isolated still has
// every ray traced from a point that has no neighbours to rely on.
namespace gloam {

/// Up to this many rays a pass, a bake takes a moment either way.
inline constexpr std::size_t max_unprobed_rays = 1'000'000;

[[nodiscard]] inline Reuse default_reuse(const BakeSettings& settings,
                                         std::size_t welded_vertices) {
  const bool small = welded_vertices * settings.rays <= max_unprobed_rays;
  return settings.exact || small ? Reuse::exact : Reuse::probing;
}

} // namespace gloam
