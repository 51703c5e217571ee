#include "rays/probing.hpp"

#include <glm/matrix.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace gloam {
namespace {

constexpr std::uint32_t scatter_count = 32;
constexpr double thin_share = 1.0 / 32;
constexpr double thick_share = 1.0 / 12;
constexpr std::uint64_t every_fourth_ray = 0x1111111111111111U;

/// Subsets of the lattice that are even in solid angle: richer toward the horizon, where a
/// blocker first shows. Between them they cover all rays alike.
RayBits scatters_of(const Lattice& lattice, double share) {
  RayBits scatters(scatter_count, lattice.size());
  double sum = 0.0;
  for (std::uint32_t ray = 0; ray < lattice.size(); ++ray) {
    const double before = sum;
    // The mean of 1 / (2 cosine) over the lattice is 1.
    sum += std::min(1.0, share / (2 * lattice.spokes[ray].direction.z));
    for (auto step = static_cast<std::uint32_t>(before * scatter_count);
         step < static_cast<std::uint32_t>(sum * scatter_count); ++step)
      scatters.set(step % scatter_count, ray);
  }
  return scatters;
}

/// Adds one open ray, if there is any: away from the edges, if there is such a one.
void add_sentinel(std::span<const std::uint64_t> open, std::span<const std::uint64_t> edges,
                  RayMask& rays) {
  for (const bool anywhere : {false, true}) {
    for (std::size_t word = 0; word < rays.size(); ++word) {
      if (const std::uint64_t bits = anywhere ? open[word] : open[word] & ~edges[word]) {
        rays[word] |= std::uint64_t{1} << std::countr_zero(bits);
        return;
      }
    }
  }
}

/// Whether a ray stands alone among rays of the other kind, before its change or after it.
/// It is then in a slit or on a wire, which a neighbouring site's nearest rays may well miss.
bool is_thin(const Pass& pass, RayIndex change) {
  const bool was_open = pass.base.open.test(change.site, change.ray);
  bool alone_before = true;
  bool alone_after = true;
  for (const std::uint32_t ray : pass.lattice.neighbours[change.ray]) {
    const bool was_alike = pass.base.open.test(change.site, ray) == was_open;
    alone_before &= ray == change.ray || !was_alike;
    alone_after &= ray == change.ray || was_alike != pass.changed.test(change.site, ray);
  }
  return alone_before || alone_after;
}

} // namespace

Seeding::Seeding(const Pass& pass, const Neighbourhood& neighbourhood)
    : pass_(pass), neighbourhood_(neighbourhood), all_(full_mask(pass.lattice.size())),
      thin_(scatters_of(pass.lattice, thin_share)), thick_(scatters_of(pass.lattice, thick_share)) {
}

/// Whether a site has too few neighbours, or too far off, to see for it what its seeds miss.
bool Seeding::stands_alone(std::uint32_t site) const {
  return neighbourhood_.neighbours[site].size() < 4 ||
         neighbourhood_.spacing[site] > pass_.stage.region(Motion::slight).diagonal() / 4;
}

void Seeding::ask(std::uint32_t site, Inquiry& inquiry, RayMask& rays) const {
  if (stands_alone(site)) {
    inquiry.ask(site, rays = all_, Motion::slight);
    return;
  }
  const std::uint32_t choice = pass_.sites[site].key % scatter_count;
  const auto thin = thin_[choice];
  const auto thick = thick_[choice];
  const auto open = pass_.base.open[site];
  const auto edges = pass_.base.edges[site];

  // A slight motion matters only where it uncovers a site, which a few blocked rays tell, or
  // buries it, which any one open ray does.
  for (std::size_t word = 0; word < rays.size(); ++word)
    rays[word] = thin[word] & ~open[word] & ~edges[word];
  add_sentinel(open, edges, rays);
  inquiry.ask(site, rays, Motion::slight);

  // A site that moves shifts all its edges, and may come out from under its blockers alone.
  const bool moves = pass_.site_motions[site] == Motion::marked;
  for (std::size_t word = 0; word < rays.size(); ++word)
    rays[word] = thin[word] | (moves ? edges[word] | (thick[word] & ~open[word])
                                     : edges[word] & (every_fourth_ray << (choice % 4)));
  inquiry.ask(site, rays, Motion::marked);
}

std::vector<std::uint32_t> Front::advance(std::vector<RayIndex> changes) {
  for (const RayIndex& change : changes_)
    by_site_[change.site] = {};
  changes_ = std::move(changes);
  thin_.clear();
  for (const RayIndex& change : changes_)
    thin_.push_back(is_thin(pass_, change));
  std::vector<std::uint64_t> visits(pass_.sites.size() / 64 + 1);
  for (auto first = changes_.begin(); first != changes_.end();) {
    const std::uint32_t site = first->site;
    const auto last =
        std::find_if(first, changes_.end(), [&](auto one) { return one.site != site; });
    by_site_[site] = {std::exchange(first, last), last};
    set_bit(visits, site);
    for (const std::uint32_t neighbour : neighbours_[site])
      set_bit(visits, neighbour);
  }
  std::vector<std::uint32_t> sites;
  for_each_bit(visits, [&](std::uint32_t site) { sites.push_back(site); });
  return sites;
}

void Front::ask(std::uint32_t site, Inquiry& inquiry, RayMask& rays) const {
  const Lattice& lattice = pass_.lattice;
  std::ranges::fill(rays, 0);
  const auto want = [&](std::uint32_t ray) { set_bit(rays, ray); };
  // The ray, and for a thin change its neighbours too.
  const auto want_for = [&](const RayIndex& change, std::uint32_t ray) {
    want(ray);
    if (thin_[&change - changes_.data()])
      std::ranges::for_each(lattice.neighbours[ray], want);
  };
  for (const RayIndex& change : by_site_[site])
    for (const std::uint32_t ray : lattice.neighbours[change.ray])
      want_for(change, ray);
  for (const std::uint32_t neighbour : neighbours_[site]) {
    if (by_site_[neighbour].empty())
      continue;
    const glm::mat3 across = glm::transpose(pass_.sites[site].frame) * pass_.sites[neighbour].frame;
    for (const RayIndex& change : by_site_[neighbour]) {
      const glm::vec3 direction = across * lattice.spokes[change.ray].direction;
      if (direction.z <= 0.0F)
        continue;
      const auto nearest = lattice.rays_near(direction);
      want_for(change, nearest[0]);
      want(nearest[1]);
    }
  }
  inquiry.ask(site, rays, Motion::slight);
}

} // namespace gloam
