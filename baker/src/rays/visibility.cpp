#include "rays/visibility.hpp"

#include "parallel.hpp"

#include <algorithm>
#include <atomic>

namespace gloam {
namespace {

constexpr std::size_t most_remembered_blockers = (std::size_t{1} << 30U) / sizeof(std::uint32_t);

void trace_sites(const Tracer& tracer, const Lattice& lattice, std::span<const Site> sites,
                 std::uint32_t begin, std::uint32_t end, Visibility& visibility) {
  const std::uint32_t remembered = visibility.remembered;
  std::vector<Ray> rays;
  const auto cast = [&](std::uint32_t first_ray, std::uint32_t end_ray) {
    rays.clear();
    for (std::uint32_t site = begin; site < end; ++site)
      for (std::uint32_t ray = first_ray; ray < end_ray; ++ray)
        rays.push_back(sites[site].ray(lattice.spokes[ray]));
  };
  rays.reserve(std::size_t{end - begin} * lattice.size());

  cast(0, remembered);
  const std::vector<std::uint32_t> blockers = tracer.find_blockers(rays);
  std::ranges::copy(blockers, visibility.blockers.get() + std::size_t{begin} * remembered);
  cast(remembered, lattice.size());
  tracer.occlude(rays);

  auto blocker = blockers.begin();
  auto traced = rays.begin();
  for (std::uint32_t site = begin; site < end; ++site)
    for (std::uint32_t ray = 0; ray < lattice.size(); ++ray)
      if (ray < remembered ? *blocker++ == no_index : !(traced++)->blocked())
        visibility.open.set(site, ray);
}

void mark_edges(const Lattice& lattice, std::uint32_t site, Visibility& visibility) {
  if (count_rays(visibility.open[site]) == lattice.size())
    return;
  for_each_ray(visibility.open[site], [&](std::uint32_t ray) {
    for (const std::uint32_t neighbour : lattice.neighbours[ray]) {
      if (!visibility.open.test(site, neighbour)) {
        visibility.edges.set(site, ray);
        visibility.edges.set(site, neighbour);
      }
    }
  });
}

} // namespace

Visibility trace_visibility(const Tracer& tracer, const Lattice& lattice,
                            std::span<const Site> sites, std::uint32_t wanted_blockers,
                            const Progress& progress) {
  Visibility visibility;
  visibility.open = visibility.edges = RayBits(sites.size(), lattice.size());
  visibility.remembered = static_cast<std::uint32_t>(
      std::min<std::size_t>(wanted_blockers, most_remembered_blockers / (sites.size() + 1)));
  visibility.blockers =
      std::make_unique_for_overwrite<std::uint32_t[]>(sites.size() * visibility.remembered);

  std::atomic<std::size_t> done = 0;
  for_each_run(sites.size(), 1 + 4096 / lattice.size(),
               [&](std::uint32_t begin, std::uint32_t end) {
                 trace_sites(tracer, lattice, sites, begin, end, visibility);
                 for (std::uint32_t site = begin; site < end; ++site)
                   mark_edges(lattice, site, visibility);
                 progress(static_cast<double>(done += end - begin) / sites.size());
               });
  return visibility;
}

} // namespace gloam
