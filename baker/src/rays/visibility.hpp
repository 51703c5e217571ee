#pragma once

#include "rays/blocker_walk.hpp"
#include "rays/hemisphere.hpp"
#include "rays/ray_bits.hpp"

#include <baker/progress.hpp>

namespace gloam {

/// The visibility of every ray of every hemisphere in the base pose.
struct Visibility {
  RayBits open;
  RayBits edges; ///< Rays whose visibility differs from a lattice neighbour's.
  /// Blockers are cached for the first `cached` rays of each hemisphere.
  std::uint32_t cached = 0;
  std::unique_ptr<std::uint32_t[]> blockers;
  BlockerWalk walk; ///< Empty unless blockers are cached.

  /// no_index if the ray was unoccluded or is not cached.
  [[nodiscard]] std::uint32_t blocker(std::size_t hemisphere, std::uint32_t ray) const {
    return ray < cached ? *entry_of(hemisphere, ray) | (open.test(hemisphere, ray) ? no_index : 0)
                        : no_index;
  }

  /// For an unoccluded ray it is the first entry, which saves a cache miss without a branch.
  [[nodiscard]] const std::uint32_t* entry_of(std::size_t hemisphere, std::uint32_t ray) const {
    const std::size_t is_stored = (ray < cached ? 1 : 0) & (open.test(hemisphere, ray) ? 0 : 1);
    return blockers.get() + (hemisphere * cached + ray) * is_stored;
  }
};

/// Traces all rays. With `cache_blockers`, also records as many of their blockers as fit in 2 GiB.
[[nodiscard]] Visibility trace_visibility(const Tracer& tracer, const Lattice& lattice,
                                          std::span<const Hemisphere> hemispheres,
                                          bool cache_blockers, const Progress& progress);

} // namespace gloam
