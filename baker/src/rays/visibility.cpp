#include "rays/visibility.hpp"

#include "parallel.hpp"
#include "rays/coherence.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

namespace gloam {
namespace {

/// 2 GiB of them, or a quarter of that with 32-bit addresses.
constexpr std::size_t max_cached_blockers = std::size_t{1} << (sizeof(void*) > 4 ? 29U : 27U);

void trace_rays(const Tracer& tracer, const Lattice& lattice,
                std::span<const Hemisphere> hemispheres, std::span<const RayIndex> indices,
                Visibility& visibility) {
  std::vector<Ray> rays(indices.size());
  for (std::size_t entry = 0; entry < rays.size(); ++entry)
    hemispheres[indices[entry].hemisphere].make_ray(lattice.samples[indices[entry].ray],
                                                    rays[entry]);

  const std::size_t cached = visibility.cached;
  std::vector<std::uint32_t> blockers;
  if (cached > 0)
    blockers = tracer.find_blockers(rays);
  else
    tracer.occlude(rays);
  for (std::size_t entry = 0; entry < rays.size(); ++entry) {
    const auto [hemisphere, ray] = indices[entry];
    visibility.open.set(hemisphere, ray, !rays[entry].blocked());
    if (ray < cached)
      visibility.blockers[hemisphere * cached + ray] = blockers[entry];
  }
}

/// Every edge has one blocked and one unoccluded ray, so visiting the rarer kind finds them all.
void mark_edges(const Lattice& lattice, std::uint32_t hemisphere, RayMask& rarer,
                Visibility& visibility) {
  const std::span<const std::uint64_t> open = std::as_const(visibility.open)[hemisphere];
  const std::uint64_t flip = 2 * count_bits(open) < lattice.size() ? 0 : UINT64_MAX;
  for (std::size_t word = 0; word < rarer.size(); ++word)
    rarer[word] &= open[word] ^ flip;
  for_each_bit(rarer, [&](std::uint32_t ray) {
    bool on_edge = false;
    for (const std::uint32_t neighbour : lattice.neighbours[ray]) {
      const bool differs = (rarer[neighbour / 64] >> (neighbour % 64) & 1U) == 0;
      on_edge |= differs;
      visibility.edges.set(hemisphere, neighbour, differs);
    }
    visibility.edges.set(hemisphere, ray, on_edge);
  });
}

} // namespace

Visibility trace_visibility(const Tracer& tracer, const Lattice& lattice,
                            std::span<const Hemisphere> hemispheres, bool cache_blockers,
                            const Progress& progress) {
  Visibility visibility;
  visibility.open = visibility.edges = RayBits(hemispheres.size(), lattice.size());
  visibility.cached = static_cast<std::uint32_t>(std::min<std::size_t>(
      cache_blockers ? lattice.size() : 0, max_cached_blockers / (hemispheres.size() + 1)));
  visibility.blockers =
      std::make_unique_for_overwrite<std::uint32_t[]>(hemispheres.size() * visibility.cached);
  if (cache_blockers)
    visibility.walk = BlockerWalk(tracer.world());

  const RayMask all = full_mask(lattice.size());
  std::atomic<std::size_t> done = 0;
  const RayQueue empty(tracer.world(), lattice, hemispheres);
  const auto trace_hemispheres = [&](std::uint32_t begin, std::uint32_t end) {
    RayQueue queue = empty;
    for (std::uint32_t hemisphere = begin; hemisphere < end; ++hemisphere)
      for (std::uint32_t ray = 0; ray < lattice.size(); ++ray)
        queue.add({hemisphere, ray});
    queue.drain([&](std::span<RayIndex> batch) {
      trace_rays(tracer, lattice, hemispheres, batch, visibility);
    });
    RayMask scratch;
    for (std::uint32_t hemisphere = begin; hemisphere < end; ++hemisphere)
      mark_edges(lattice, hemisphere, scratch = all, visibility);
    progress(static_cast<double>(done += end - begin) / hemispheres.size());
  };
  for_each_chunk(hemispheres.size(), 1 + empty.capacity() / lattice.size(), trace_hemispheres);
  return visibility;
}

} // namespace gloam
