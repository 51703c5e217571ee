#include "rays/visibility.hpp"

#include "parallel.hpp"
#include "rays/coherence.hpp"

#include <algorithm>
#include <atomic>

namespace gloam {
namespace {

constexpr std::size_t most_remembered_blockers = (std::size_t{1} << 31U) / sizeof(std::uint32_t);

void trace_rays(const Tracer& tracer, const Lattice& lattice, std::span<const Site> sites,
                std::span<const RayIndex> indices, Visibility& visibility) {
  std::vector<Ray> rays(indices.size());
  for (std::size_t entry = 0; entry < rays.size(); ++entry)
    sites[indices[entry].site].aim(lattice.spokes[indices[entry].ray], rays[entry]);

  const std::size_t remembered = visibility.remembered;
  std::vector<std::uint32_t> blockers;
  if (remembered > 0)
    blockers = tracer.find_blockers(rays);
  else
    tracer.occlude(rays);
  for (std::size_t entry = 0; entry < rays.size(); ++entry) {
    const auto [site, ray] = indices[entry];
    visibility.open.set(site, ray, !rays[entry].blocked());
    if (ray < remembered)
      visibility.blockers[site * remembered + ray] = blockers[entry];
  }
}

void mark_edges(const Lattice& lattice, std::uint32_t site, Visibility& visibility) {
  // Every edge has a ray of each kind at it, so it is enough to go through the rarer kind.
  const bool rarer = 2 * count_bits(visibility.open[site]) < lattice.size();
  for (std::uint32_t ray = 0; ray < lattice.size(); ++ray) {
    if (visibility.open.test(site, ray) != rarer)
      continue;
    for (const std::uint32_t neighbour : lattice.neighbours[ray]) {
      const bool differs = visibility.open.test(site, neighbour) != rarer;
      visibility.edges.set(site, ray, differs);
      visibility.edges.set(site, neighbour, differs);
    }
  }
}

} // namespace

Visibility trace_visibility(const Tracer& tracer, const Lattice& lattice,
                            std::span<const Site> sites, bool remember, const Progress& progress) {
  Visibility visibility;
  visibility.open = visibility.edges = RayBits(sites.size(), lattice.size());
  visibility.remembered = static_cast<std::uint32_t>(std::min<std::size_t>(
      remember ? lattice.size() : 0, most_remembered_blockers / (sites.size() + 1)));
  visibility.blockers =
      std::make_unique_for_overwrite<std::uint32_t[]>(sites.size() * visibility.remembered);

  std::atomic<std::size_t> done = 0;
  const RayQueue<RayIndex> empty(tracer.world(), lattice, sites);
  const auto trace_sites = [&](std::uint32_t begin, std::uint32_t end) {
    RayQueue queue = empty;
    for (std::uint32_t site = begin; site < end; ++site)
      for (std::uint32_t ray = 0; ray < lattice.size(); ++ray)
        queue.add({site, ray}, {site, ray});
    queue.drain(
        [&](std::span<RayIndex> batch) { trace_rays(tracer, lattice, sites, batch, visibility); });
    for (std::uint32_t site = begin; site < end; ++site)
      mark_edges(lattice, site, visibility);
    progress(static_cast<double>(done += end - begin) / sites.size());
  };
  for_each_run(sites.size(), 1 + empty.capacity() / lattice.size(), trace_sites);
  return visibility;
}

} // namespace gloam
