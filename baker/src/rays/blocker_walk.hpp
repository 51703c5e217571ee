#pragma once

#include "rays/tracer.hpp"

#include <array>

namespace gloam {

/// Finds blockers without the BVH. A ray that has moved a little mostly hits its old blocker, or a
/// triangle a few edges from it, which a walk across the mesh reaches sooner than a traversal.
class BlockerWalk {
public:
  /// A ray of a batch, and an opaque blocker that it may hit.
  struct Guess {
    std::uint32_t ray = 0;
    std::uint32_t blocker = 0;
    std::uint32_t previous = no_index; ///< Where the walk came from.
  };

  BlockerWalk() = default;
  explicit BlockerWalk(const World& world);

  /// Marks some of the rays as blocked, and only rays that `tracer` would find blocked too.
  /// Overwrites `guesses`.
  void block(const Tracer& tracer, std::span<Guess> guesses, std::span<Ray> rays) const;

private:
  /// An opaque blocker, with all that a step reads in one cache line.
  struct alignas(32) Triangle {
    glm::uvec3 corners{};
    /// The blocker across the edge opposite each corner. The last entry ends the walk.
    std::array<std::uint32_t, 4> adjacent{no_index, no_index, no_index, no_index};
  };

  std::vector<Triangle> triangles_;
};

} // namespace gloam
