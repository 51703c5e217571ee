// The steps of a path of light between diffuse surfaces.
#pragma once

#include "samples/surface_points.hpp"
#include "scene/albedo.hpp"

namespace gloam {

/// Where a ray meets a blocker. The normals are on the side that the ray came from.
struct SurfaceHit {
  ShadingPoint point;
  glm::vec3 albedo{0.0F}; ///< The ground is black.
};

/// Nothing, if the ray reaches the sky.
[[nodiscard]] std::optional<SurfaceHit> first_hit(const PosedScene& scene, const Albedo& albedo,
                                                  const Ray& ray);

/// Maps the unit square to directions about `normal`, with a density of cosine / pi.
[[nodiscard]] glm::vec3 cosine_direction(glm::vec3 normal, glm::vec2 square);

/// The ray that tells whether `direction` is open. One under the triangle's own plane is mirrored
/// in it, so that a coarse, smooth-shaded mesh does not shadow itself. With a falloff, `random`
/// sets its length.
[[nodiscard]] Ray ray_toward(const ShadingPoint& point, glm::vec3 direction, const World& world,
                             double falloff, std::uint64_t random);

} // namespace gloam
