#include "rays/coherence.hpp"

#include <internal/bounds.hpp>

#include <glm/gtc/bitfield.hpp>
#include <tbb/parallel_sort.h>

namespace gloam {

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

} // namespace gloam
