#include "rays/probing.hpp"

#include <glm/matrix.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace gloam {
namespace {

/// Neighbouring hemispheres use different subsets, so together they seed nearly every direction.
constexpr std::uint32_t subset_count = 32;
/// The fraction of the rays that seed any hemisphere, and that seed a moving one's blocked rays.
constexpr double sparse_share = 1.0 / 32;
constexpr double dense_share = 1.0 / 12;
constexpr std::uint64_t every_fourth_ray = 0x1111111111111111U;

/// Subsets of the lattice that are uniform in solid angle, and so denser than the lattice toward
/// the horizon, where a blocker first appears.
RayBits seed_subsets(const Lattice& lattice, double share) {
  RayBits subsets(subset_count, lattice.size());
  double sum = 0.0;
  for (std::uint32_t ray = 0; ray < lattice.size(); ++ray) {
    const double before = sum;
    // The mean of 1 / (2 cosine) over the lattice is 1.
    sum += std::min(1.0, share / (2 * lattice.samples[ray].direction.z));
    for (auto step = static_cast<std::uint32_t>(before * subset_count);
         step < static_cast<std::uint32_t>(sum * subset_count); ++step)
      subsets.set(step % subset_count, ray);
  }
  return subsets;
}

/// Adds one unoccluded ray if there is any, preferring one that is not on a visibility edge.
void add_open_ray(std::span<const std::uint64_t> open, std::span<const std::uint64_t> edges,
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

/// Whether a ray differs from all its neighbours, before or after its change. It then lies in a
/// thin feature, a slit or a wire, which the nearest rays of a neighbouring hemisphere may miss.
bool is_thin(const Pass& pass, RayIndex change) {
  const bool was_open = pass.start.test(change.hemisphere, change.ray);
  bool alone_before = true;
  bool alone_after = true;
  for (const std::uint32_t ray : pass.lattice.neighbours[change.ray]) {
    const bool was_alike = pass.start.test(change.hemisphere, ray) == was_open;
    alone_before &= ray == change.ray || !was_alike;
    alone_after &= ray == change.ray || was_alike != pass.changed.test(change.hemisphere, ray);
  }
  return alone_before || alone_after;
}

} // namespace

ProbeSeeds::ProbeSeeds(const Pass& pass, const Neighbourhood& neighbourhood)
    : pass_(pass), neighbourhood_(neighbourhood), all_(full_mask(pass.lattice.size())),
      sparse_(seed_subsets(pass.lattice, sparse_share)),
      dense_(seed_subsets(pass.lattice, dense_share)) {}

/// Whether a hemisphere's neighbours are too few or too distant for the flood fill to bring it the
/// changes that its own seeds miss.
bool ProbeSeeds::is_isolated(std::uint32_t hemisphere) const {
  return neighbourhood_.has_few_neighbours(hemisphere) ||
         neighbourhood_.spacing[hemisphere] > pass_.scene.region(Motion::tiny).diagonal() / 4;
}

void ProbeSeeds::enqueue(std::uint32_t hemisphere, RetraceBatch& batch, RayMask& rays) const {
  if (is_isolated(hemisphere)) {
    batch.enqueue(hemisphere, rays = all_, Motion::tiny);
    return;
  }
  const std::uint32_t choice = pass_.hemispheres[hemisphere].key % subset_count;
  const auto sparse = sparse_[choice];
  const auto dense = dense_[choice];
  const auto open = pass_.base.open[hemisphere];
  const auto edges = pass_.base.edges[hemisphere];

  // Tiny motion matters only if it uncovers a point, which a few blocked rays detect, or buries it,
  // which any one unoccluded ray detects.
  for (std::size_t word = 0; word < rays.size(); ++word)
    rays[word] = sparse[word] & ~open[word] & ~edges[word];
  add_open_ray(open, edges, rays);
  batch.enqueue(hemisphere, rays, Motion::tiny);

  // A moving hemisphere shifts all its visibility edges, and may leave its blockers while its
  // neighbours do not.
  const bool moves = pass_.hemisphere_motions[hemisphere] == Motion::large;
  for (std::size_t word = 0; word < rays.size(); ++word)
    rays[word] = sparse[word] | (moves ? edges[word] | (dense[word] & ~open[word])
                                       : edges[word] & (every_fourth_ray << (choice % 4)));
  batch.enqueue(hemisphere, rays, Motion::large);
}

std::vector<std::uint32_t> FloodFill::advance(std::vector<RayIndex> changes) {
  for (const RayIndex& change : changes_)
    by_hemisphere_[change.hemisphere] = {};
  changes_ = std::move(changes);
  thin_.clear();
  for (const RayIndex& change : changes_)
    thin_.push_back(is_thin(pass_, change));
  std::vector<std::uint64_t> visits(pass_.hemispheres.size() / 64 + 1);
  for (auto first = changes_.begin(); first != changes_.end();) {
    const std::uint32_t hemisphere = first->hemisphere;
    const auto last =
        std::find_if(first, changes_.end(), [&](auto one) { return one.hemisphere != hemisphere; });
    by_hemisphere_[hemisphere] = {std::exchange(first, last), last};
    set_bit(visits, hemisphere);
    for (const std::uint32_t neighbour : neighbours_[hemisphere])
      set_bit(visits, neighbour);
  }
  std::vector<std::uint32_t> hemispheres;
  for_each_bit(visits, [&](std::uint32_t hemisphere) { hemispheres.push_back(hemisphere); });
  return hemispheres;
}

void FloodFill::enqueue(std::uint32_t hemisphere, RetraceBatch& batch, RayMask& rays) const {
  const Lattice& lattice = pass_.lattice;
  std::ranges::fill(rays, 0);
  const auto select = [&](std::uint32_t ray) { set_bit(rays, ray); };
  // Selects the ray, and for a thin feature its neighbours too.
  const auto select_around = [&](const RayIndex& change, std::uint32_t ray) {
    select(ray);
    if (thin_[&change - changes_.data()])
      std::ranges::for_each(lattice.neighbours[ray], select);
  };
  for (const RayIndex& change : by_hemisphere_[hemisphere])
    for (const std::uint32_t ray : lattice.neighbours[change.ray])
      select_around(change, ray);
  for (const std::uint32_t neighbour : neighbours_[hemisphere]) {
    if (by_hemisphere_[neighbour].empty())
      continue;
    const glm::mat3 to_local =
        glm::transpose(pass_.hemispheres[hemisphere].frame) * pass_.hemispheres[neighbour].frame;
    for (const RayIndex& change : by_hemisphere_[neighbour]) {
      const glm::vec3 direction = to_local * lattice.samples[change.ray].direction;
      if (direction.z <= 0.0F)
        continue;
      const auto nearest = lattice.rays_near(direction);
      select_around(change, nearest[0]);
      select(nearest[1]);
    }
  }
  batch.enqueue(hemisphere, rays, pass_.exact_threshold(hemisphere));
}

} // namespace gloam
