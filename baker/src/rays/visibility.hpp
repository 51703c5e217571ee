#pragma once

#include "rays/ray_bits.hpp"
#include "rays/site.hpp"

#include <baker/progress.hpp>

namespace gloam {

/// What every ray of every site found in the base pose.
struct Visibility {
  RayBits open;
  RayBits edges; ///< Rays with a neighbour in the lattice that found otherwise.
  /// The blockers of the first `remembered` rays of each site.
  std::uint32_t remembered = 0;
  std::unique_ptr<std::uint32_t[]> blockers;

  /// no_index if the ray was open, or is not remembered.
  [[nodiscard]] std::uint32_t blocker(std::size_t site, std::uint32_t ray) const {
    return ray < remembered ? blockers[site * remembered + ray] : no_index;
  }
};

/// Traces all rays, and can `remember` the blockers of as many as fit in 2 GiB.
[[nodiscard]] Visibility trace_visibility(const Tracer& tracer, const Lattice& lattice,
                                          std::span<const Site> sites, bool remember,
                                          const Progress& progress);

} // namespace gloam
