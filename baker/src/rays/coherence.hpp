// Ray sorting. Once the BVH outgrows the CPU caches, a ray spends a third of its time waiting for
// memory. Rays with nearby origins and similar directions visit the same nodes, so they are traced
// together.
#pragma once

#include "rays/hemisphere.hpp"

#include <algorithm>

namespace gloam {

/// Whether sorting rays by direction saves more than it costs, as it does from a BVH of about 100
/// MB.
[[nodiscard]] inline bool exceeds_cpu_caches(const World& world) {
  return world.blockers.size() > 1'000'000;
}

/// The points' indices in Morton order, so that consecutive points are close in space.
[[nodiscard]] std::vector<std::uint32_t> order_in_space(std::span<const Point> points);

/// A queue of rays to trace: binned by direction in a large world, otherwise in insertion order.
class RayQueue {
public:
  RayQueue(const World& world, const Lattice& lattice, std::span<const Hemisphere> hemispheres)
      : lattice_(lattice), hemispheres_(hemispheres), bins_(exceeds_cpu_caches(world) ? 512 : 1) {}

  /// The number of rays to gather before tracing.
  [[nodiscard]] std::size_t capacity() const { return sorts() ? 1U << 17U : batch_size; }
  [[nodiscard]] bool full() const { return size_ >= capacity(); }

  void add(RayIndex index) {
    bins_[sorts()
              ? bin_of(hemispheres_[index.hemisphere].frame * lattice_.samples[index.ray].direction)
              : 0]
        .push_back(index);
    ++size_;
  }

  /// Passes all rays to `trace` in batches, and empties the queue.
  template <typename Trace>
  void drain(const Trace& trace) {
    for (std::vector<RayIndex>& bin : bins_) {
      for (std::size_t first = 0; first < bin.size(); first += 2 * batch_size)
        trace(std::span(bin).subspan(first, std::min(bin.size() - first, 2 * batch_size)));
      bin.clear();
    }
    size_ = 0;
  }

private:
  static constexpr std::size_t batch_size = 1024; ///< Two batches fit in a core's private cache.

  [[nodiscard]] bool sorts() const { return bins_.size() > 1; }

  /// The direction's cell in an octahedral map: the face, then its 8 x 8 grid in Morton order.
  [[nodiscard]] static int bin_of(glm::vec3 direction) {
    static constexpr std::array<int, 8> spread{0, 1, 4, 5, 16, 17, 20, 21};
    const glm::vec3 size = glm::abs(direction);
    const glm::ivec2 cell(glm::vec2(size) * (7.99F / (size.x + size.y + size.z)));
    const glm::ivec3 face = glm::lessThan(direction, glm::vec3(0.0F));
    return 64 * (face.x + 2 * face.y + 4 * face.z) + spread[cell.x & 7] + 2 * spread[cell.y & 7];
  }

  const Lattice& lattice_;
  std::span<const Hemisphere> hemispheres_;
  std::vector<std::vector<RayIndex>> bins_;
  std::size_t size_ = 0;
};

} // namespace gloam
