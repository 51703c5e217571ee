#pragma once

#include "rays/coherence.hpp"
#include "rays/visibility.hpp"
#include "scene/posed_scene.hpp"

#include <atomic>

namespace gloam {

/// The hemispheres in one pose, and what is known so far about their rays.
struct Pass {
  const Lattice& lattice;
  const Visibility& base;
  const PosedScene& scene;
  std::span<const Hemisphere> hemispheres;
  std::span<const Motion> hemisphere_motions;
  RayBits resolved{hemispheres.size(), lattice.size()}; ///< Rays already retraced or queued.
  RayBits changed{hemispheres.size(), lattice.size()};  ///< Rays that differ from `base`.
  std::atomic<std::uint64_t> rays_traced = 0;
};

/// Finds the rays whose visibility has changed. A ray is unchanged, and is not traced, if:
/// - its hemisphere is static, and its cached blocker is static or it misses all moved geometry;
/// - or it still hits its cached blocker.
/// Each thread has its own batch, and no two batches may share a hemisphere.
class RetraceBatch {
public:
  explicit RetraceBatch(Pass& pass)
      : pass_(pass), to_trace_(pass.scene.world(), pass.lattice, pass.hemispheres) {}

  /// Queues the masked rays for retracing, and overwrites `rays`. Motion below `threshold` is
  /// ignored; with Motion::tiny the result is exact.
  void enqueue(std::uint32_t hemisphere, RayMask& rays, Motion threshold);

  /// Traces the queued rays and returns those that changed, sorted by hemisphere.
  [[nodiscard]] std::vector<RayIndex> finish();

private:
  struct Candidate {
    RayIndex index;
    /// The smallest blocker motion that counts; Motion::none if the hemisphere itself moved.
    Motion threshold = Motion::none;
    std::uint32_t blocker = no_index;
  };

  void cull_static_rays();
  void trace_queued();
  void trace(std::span<Candidate> candidates);

  Pass& pass_;
  std::vector<Candidate> candidates_;
  RayQueue<Candidate> to_trace_; ///< The candidates left by cull_static_rays().
  std::vector<glm::mat3> triangles_;
  std::vector<Ray> rays_;
  std::vector<RayIndex> changed_;
};

} // namespace gloam
