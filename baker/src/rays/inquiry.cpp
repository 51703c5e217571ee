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
  const Region& region = stage.region(least);
  const bool still = pass_.site_motions[site] < least;
  const Cone cone = still ? region.seen_from(pass_.sites[site], stage.world().ray_length) : Cone{};
  if (cone.empty())
    return;
  for_each_bit(rays, [&](std::uint32_t ray) {
    const Lattice::Spoke& spoke = pass_.lattice.spokes[ray];
    if (!cone.holds(spoke.direction))
      return;
    const std::uint32_t blocker = pass_.base.blocker(site, ray);
    if (still && (blocker != no_index ? stage.blocker_motion(blocker) < least
                                      : !region.is_crossed_by(pass_.sites[site], spoke)))
      return;
    pass_.settled.set(site, ray);
    suspects_.push_back({{site, ray}, blocker});
  });
  // A batch whose rays fit the first-level cache.
  if (suspects_.size() >= 512)
    trace_suspects();
}

std::vector<RayIndex> Inquiry::answers() {
  trace_suspects();
  return std::exchange(changed_, {});
}

void Inquiry::trace_suspects() {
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
