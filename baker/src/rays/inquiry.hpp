#pragma once

#include "rays/visibility.hpp"
#include "scene/stage.hpp"

namespace gloam {

/// The sites in one pose, and what is known so far of their rays there.
struct Pass {
  const Lattice& lattice;
  const Visibility& base;
  const Stage& stage;
  std::span<const Site> sites;
  std::span<const Motion> site_motions;
  RayBits settled{sites.size(), lattice.size()}; ///< Rays that need not be asked after again.
  RayBits changed{sites.size(), lattice.size()}; ///< Rays that find otherwise than in `base`.
};

struct RayIndex {
  std::uint32_t site = 0;
  std::uint32_t ray = 0;
};

/// Finds out whether rays have changed, tracing only those that nothing cheaper answers:
/// - from a site that is still, a ray whose blocker is still, or that misses all that moved, has
/// not;
/// - nor has a ray that hits its old blocker again.
/// One inquiry serves one thread, and no two may have a site in common.
class Inquiry {
public:
  explicit Inquiry(Pass& pass) : pass_(pass) {}

  /// Turns to a site, taking any motion below `least` for none. With Motion::slight, the answers
  /// are exactly those of tracing. False if none of the site's rays can have changed.
  bool turn_to(std::uint32_t site, Motion least);

  void ask(std::uint32_t ray);

  /// Finishes what was asked, and returns those of the rays that have changed.
  [[nodiscard]] std::vector<RayIndex> answers();

  [[nodiscard]] std::uint64_t rays_traced() const { return rays_traced_; }

private:
  void trace_queue();

  Pass& pass_;
  std::uint32_t site_ = 0;
  Motion least_ = Motion::slight;
  std::optional<RegionView> view_; ///< Of what moved, if the site is still.
  std::vector<Ray> queue_;
  std::vector<RayIndex> queued_;
  std::vector<RayIndex> changed_;
  std::uint64_t rays_traced_ = 0;
};

} // namespace gloam
