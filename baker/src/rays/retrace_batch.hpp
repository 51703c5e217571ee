#pragma once

#include "rays/coherence.hpp"
#include "rays/posed_scene.hpp"
#include "rays/visibility.hpp"

#include <atomic>

namespace gloam {

/// The hemispheres in one pose, and what is known so far about their rays.
struct Pass {
  const Lattice& lattice;
  const Visibility& base;
  const PosedScene& scene;
  std::span<const Hemisphere> hemispheres;
  std::span<const Motion> hemisphere_motions;
  const RayBits& start =
      base.open; ///< The unoccluded rays that the search for changes starts from.
  RayBits resolved{hemispheres.size(), lattice.size()}; ///< Rays already retraced or queued.
  RayBits changed{hemispheres.size(), lattice.size()};  ///< Rays that differ from `start`.
  std::atomic<std::uint64_t> rays_traced = 0;

  /// The threshold for RetraceBatch::enqueue() that gives exact results. The rays that it skips are
  /// as in the base pose, which is only known to be right if the hemisphere starts from there.
  [[nodiscard]] Motion exact_threshold(std::uint32_t hemisphere) const {
    return &start == &base.open || std::ranges::equal(start[hemisphere], base.open[hemisphere])
               ? Motion::tiny
               : Motion::none;
  }
};

/// Finds the rays whose visibility has changed. A ray is unchanged, and is not traced, if:
/// - its hemisphere is static, and its cached blocker is static or it misses all moved geometry;
/// - or it still hits its cached blocker, or one near it.
/// Each thread has its own batch, and no two batches may share a hemisphere.
class RetraceBatch {
public:
  explicit RetraceBatch(Pass& pass)
      : pass_(pass), to_trace_(pass.scene.world(), pass.lattice, pass.hemispheres) {}

  /// Queues the masked rays for retracing, and overwrites `rays`. Motion below `threshold` is
  /// ignored.
  void enqueue(std::uint32_t hemisphere, RayMask& rays, Motion threshold);

  /// Traces the queued rays and returns those that changed, sorted by hemisphere.
  [[nodiscard]] std::vector<RayIndex> finish();

private:
  /// A ray of a static hemisphere.
  struct Candidate {
    RayIndex index;
    Motion threshold = Motion::tiny; ///< The smallest blocker motion that counts.
    std::uint32_t blocker = no_index;
  };

  void cull_static_rays();
  void trace_queued();
  void trace(std::span<RayIndex> indices);

  Pass& pass_;
  std::vector<Candidate> candidates_; ///< The first `candidate_count_` are in use.
  std::size_t candidate_count_ = 0;
  RayQueue to_trace_;
  std::vector<BlockerWalk::Guess> guesses_;
  std::vector<Ray> rays_;
  std::vector<RayIndex> changed_;
};

} // namespace gloam
