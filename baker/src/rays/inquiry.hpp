#pragma once

#include "rays/coherence.hpp"
#include "rays/visibility.hpp"
#include "scene/stage.hpp"

#include <atomic>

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
  std::atomic<std::uint64_t> rays_traced = 0;
};

/// Finds out whether rays have changed, tracing only those that nothing cheaper answers:
/// - from a site that is still, a ray whose blocker is still, or that misses all that moved, has
/// not;
/// - nor has a ray that hits its old blocker again.
/// One inquiry serves one thread, and no two may have a site in common.
class Inquiry {
public:
  explicit Inquiry(Pass& pass)
      : pass_(pass), doubtful_(pass.stage.world(), pass.lattice, pass.sites) {}

  /// Asks after the rays of a site whose bits are set, taking any motion below `least` for none.
  /// With Motion::slight, the answers are exactly those of tracing. Uses up `rays`.
  void ask(std::uint32_t site, RayMask& rays, Motion least);

  /// Finishes what was asked, and returns those of the rays that have changed, site by site.
  [[nodiscard]] std::vector<RayIndex> answers();

private:
  struct Suspect {
    RayIndex index;
    Motion least =
        Motion::none; ///< What must have moved for the ray to change; none if its site has.
    std::uint32_t blocker = no_index;
  };

  void clear_by_stillness();
  void trace_doubtful();
  void trace(std::span<Suspect> suspects);

  Pass& pass_;
  std::vector<Suspect> suspects_;
  RayQueue<Suspect> doubtful_; ///< Those that stillness does not clear.
  std::vector<glm::mat3> triangles_;
  std::vector<Ray> rays_;
  std::vector<RayIndex> changed_;
};

} // namespace gloam
