#pragma once

#include "rays/lattice.hpp"
#include "rays/tracer.hpp"

#include <glm/mat3x3.hpp>

namespace gloam {

/// A surface point at which occlusion is computed.
struct Point {
  glm::vec3 position{};
  glm::vec3 normal{};
  float ray_offset = 0.0F; ///< Along the normal, to avoid self-intersection.

  [[nodiscard]] Point other_side() const { return {position, -normal, ray_offset}; }
};

/// The origin and tangent frame that place the lattice's sample directions at a point.
struct Hemisphere {
  glm::vec3 origin{};
  glm::mat3 frame{};     ///< Tangent, bitangent, normal.
  std::uint32_t key = 0; ///< Random; the first of its rays' keys.

  [[nodiscard]] const glm::vec3& normal() const { return frame[2]; }

  /// Writes in place, because building a ray elsewhere and copying it into its batch stalls the
  /// CPU.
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

/// `random` sets the lattice's rotation about the normal, and the key.
[[nodiscard]] Hemisphere make_hemisphere(const Point& point, std::uint64_t random);

/// The same with the cosine and sine of the rotation, which saves computing them.
[[nodiscard]] Hemisphere make_hemisphere(const Point& point, glm::vec2 rotation, std::uint32_t key);

/// Moves a hemisphere to `point` by the shortest-arc rotation, so that its rays stay correlated
/// with the base pose's.
[[nodiscard]] Hemisphere move_hemisphere(const Hemisphere& hemisphere, const Point& point);

/// The ray offset along the unit `direction` that avoids self-intersection. `extent` is the size of
/// the adjacent triangles from `position` on each axis, and `magnitude` is as in World::magnitudes.
[[nodiscard]] float safe_offset(glm::vec3 position, glm::vec3 direction, glm::vec3 extent,
                                float magnitude);

} // namespace gloam
