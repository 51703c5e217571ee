#pragma once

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

  /// no_index if the ray was unoccluded or is not cached.
  [[nodiscard]] std::uint32_t blocker(std::size_t hemisphere, std::uint32_t ray) const {
    return ray < cached ? blockers[hemisphere * cached + ray] : no_index;
  }
};

/// Traces all rays. With `cache_blockers`, also records as many of their blockers as fit in 2 GiB.
[[nodiscard]] Visibility trace_visibility(const Tracer& tracer, const Lattice& lattice,
                                          std::span<const Hemisphere> hemispheres,
                                          bool cache_blockers, const Progress& progress);

} // namespace gloam
