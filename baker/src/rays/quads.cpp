#include "rays/quads.hpp"

#include "index_lists.hpp"

#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>

namespace gloam {
namespace {

/// Bounds the search at the hub of a fan.
constexpr std::size_t max_partners_tried = 16;

/// The triangle's corners, from `first` on.
glm::uvec3 corners_from(glm::uvec3 triangle, int first) {
  return {triangle[first], triangle[(first + 1) % 3], triangle[(first + 2) % 3]};
}

} // namespace

/// Greedy: a triangle takes the next one, as exporters write a quad's halves, or else the neighbour
/// across its longest free edge, which keeps the box small.
Quads::Quads(std::span<const glm::uvec3> triangles, std::span<const glm::vec3> positions,
             bool paired) {
  const IndexLists corners_at(triangles.empty() ? 0 : positions.size(), [&](const auto& add) {
    for (std::uint32_t corner = 0; corner < 3 * triangles.size(); ++corner)
      add(triangles[corner / 3][static_cast<int>(corner % 3)], corner);
  });
  std::vector<bool> taken(triangles.size());
  for (std::uint32_t triangle = 0; triangle < triangles.size(); ++triangle) {
    if (taken[triangle])
      continue;
    std::array<Half, 2> halves{Half{triangle, 0}, Half{triangle, 0}};
    float best = -1.0F;
    for (int apex = 0; paired && apex < 3; ++apex) {
      const glm::uvec3 own = corners_from(triangles[triangle], apex);
      const auto around = corners_at[own.z];
      const std::span later(std::ranges::lower_bound(around, 3 * (triangle + 1)), around.end());
      for (const std::uint32_t corner : later.first(std::min(later.size(), max_partners_tried))) {
        const Half other{corner / 3, static_cast<int>((corner + 2) % 3)};
        if (taken[other.triangle] || corners_from(triangles[other.triangle], other.apex).z != own.y)
          continue;
        const float score = other.triangle == triangle + 1
                                ? HUGE_VALF
                                : glm::distance(positions[own.y], positions[own.z]);
        if (score > best) {
          best = score;
          halves = {Half{triangle, apex}, other};
        }
      }
    }
    const auto [first, second] = halves_.emplace_back(halves);
    taken[second.triangle] = true;
    const glm::uvec3 own = corners_from(triangles[triangle], first.apex);
    corners_.emplace_back(
        own.x, own.y, second.triangle == triangle ? own.z : triangles[second.triangle][second.apex],
        own.z);
  }
}

Quads::Hit Quads::hit_at(std::uint32_t quad, glm::vec2 uv) const {
  const auto& [first, second] = halves_[quad];
  const bool in_second = uv.x + uv.y > 1.0F && second.triangle != first.triangle;
  const auto [triangle, apex] = in_second ? second : first;
  const glm::vec2 own = in_second ? 1.0F - uv : uv;
  glm::vec3 weights;
  weights[apex] = 1.0F - own.x - own.y;
  weights[(apex + 1) % 3] = own.x;
  weights[(apex + 2) % 3] = own.y;
  return {triangle, {weights.y, weights.z}};
}

} // namespace gloam
