// Once a tree outgrows the processor's caches, a ray spends a third of its time waiting for memory.
// Rays from nearby sites that run the same way visit the same nodes, so they are traced together.
#pragma once

#include "rays/site.hpp"

#include <algorithm>
#include <numeric>

namespace gloam {

inline constexpr std::size_t rays_at_once = 2048;    ///< So many fit in a core's own cache.
inline constexpr std::size_t rays_to_sort = 1 << 19; ///< So many have nodes in common.

/// Calls `body` on one span of at most `rays_at_once` entries after another.
template <typename Entry, typename Body>
void for_each_batch(std::span<Entry> entries, const Body& body) {
  for (std::size_t first = 0; first < entries.size(); first += rays_at_once)
    body(entries.subspan(first, std::min(entries.size() - first, rays_at_once)));
}

/// Whether sorting rays by direction saves more than it costs.
[[nodiscard]] bool outgrows_caches(const World& world);

/// The points' indices along a Z-order curve, on which any stretch is a compact patch.
[[nodiscard]] std::vector<std::uint32_t> order_in_space(std::span<const Point> points);

inline constexpr std::uint32_t direction_bins = 512;

/// A cell of the octahedron round all directions. Cells that are near in number are near in angle.
[[nodiscard]] std::uint32_t direction_bin(glm::vec3 direction);

/// A stable counting sort by the bin of `direction_of(entry)`.
template <typename Entry, typename DirectionOf>
void sort_by_direction(std::vector<Entry>& entries, const DirectionOf& direction_of) {
  std::vector<std::uint16_t> bins(entries.size());
  std::vector<std::uint32_t> next(direction_bins + 1);
  for (std::size_t index = 0; index < entries.size(); ++index) {
    bins[index] = static_cast<std::uint16_t>(direction_bin(direction_of(entries[index])));
    ++next[bins[index] + 1];
  }
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<Entry> sorted(entries.size());
  for (std::size_t index = 0; index < entries.size(); ++index)
    sorted[next[bins[index]]++] = entries[index];
  entries = std::move(sorted);
}

} // namespace gloam
