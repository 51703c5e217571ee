// Ear clipping: Meisters, "Polygons Have Ears" (1975).
#include "mesh/polygons.hpp"

#include "context.hpp"

#include <glm/geometric.hpp>

#include <algorithm>
#include <numeric>

namespace gloam::importing {
namespace {

/// Ear clipping takes quadratic time, or worse.
constexpr std::size_t max_concave_corners = 4096;

class EarClipper {
public:
  EarClipper(std::span<const glm::vec3> points, std::span<const std::uint32_t> polygon)
      : points_(points), polygon_(polygon), normal_(area_vector(points, polygon)),
        remaining_(polygon.size()) {
    std::iota(remaining_.begin(), remaining_.end(), 0U);
    for (std::size_t index = 0; index < remaining_.size(); ++index)
      if (orientation(triangle_at(index)) < 0.0)
        reflex_.push_back(remaining_[index]);
    if (!reflex_.empty() && remaining_.size() > max_concave_corners)
      fail(ErrorKind::limit, "a concave polygon has {} corners, and the limit is {}; cut it up",
           remaining_.size(), max_concave_corners);
  }

  std::vector<glm::uvec3> clip() {
    std::vector<glm::uvec3> triangles;
    std::size_t index = 1;
    std::size_t misses = 0;
    while (!reflex_.empty() && remaining_.size() > 3 && misses++ < remaining_.size()) {
      if (const glm::uvec3 triangle = triangle_at(index); is_ear(triangle)) {
        triangles.push_back(triangle);
        remaining_.erase(remaining_.begin() + static_cast<std::ptrdiff_t>(index));
        misses = 0;
      } else {
        ++index;
      }
      index %= remaining_.size();
    }
    // What is left is convex, or self-intersecting; a fan covers it.
    for (index = 2; index < remaining_.size(); ++index)
      triangles.emplace_back(remaining_[0], remaining_[index - 1], remaining_[index]);
    return triangles;
  }

private:
  [[nodiscard]] glm::dvec3 at(std::uint32_t corner) const { return points_[polygon_[corner]]; }

  [[nodiscard]] glm::uvec3 triangle_at(std::size_t index) const {
    const std::size_t size = remaining_.size();
    return {remaining_[(index + size - 1) % size], remaining_[index],
            remaining_[(index + 1) % size]};
  }

  /// Positive if the triangle has the polygon's winding.
  [[nodiscard]] double orientation(const glm::uvec3& corners) const {
    return glm::dot(normal_,
                    glm::cross(at(corners.y) - at(corners.x), at(corners.z) - at(corners.x)));
  }

  [[nodiscard]] bool is_ear(const glm::uvec3& ear) const {
    // A hole is joined to the outline by a doubled edge, whose ends must not count as inside.
    const auto is_inside = [&](std::uint32_t corner) {
      return at(corner) != at(ear.x) && at(corner) != at(ear.y) && at(corner) != at(ear.z) &&
             orientation({ear.x, ear.y, corner}) >= 0.0 &&
             orientation({ear.y, ear.z, corner}) >= 0.0 &&
             orientation({ear.z, ear.x, corner}) >= 0.0;
    };
    return orientation(ear) > 0.0 && std::ranges::none_of(reflex_, is_inside);
  }

  std::span<const glm::vec3> points_;
  std::span<const std::uint32_t> polygon_;
  glm::dvec3 normal_;
  std::vector<std::uint32_t> remaining_;
  std::vector<std::uint32_t> reflex_;
};

} // namespace

glm::dvec3 area_vector(std::span<const glm::vec3> points, std::span<const std::uint32_t> polygon) {
  const glm::dvec3 origin = points[polygon[0]];
  glm::dvec3 sum{0.0};
  for (std::size_t i = 2; i < polygon.size(); ++i)
    sum += glm::cross(glm::dvec3(points[polygon[i - 1]]) - origin,
                      glm::dvec3(points[polygon[i]]) - origin);
  return sum;
}

std::vector<glm::uvec3> triangulate(std::span<const glm::vec3> points,
                                    std::span<const std::uint32_t> polygon) {
  if (polygon.size() == 3)
    return {{0, 1, 2}};
  std::vector<glm::uvec3> triangles = EarClipper(points, polygon).clip();
  const auto first = std::ranges::find_if(
      triangles, [](const glm::uvec3& t) { return t.x == 0 || t.y == 0 || t.z == 0; });
  while (first->x != 0)
    *first = {first->y, first->z, first->x};
  std::iter_swap(triangles.begin(), first);
  return triangles;
}

} // namespace gloam::importing
