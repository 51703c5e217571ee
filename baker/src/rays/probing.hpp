// Probing rests on the fact that changes come in patches, which stretch across neighbouring rays
// of one site and across the same direction from neighbouring sites. It asks after a thin scatter
// of rays and those along the edges of the old sky, and then floods outward from each change it
// finds, in both ways, until no more turn up. A slit between the lips that most sites' seeds miss
// is still reached from the few that do not. What it can miss is a patch that no seed falls in.
#pragma once

#include "rays/retrace_batch.hpp"

namespace gloam {

/// How sites lie among each other.
struct Neighbourhood {
  IndexLists neighbours;      ///< Of each site. Each is its neighbours' neighbour.
  std::vector<float> spacing; ///< How far each site is from its neighbours.
};

/// Chooses the rays that are asked after first.
class ProbeSeeds {
public:
  ProbeSeeds(const Pass& pass, const Neighbourhood& neighbourhood);

  /// `rays` is room to work in.
  void enqueue(std::uint32_t hemisphere, RetraceBatch& batch, RayMask& rays) const;

private:
  [[nodiscard]] bool is_isolated(std::uint32_t hemisphere) const;

  const Pass& pass_;
  const Neighbourhood& neighbourhood_;
  RayMask all_;
  RayBits thin_; ///< Several scatters, of which each site takes one.
  RayBits thick_;
};

/// The changes that the last round found, from which the next spreads.
class FloodFill {
public:
  FloodFill(const Pass& pass, const IndexLists& neighbours)
      : pass_(pass), neighbours_(neighbours), by_hemisphere_(pass.hemispheres.size()) {}

  /// Takes a round's changes, site after site, and returns the sites that the next round visits.
  [[nodiscard]] std::vector<std::uint32_t> advance(std::vector<RayIndex> changes);

  /// Asks after a site's rays that are next to its own changes, or along its neighbours'.
  void enqueue(std::uint32_t hemisphere, RetraceBatch& batch, RayMask& rays) const;

private:
  const Pass& pass_;
  const IndexLists& neighbours_;
  std::vector<RayIndex> changes_;
  std::vector<bool> thin_; ///< For each of the changes.
  std::vector<std::span<const RayIndex>> by_hemisphere_;
};

} // namespace gloam
