#pragma once

#include "rays/hemisphere.hpp"
#include "rays/ray_bits.hpp"

#include <baker/progress.hpp>

namespace gloam {

/// What every ray of every site found in the base pose.
struct Visibility {
  RayBits open;
  RayBits edges; ///< Rays with a neighbour in the lattice that found otherwise.
  /// The blockers of the first `cached` rays of each site.
  std::uint32_t cached = 0;
  std::unique_ptr<std::uint32_t[]> blockers;

  /// no_index if the ray was open, or is not remembered.
  [[nodiscard]] std::uint32_t blocker(std::size_t hemisphere, std::uint32_t ray) const {
    return ray < cached ? blockers[hemisphere * cached + ray] : no_index;
  }
};

/// Traces all rays, and can `cache_blockers` the blockers of as many as fit in 2 GiB.
[[nodiscard]] Visibility trace_visibility(const Tracer& tracer, const Lattice& lattice,
                                          std::span<const Hemisphere> hemispheres,
                                          bool cache_blockers, const Progress& progress);

} // namespace gloam
