// What a site sees changes in two ways: an edge of its sky shifts, or something new appears.
// The first is found by asking after the rays along the old edges and following each change to
// its neighbours in the lattice. The second is found by the probes; since it may be a slit, which
// cannot be followed, it wakes the site and those round it to ask after all their rays, and each
// of them that finds more wakes those round it in turn.
#include "rays/retrace.hpp"

#include "parallel.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

namespace gloam {
namespace {

/// Enough to tell that a slight motion has buried a site, which closes all its rays.
constexpr std::uint32_t sentinel_count = 2;

std::size_t sites_per_run(const Pass& pass) {
  return 1 + 32768 / pass.lattice.size();
}

std::vector<std::uint32_t> all_sites(const Pass& pass) {
  std::vector<std::uint32_t> sites(pass.sites.size());
  std::iota(sites.begin(), sites.end(), 0U);
  return sites;
}

/// Asks after all rays of `sites`, and sets `found` for those with changes that were not known.
std::uint64_t ask_after_all(Pass& pass, std::span<const std::uint32_t> sites,
                            std::vector<std::uint8_t>& found) {
  std::atomic<std::uint64_t> traced = 0;
  for_each_run(sites.size(), sites_per_run(pass) / 4 + 1,
               [&](std::uint32_t begin, std::uint32_t end) {
                 Inquiry inquiry(pass);
                 for (const std::uint32_t site : sites.subspan(begin, end - begin))
                   if (inquiry.turn_to(site, Motion::slight))
                     for (std::uint32_t ray = 0; ray < pass.lattice.size(); ++ray)
                       inquiry.ask(ray);
                 for (const RayIndex& change : inquiry.answers())
                   found[change.site] = 1;
                 traced += inquiry.rays_traced();
               });
  return traced;
}

/// Whether a site has too few neighbours, or too far off, to see for it what its probes miss.
bool stands_alone(const Pass& pass, const Neighbourhood& neighbourhood, std::uint32_t site) {
  return neighbourhood.neighbours[site].size() < 4 ||
         neighbourhood.spacing[site] > 0.25F * pass.stage.region(Motion::slight).diagonal();
}

void ask_where_likely(const Pass& pass, std::uint32_t site, Inquiry& inquiry) {
  if (!inquiry.turn_to(site, Motion::slight))
    return;
  std::uint32_t sentinels = 0;
  for (std::uint32_t probe = 0; probe < pass.lattice.probe_count; ++probe)
    if (!pass.base.edges.test(site, probe) &&
        (!pass.base.open.test(site, probe) || sentinels++ < sentinel_count))
      inquiry.ask(probe);
  if (!pass.base.open.any(site))
    return;
  // With no sentinel, only the edges can tell of a burial.
  if (!inquiry.turn_to(site, sentinels > 0 ? Motion::marked : Motion::slight))
    return;
  for (std::uint32_t probe = 0; probe < pass.lattice.probe_count; ++probe)
    inquiry.ask(probe);
  for_each_ray(pass.base.edges[site], [&](std::uint32_t ray) { inquiry.ask(ray); });
}

/// Whether a change is more than the shift of an edge between two broad areas.
bool is_surprising(const Pass& pass, RayIndex change) {
  const bool open = pass.base.open.test(change.site, change.ray);
  const auto alike = [&](std::uint32_t ray) {
    return pass.base.open.test(change.site, ray) == open;
  };
  return !pass.base.edges.test(change.site, change.ray) ||
         std::ranges::none_of(pass.lattice.neighbours[change.ray], alike);
}

void follow_changes(const Pass& pass, std::vector<RayIndex> changes, Inquiry& inquiry) {
  while (!changes.empty()) {
    std::uint32_t site = no_index;
    for (const RayIndex& change : changes) {
      if (std::exchange(site, change.site) != change.site)
        inquiry.turn_to(site, Motion::slight);
      for (const std::uint32_t neighbour : pass.lattice.neighbours[change.ray])
        inquiry.ask(neighbour);
    }
    changes = inquiry.answers();
  }
}

/// The sites that have found something and their neighbours, less those already awake.
std::vector<std::uint32_t> wake_around(std::span<const std::uint32_t> sites,
                                       const std::vector<std::uint8_t>& found,
                                       const Lists& neighbours, std::vector<bool>& awake) {
  std::vector<std::uint32_t> woken;
  const auto wake = [&](std::uint32_t site) {
    if (!awake[site])
      woken.push_back(site);
    awake[site] = true;
  };
  for (const std::uint32_t site : sites) {
    if (found[site] != 0) {
      wake(site);
      std::ranges::for_each(neighbours[site], wake);
    }
  }
  std::ranges::sort(woken);
  return woken;
}

} // namespace

std::uint64_t retrace_everything(Pass& pass) {
  const Visibility now =
      trace_visibility(pass.stage.tracer(), pass.lattice, pass.sites, 0, [](double) {});
  for (std::size_t site = 0; site < pass.sites.size(); ++site)
    std::ranges::transform(now.open[site], pass.base.open[site], pass.changed[site].begin(),
                           std::bit_xor());
  return pass.sites.size() * pass.lattice.size();
}

std::uint64_t retrace_exactly(Pass& pass) {
  std::vector<std::uint8_t> found(pass.sites.size());
  return ask_after_all(pass, all_sites(pass), found);
}

std::uint64_t retrace_by_probing(Pass& pass, const Neighbourhood& neighbourhood) {
  std::vector<std::uint8_t> found(pass.sites.size());
  std::atomic<std::uint64_t> traced = 0;
  for_each_run(pass.sites.size(), sites_per_run(pass), [&](std::uint32_t begin, std::uint32_t end) {
    Inquiry inquiry(pass);
    for (std::uint32_t site = begin; site < end; ++site)
      if (!stands_alone(pass, neighbourhood, site))
        ask_where_likely(pass, site, inquiry);
    std::vector<RayIndex> changes = inquiry.answers();
    for (const RayIndex& change : changes)
      if (is_surprising(pass, change))
        found[change.site] = 1;
    std::erase_if(changes, [&](const RayIndex& change) { return found[change.site] != 0; });
    follow_changes(pass, std::move(changes), inquiry);
    traced += inquiry.rays_traced();
  });

  std::vector<bool> awake(pass.sites.size());
  std::vector<std::uint32_t> sites = all_sites(pass);
  std::vector<std::uint32_t> lonely;
  for (const std::uint32_t site : sites) {
    if (stands_alone(pass, neighbourhood, site)) {
      lonely.push_back(site);
      awake[site] = true;
    }
  }
  traced += ask_after_all(pass, lonely, found);
  while (!(sites = wake_around(sites, found, neighbourhood.neighbours, awake)).empty())
    traced += ask_after_all(pass, sites, found);
  return traced;
}

} // namespace gloam
