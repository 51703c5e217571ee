#include "rays/inquiry.hpp"

#include <algorithm>
#include <utility>

namespace gloam {

void Inquiry::ask(std::uint32_t site, RayMask& rays, Motion least) {
  std::uint64_t any = 0;
  for (std::size_t word = 0; word < rays.size(); ++word)
    any |= rays[word] &= ~pass_.settled[site][word];
  if (any == 0)
    return;
  const Stage& stage = pass_.stage;
  const bool still = pass_.site_motions[site] < least;
  const Cone cone =
      still ? stage.region(least).seen_from(pass_.sites[site], stage.world().ray_length) : Cone{};
  if (cone.empty())
    return;
  for_each_bit(rays, [&](std::uint32_t ray) {
    if (cone.holds(pass_.lattice.spokes[ray].direction))
      suspects_.push_back({{site, ray}, still ? least : Motion::none});
  });
  if (suspects_.size() >= 2048)
    trace_suspects();
}

std::vector<RayIndex> Inquiry::answers() {
  trace_suspects();
  return std::exchange(changed_, {});
}

void Inquiry::clear_by_stillness() {
  // In a loop of their own, these reads from a large table overlap.
  for (Suspect& suspect : suspects_)
    suspect.blocker = pass_.base.blocker(suspect.index.site, suspect.index.ray);
  std::size_t kept = 0;
  for (const Suspect suspect : suspects_) {
    const auto [site, ray] = suspect.index;
    bool in_doubt = !pass_.settled.test(site, ray);
    if (suspect.blocker != no_index)
      in_doubt &= pass_.stage.blocker_motion(suspect.blocker) >= suspect.least;
    else if (suspect.least != Motion::none)
      in_doubt &= pass_.stage.region(suspect.least)
                      .is_crossed_by(pass_.sites[site], pass_.lattice.spokes[ray]);
    pass_.settled.set(site, ray, in_doubt);
    suspects_[kept] = suspect;
    kept += in_doubt ? 1 : 0;
  }
  suspects_.resize(kept);
}

void Inquiry::trace_suspects() {
  clear_by_stillness();
  // Kept or dropped without a branch, which would go either way at random.
  rays_.resize(std::max(rays_.size(), suspects_.size()));
  std::size_t kept = 0;
  for (const Suspect suspect : suspects_) {
    pass_.sites[suspect.index.site].aim(pass_.lattice.spokes[suspect.index.ray], rays_[kept]);
    suspects_[kept] = suspect;
    kept += pass_.stage.surely_blocks(suspect.blocker, rays_[kept]) ? 0 : 1;
  }
  pass_.stage.tracer().occlude(std::span(rays_).first(kept));
  pass_.rays_traced += kept;
  for (std::size_t entry = 0; entry < kept; ++entry) {
    const auto [site, ray] = suspects_[entry].index;
    if (rays_[entry].blocked() == pass_.base.open.test(site, ray)) {
      pass_.changed.set(site, ray);
      changed_.push_back({site, ray});
    }
  }
  suspects_.clear();
}

} // namespace gloam
