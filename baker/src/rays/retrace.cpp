#include "rays/retrace.hpp"

#include "parallel.hpp"
#include "rays/coherence.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace gloam {
namespace {

/// Calls `ask(site, inquiry, scratch)` for each of `sites`, and returns the changes found, by site.
template <typename Ask>
std::vector<RayIndex> inquire(Pass& pass, std::span<const std::uint32_t> sites, const Ask& ask) {
  const std::size_t run = outgrows_caches(pass.stage.world()) ? 16384 : 512;
  std::vector<std::vector<RayIndex>> found(sites.size() / run + 1);
  for_each_run(sites.size(), run, [&](std::uint32_t begin, std::uint32_t end) {
    Inquiry inquiry(pass);
    RayMask scratch = full_mask(pass.lattice.size());
    for (const std::uint32_t site : sites.subspan(begin, end - begin))
      ask(site, inquiry, scratch);
    found[begin / run] = inquiry.answers();
  });
  std::vector<RayIndex> changes;
  for (const std::vector<RayIndex>& some : found)
    changes.insert(changes.end(), some.begin(), some.end());
  return changes;
}

std::vector<std::uint32_t> all_sites(const Pass& pass) {
  std::vector<std::uint32_t> sites(pass.sites.size());
  std::iota(sites.begin(), sites.end(), 0U);
  return sites;
}

} // namespace

void retrace_everything(Pass& pass) {
  const Visibility now =
      trace_visibility(pass.stage.tracer(), pass.lattice, pass.sites, false, [](double) {});
  for (std::size_t site = 0; site < pass.sites.size(); ++site)
    std::ranges::transform(now.open[site], pass.base.open[site], pass.changed[site].begin(),
                           std::bit_xor());
  pass.rays_traced = pass.sites.size() * pass.lattice.size();
}

void retrace_exactly(Pass& pass) {
  const RayMask all = full_mask(pass.lattice.size());
  inquire(pass, all_sites(pass), [&](std::uint32_t site, Inquiry& inquiry, RayMask& scratch) {
    inquiry.ask(site, scratch = all, Motion::slight);
  });
}

void retrace_by_probing(Pass& pass, const Neighbourhood& neighbourhood) {
  const Seeding seeding(pass, neighbourhood);
  std::vector<RayIndex> changes =
      inquire(pass, all_sites(pass), std::bind_front(&Seeding::ask, &seeding));
  Front front(pass, neighbourhood.neighbours);
  while (!changes.empty())
    changes =
        inquire(pass, front.advance(std::move(changes)), std::bind_front(&Front::ask, &front));
}

} // namespace gloam
