#pragma once

#include "random.hpp"
#include "rays/posed_scene.hpp"

namespace gloam {

/// A point on one of World::receivers.
struct SurfacePoint {
  std::uint32_t triangle = 0;
  glm::vec2 uv{0.0F}; ///< The barycentric weights of the second and third corners.

  [[nodiscard]] glm::vec3 barycentric() const { return {1.0F - uv.x - uv.y, uv}; }
};

/// A surface point in one pose, as a renderer shades it.
struct ShadingPoint {
  glm::vec3 origin{};      ///< Of its rays: just off the triangle.
  glm::vec3 normal{};      ///< Interpolated.
  glm::vec3 face_normal{}; ///< Of the triangle, on the side of `normal`.
  float ray_offset = 0.0F;
  std::uint64_t key = 0; ///< Seeds its rays. It depends on the surface point alone.

  [[nodiscard]] ShadingPoint other_side() const {
    return {origin - 2.0F * ray_offset * face_normal, -normal, -face_normal, ray_offset, key};
  }
};

[[nodiscard]] ShadingPoint shading_point(const PosedScene& scene, const SurfacePoint& point);

/// The same on any triangle of the world.
[[nodiscard]] ShadingPoint shading_point(const PosedScene& scene, glm::uvec3 corners,
                                         const SurfacePoint& point);

/// Random points, `expected[triangle]` on each triangle on average, in the order of the triangles.
/// They are stratified within each, and do not depend on the other triangles. So a ray that another
/// processor rounds differently changes the later samples only near itself.
[[nodiscard]] std::vector<SurfacePoint> scatter_points(std::span<const float> expected,
                                                       Random& random);

/// The area of each of World::receivers.
[[nodiscard]] std::vector<float> receiver_areas(const World& world,
                                                std::span<const glm::vec3> positions);

/// How much of a pixel the surface covers at a point: less than 1 where its material has alpha.
[[nodiscard]] float coverage_at(const World& world, const SurfacePoint& point);

/// Drops the points on the parts that the pose hides.
void erase_hidden(const PosedScene& scene, std::vector<SurfacePoint>& points);

} // namespace gloam
