#include "rays/visibility.hpp"

#include "parallel.hpp"

#include <algorithm>
#include <atomic>

namespace gloam {
namespace {

constexpr std::size_t most_remembered_blockers = (std::size_t{1} << 30U) / sizeof(std::uint32_t);

void trace_sites(const Tracer& tracer, const Lattice& lattice, std::span<const Site> sites,
                 std::uint32_t begin, std::uint32_t end, Visibility& visibility) {
  std::vector<Ray> rays(std::size_t{end - begin} * lattice.size());
  auto next = rays.begin();
  for (const Site& site : sites.subspan(begin, end - begin))
    for (const Lattice::Spoke& spoke : lattice.spokes)
      site.aim(spoke, *next++);

  if (const std::size_t remembered = visibility.remembered; remembered > 0) {
    const std::vector<std::uint32_t> blockers = tracer.find_blockers(rays);
    for (std::size_t site = begin; site < end; ++site)
      std::copy_n(&blockers[(site - begin) * lattice.size()], remembered,
                  &visibility.blockers[site * remembered]);
  } else {
    tracer.occlude(rays);
  }
  next = rays.begin();
  for (std::uint32_t site = begin; site < end; ++site) {
    std::uint32_t left = lattice.size();
    for (std::uint64_t& word : visibility.open[site])
      for (std::uint32_t bit = 0; bit < 64 && left > 0; ++bit, --left)
        word |= std::uint64_t{!(next++)->blocked()} << bit;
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
  for_each_run(sites.size(), 1 + 1024 / lattice.size(),
               [&](std::uint32_t begin, std::uint32_t end) {
                 trace_sites(tracer, lattice, sites, begin, end, visibility);
                 for (std::uint32_t site = begin; site < end; ++site)
                   mark_edges(lattice, site, visibility);
                 progress(static_cast<double>(done += end - begin) / sites.size());
               });
  return visibility;
}

} // namespace gloam
