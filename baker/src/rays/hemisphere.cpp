#include "rays/hemisphere.hpp"

#include "directions.hpp"
#include "hash.hpp"

#include <glm/geometric.hpp>

#include <cmath>
#include <limits>
#include <numbers>

namespace gloam {
namespace {

Hemisphere hemisphere_along(const Point& point, glm::vec3 tangent, std::uint32_t key) {
  const glm::vec3 bitangent = glm::normalize(glm::cross(point.normal, tangent));
  return {point.position + point.ray_offset * point.normal,
          {glm::cross(bitangent, point.normal), bitangent, point.normal},
          key};
}

} // namespace

Hemisphere make_hemisphere(const Point& point, std::uint64_t random) {
  const double angle = 2 * std::numbers::pi * fraction_of(static_cast<std::uint32_t>(random));
  return make_hemisphere(point, {std::cos(angle), std::sin(angle)},
                         static_cast<std::uint32_t>(random >> 32U));
}

Hemisphere make_hemisphere(const Point& point, glm::vec2 rotation, std::uint32_t key) {
  const glm::vec3 x = perpendicular_to(point.normal);
  const glm::vec3 y = glm::cross(point.normal, x);
  return hemisphere_along(point, x * rotation.x + y * rotation.y, key);
}

Hemisphere move_hemisphere(const Hemisphere& hemisphere, const Point& point) {
  if (point.normal == hemisphere.normal())
    return {point.position + point.ray_offset * point.normal, hemisphere.frame, hemisphere.key};
  return hemisphere_along(point,
                          rotate_between(hemisphere.normal(), point.normal, hemisphere.frame[0]),
                          hemisphere.key);
}

float safe_offset(glm::vec3 position, glm::vec3 direction, glm::vec3 extent, float magnitude) {
  constexpr float epsilon = std::numeric_limits<float>::epsilon();
  const float size = glm::length(extent);
  // The lower bound: the rounding error of the origin and of the ray-triangle test.
  const float required =
      epsilon * (glm::dot(glm::abs(direction), 2.0F * glm::abs(position) + 4.0F * extent) + size);
  // The preferred offset also clears a coincident surface that differs only by the file's rounding.
  // A model that has been through a text format has only five or six significant digits.
  const float preferred = 256 * epsilon * std::max(magnitude, glm::length(position));
  return std::max(required, size > 0.0F ? std::min(preferred, size / 1024) : preferred);
}

} // namespace gloam
