// Probing is an approximate search for the rays whose visibility has changed. Changes are coherent:
// they extend over neighbouring rays of one hemisphere, and over the same direction in neighbouring
// hemispheres. Probing retraces a sparse set of seed rays and those on the base pose's visibility
// edges, and then flood-fills from each change in both domains until it finds no more. A slit
// between the lips is thus found from the few hemispheres whose seeds hit it. A connected set of
// changes that contains no seed is missed. The stochastic alpha test breaks a translucent blocker's
// changes into many small sets, so more of those are missed.
#pragma once

#include "rays/retrace_batch.hpp"

namespace gloam {

/// The adjacency of points, or of their hemispheres.
struct Neighbourhood {
  IndexLists neighbours;      ///< Symmetric.
  std::vector<float> spacing; ///< The mean distance from each to its neighbours.

  /// As at the corner of a flat-shaded face. A flood fill seldom reaches such a point.
  [[nodiscard]] bool has_few_neighbours(std::uint32_t index) const {
    return neighbours[index].size() < 4;
  }
};

/// Chooses the seed rays, which are retraced first.
class ProbeSeeds {
public:
  ProbeSeeds(const Pass& pass, const Neighbourhood& neighbourhood);

  /// Queues a hemisphere's seed rays. `rays` is scratch space.
  void enqueue(std::uint32_t hemisphere, RetraceBatch& batch, RayMask& rays) const;

private:
  [[nodiscard]] bool is_isolated(std::uint32_t hemisphere) const;

  const Pass& pass_;
  const Neighbourhood& neighbourhood_;
  RayMask all_;
  RayBits sparse_; ///< Subsets of the lattice; each hemisphere uses one.
  RayBits dense_;
};

/// The flood fill's frontier: the changes that the last round found.
class FloodFill {
public:
  FloodFill(const Pass& pass, const IndexLists& neighbours)
      : pass_(pass), neighbours_(neighbours), by_hemisphere_(pass.hemispheres.size()) {}

  /// Takes a round's changes, sorted by hemisphere, and returns the hemispheres to visit next.
  [[nodiscard]] std::vector<std::uint32_t> advance(std::vector<RayIndex> changes);

  /// Queues the rays that are adjacent to a hemisphere's own changes or parallel to its neighbours'
  /// changes.
  void enqueue(std::uint32_t hemisphere, RetraceBatch& batch, RayMask& rays) const;

private:
  const Pass& pass_;
  const IndexLists& neighbours_;
  std::vector<RayIndex> changes_;
  std::vector<bool> thin_; ///< Per change, whether it is a thin feature.
  std::vector<std::span<const RayIndex>> by_hemisphere_;
};

} // namespace gloam
