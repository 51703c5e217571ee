#include "rays/coherence.hpp"

#include "bounds.hpp"

#include <glm/gtc/bitfield.hpp>
#include <tbb/parallel_sort.h>

namespace gloam {

bool outgrows_caches(const World& world) {
  return world.blockers.size() > 1'000'000; // A tree of some 100 MB.
}

std::vector<std::uint32_t> order_in_space(std::span<const Point> points) {
  Bounds<float> bounds;
  for (const Point& point : points)
    bounds.add(point.position);
  const float cells = 65535.0F / std::max(bounds.diagonal(), 1e-9F);
  std::vector<std::pair<std::uint64_t, std::uint32_t>> codes(points.size());
  for (std::uint32_t index = 0; index < points.size(); ++index) {
    const glm::u16vec3 cell((points[index].position - bounds.low) * cells);
    codes[index] = {glm::bitfieldInterleave(cell.x, cell.y, cell.z), index};
  }
  tbb::parallel_sort(codes);
  std::vector<std::uint32_t> order(points.size());
  std::ranges::transform(codes, order.begin(), [](const auto& code) { return code.second; });
  return order;
}

std::uint32_t direction_bin(glm::vec3 direction) {
  constexpr std::array<std::uint8_t, 8> spread{0, 1, 4, 5, 16, 17, 20, 21}; // Bits, with gaps.
  const glm::vec3 size = glm::abs(direction);
  const glm::ivec2 cell(glm::vec2(size) * (7.99F / (size.x + size.y + size.z)));
  const int octant =
      (direction.x < 0.0F ? 1 : 0) + (direction.y < 0.0F ? 2 : 0) + (direction.z < 0.0F ? 4 : 0);
  return 64 * octant + spread[cell.x & 7] + 2 * spread[cell.y & 7];
}

} // namespace gloam
