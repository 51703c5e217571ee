// Ear clipping: Meisters, "Polygons Have Ears" (1975).
#include "mesh/polygons.hpp"

#include "reading.hpp"

#include <glm/geometric.hpp>

#include <algorithm>
#include <numeric>

namespace gloam::importing {
namespace {

/// Ear clipping takes quadratic time, or worse.
constexpr std::size_t most_concave_corners = 4096;

class EarClipper {
public:
  EarClipper(std::span<const glm::vec3> points, std::span<const std::uint32_t> polygon)
      : points_(points), polygon_(polygon), up_(area_vector(points, polygon)),
        ring_(polygon.size()) {
    std::iota(ring_.begin(), ring_.end(), 0U);
    for (std::size_t place = 0; place < ring_.size(); ++place)
      if (turn(triangle_at(place)) < 0.0)
        reflex_.push_back(ring_[place]);
    if (!reflex_.empty() && ring_.size() > most_concave_corners)
      fail(ErrorKind::limit, "a concave polygon has {} corners, and the limit is {}; cut it up",
           ring_.size(), most_concave_corners);
  }

  std::vector<glm::uvec3> clip() {
    std::vector<glm::uvec3> triangles;
    std::size_t place = 1;
    std::size_t misses = 0;
    while (!reflex_.empty() && ring_.size() > 3 && misses++ < ring_.size()) {
      if (const glm::uvec3 triangle = triangle_at(place); is_ear(triangle)) {
        triangles.push_back(triangle);
        ring_.erase(ring_.begin() + static_cast<std::ptrdiff_t>(place));
        misses = 0;
      } else {
        ++place;
      }
      place %= ring_.size();
    }
    // What is left is convex, or crosses itself and has no right answer.
    for (place = 2; place < ring_.size(); ++place)
      triangles.emplace_back(ring_[0], ring_[place - 1], ring_[place]);
    return triangles;
  }

private:
  [[nodiscard]] glm::dvec3 at(std::uint32_t corner) const { return points_[polygon_[corner]]; }

  [[nodiscard]] glm::uvec3 triangle_at(std::size_t place) const {
    const std::size_t size = ring_.size();
    return {ring_[(place + size - 1) % size], ring_[place], ring_[(place + 1) % size]};
  }

  /// Positive if the corners run the same way round as the polygon.
  [[nodiscard]] double turn(const glm::uvec3& corners) const {
    return glm::dot(up_, glm::cross(at(corners.y) - at(corners.x), at(corners.z) - at(corners.x)));
  }

  [[nodiscard]] bool is_ear(const glm::uvec3& ear) const {
    // A hole is joined to the outline by a doubled edge, whose ends must not count as inside.
    const auto is_inside = [&](std::uint32_t corner) {
      return at(corner) != at(ear.x) && at(corner) != at(ear.y) && at(corner) != at(ear.z) &&
             turn({ear.x, ear.y, corner}) >= 0.0 && turn({ear.y, ear.z, corner}) >= 0.0 &&
             turn({ear.z, ear.x, corner}) >= 0.0;
    };
    return turn(ear) > 0.0 && std::ranges::none_of(reflex_, is_inside);
  }

  std::span<const glm::vec3> points_;
  std::span<const std::uint32_t> polygon_;
  glm::dvec3 up_;
  std::vector<std::uint32_t> ring_;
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
