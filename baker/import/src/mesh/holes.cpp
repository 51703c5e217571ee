// Each hole is joined to the outline by a doubled edge that crosses no other, which leaves one
// polygon for ear clipping.
#include "mesh/holes.hpp"

#include "context.hpp"
#include "mesh/polygons.hpp"

#include <glm/geometric.hpp>

#include <algorithm>
#include <numeric>

namespace gloam::importing {
namespace {

using Loop = std::vector<std::uint32_t>;

/// The search for a bridge takes cubic time at worst.
constexpr std::size_t max_corners_with_holes = 1024;

class HoleBridger {
public:
  HoleBridger(std::span<const glm::vec3> corners, std::vector<Loop> loops)
      : corners_(corners), loops_(std::move(loops)), normal_(area_vector(corners, loops_[0])) {
    for (Loop& hole : std::span(loops_).subspan(1))
      if (glm::dot(area_vector(corners, hole), normal_) > 0.0)
        std::ranges::reverse(hole);
  }

  Loop join() && {
    while (loops_.size() > 1)
      bridge_nearest_hole();
    return std::move(loops_[0]);
  }

private:
  struct Bridge {
    double length = 0.0;
    std::size_t from = 0; ///< In the outline.
    std::size_t hole = 0;
    std::size_t to = 0;
  };

  /// Positive if c is to the left of the line from a to b.
  [[nodiscard]] double side(std::uint32_t a, std::uint32_t b, std::uint32_t c) const {
    const glm::dvec3 origin = corners_[a];
    return glm::dot(normal_,
                    glm::cross(glm::dvec3(corners_[b]) - origin, glm::dvec3(corners_[c]) - origin));
  }

  [[nodiscard]] bool is_clear(const Bridge& bridge) const {
    const Loop& outline = loops_[0];
    const std::uint32_t a = outline[bridge.from];
    const std::uint32_t b = loops_[bridge.hole][bridge.to];
    // An earlier bridge's end is in the outline twice, and only one of them faces the hole.
    const std::uint32_t before = outline[(bridge.from + outline.size() - 1) % outline.size()];
    const std::uint32_t after = outline[(bridge.from + 1) % outline.size()];
    const int inner_sides =
        (side(before, a, b) >= 0.0 ? 1 : 0) + (side(a, after, b) >= 0.0 ? 1 : 0);
    if (inner_sides < (side(before, a, after) > 0.0 ? 2 : 1))
      return false;
    for (const Loop& loop : loops_)
      for (std::size_t i = 0; i < loop.size(); ++i)
        if (const std::uint32_t c = loop[i], d = loop[(i + 1) % loop.size()];
            c != a && c != b && d != a && d != b && side(a, b, c) * side(a, b, d) < 0.0 &&
            side(c, d, a) * side(c, d, b) < 0.0)
          return false;
    return true;
  }

  void bridge_nearest_hole() {
    Loop& outline = loops_[0];
    std::optional<Bridge> best;
    for (std::size_t hole = 1; hole < loops_.size(); ++hole)
      for (std::size_t to = 0; to < loops_[hole].size(); ++to)
        for (std::size_t from = 0; from < outline.size(); ++from) {
          const Bridge bridge{glm::distance(corners_[outline[from]], corners_[loops_[hole][to]]),
                              from, hole, to};
          if ((!best || bridge.length < best->length) && is_clear(bridge))
            best = bridge;
        }
    if (!best)
      fail(ErrorKind::malformed, "a polygon has a hole outside it; export it as triangles");
    Loop detour = std::move(loops_[best->hole]);
    std::ranges::rotate(detour, detour.begin() + static_cast<std::ptrdiff_t>(best->to));
    detour.insert(detour.end(), {detour[0], outline[best->from]});
    outline.insert(outline.begin() + static_cast<std::ptrdiff_t>(best->from) + 1, detour.begin(),
                   detour.end());
    loops_.erase(loops_.begin() + static_cast<std::ptrdiff_t>(best->hole));
  }

  std::span<const glm::vec3> corners_;
  std::vector<Loop> loops_; ///< The outline, and then the holes, which run the other way round.
  glm::dvec3 normal_;
};

} // namespace

std::vector<glm::uvec3> triangulate_with_holes(std::span<const glm::vec3> corners,
                                               std::span<const std::uint32_t> loop_sizes) {
  if (corners.size() > max_corners_with_holes)
    fail(ErrorKind::limit, "a polygon with holes has {} corners, and the limit is {}; cut it up",
         corners.size(), max_corners_with_holes);
  std::vector<Loop> loops;
  std::uint32_t first = 0;
  for (const std::uint32_t size : loop_sizes) {
    Loop& loop = loops.emplace_back(size);
    std::iota(loop.begin(), loop.end(), first);
    first += size;
  }
  const Loop outline = HoleBridger(corners, std::move(loops)).join();
  std::vector<glm::uvec3> triangles = triangulate(corners, outline);
  for (glm::uvec3& triangle : triangles)
    triangle = {outline[triangle.x], outline[triangle.y], outline[triangle.z]};
  return triangles;
}

} // namespace gloam::importing
