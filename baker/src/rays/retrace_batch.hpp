#pragma once

#include "rays/coherence.hpp"
#include "rays/visibility.hpp"
#include "scene/posed_scene.hpp"

#include <atomic>

namespace gloam {

/// The sites in one pose, and what is known so far of their rays there.
struct Pass {
  const Lattice& lattice;
  const Visibility& base;
  const PosedScene& scene;
  std::span<const Hemisphere> hemispheres;
  std::span<const Motion> hemisphere_motions;
  RayBits resolved{hemispheres.size(),
                   lattice.size()};                    ///< Rays that need not be asked after again.
  RayBits changed{hemispheres.size(), lattice.size()}; ///< Rays that find otherwise than in `base`.
  std::atomic<std::uint64_t> rays_traced = 0;
};

/// Finds out whether rays have changed, tracing only those that nothing cheaper answers:
/// - from a site that is still, a ray whose blocker is still, or that misses all that moved, has
/// not;
/// - nor has a ray that hits its old blocker again.
/// One inquiry serves one thread, and no two may have a site in common.
class RetraceBatch {
public:
  explicit RetraceBatch(Pass& pass)
      : pass_(pass), to_trace_(pass.scene.world(), pass.lattice, pass.hemispheres) {}

  /// Asks after the rays of a site whose bits are set, taking any motion below `least` for none.
  /// With Motion::tiny, the answers are exactly those of tracing. Uses up `rays`.
  void enqueue(std::uint32_t hemisphere, RayMask& rays, Motion least);

  /// Finishes what was asked, and returns those of the rays that have changed, site by site.
  [[nodiscard]] std::vector<RayIndex> finish();

private:
  struct Candidate {
    RayIndex index;
    Motion least =
        Motion::none; ///< What must have moved for the ray to change; none if its site has.
    std::uint32_t blocker = no_index;
  };

  void cull_static_rays();
  void trace_queued();
  void trace(std::span<Candidate> candidates);

  Pass& pass_;
  std::vector<Candidate> candidates_;
  RayQueue<Candidate> to_trace_; ///< Those that stillness does not clear.
  std::vector<glm::mat3> triangles_;
  std::vector<Ray> rays_;
  std::vector<RayIndex> changed_;
};

} // namespace gloam
