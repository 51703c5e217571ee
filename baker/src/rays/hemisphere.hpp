#pragma once

#include "rays/lattice.hpp"
#include "rays/tracer.hpp"

#include <glm/mat3x3.hpp>

namespace gloam {

/// A place on a surface whose occlusion is wanted.
struct Point {
  glm::vec3 position{};
  glm::vec3 normal{};
  float ray_offset =
      0.0F; ///< How far along the normal a ray must start to be clear of the surface.

  [[nodiscard]] Point other_side() const { return {position, -normal, ray_offset}; }
};

/// A hemisphere of rays: the lattice, set on a point.
struct Hemisphere {
  glm::vec3 origin{};
  glm::mat3 frame{}; ///< Tangent, bitangent, normal.
  std::uint32_t key = 0;

  [[nodiscard]] const glm::vec3& normal() const { return frame[2]; }

  /// Writes in place: a ray built elsewhere and copied into its batch stalls the processor.
  void make_ray(const Lattice::SampleDirection& sample, Ray& ray) const {
    ray.origin = origin;
    ray.direction = frame * sample.direction;
    ray.length = sample.length;
    ray.key = key + sample.rank;
  }
};

struct RayIndex {
  std::uint32_t hemisphere = 0;
  std::uint32_t ray = 0; ///< Into Lattice::samples.
};

/// `random` turns the lattice about the normal.
[[nodiscard]] Hemisphere make_hemisphere(const Point& point, std::uint64_t random);

/// The same rays, carried to where the point has moved by the least rotation.
[[nodiscard]] Hemisphere move_hemisphere(const Hemisphere& hemisphere, const Point& point);

/// `vector` under the least rotation that takes one unit vector to another.
[[nodiscard]] glm::vec3 rotate_between(glm::vec3 from, glm::vec3 to, glm::vec3 vector);

/// How far a ray's origin must be from a surface, along the unit `direction`, to stay on its side.
/// `reach` is the extent of the surface's triangles from `position` on each axis, and `magnitude`
/// the size of the floats that described them.
[[nodiscard]] float safe_offset(glm::vec3 position, glm::vec3 direction, glm::vec3 reach,
                                float magnitude);

} // namespace gloam
