#include "samples/scattering.hpp"

#include <cmath>
#include <numbers>

namespace gloam {

std::optional<SurfaceHit> first_hit(const PosedScene& scene, const Albedo& albedo, const Ray& ray) {
  const std::uint32_t blocker = scene.tracer().nearest_blocker(ray);
  if (blocker == no_index)
    return std::nullopt;
  if (blocker == ground_blocker)
    return SurfaceHit{{ray.origin, {0.0F, 1.0F, 0.0F}, {0.0F, 1.0F, 0.0F}}};
  // The barycentric weights, after Moller and Trumbore.
  const glm::uvec3 corners = scene.world().blockers[blocker];
  const glm::vec3 apex = scene.positions()[corners.x];
  const glm::vec3 first = scene.positions()[corners.y] - apex;
  const glm::vec3 second = scene.positions()[corners.z] - apex;
  const glm::vec3 across = glm::cross(ray.direction, second);
  const glm::vec3 offset = ray.origin - apex;
  glm::vec2 uv =
      glm::vec2(glm::dot(offset, across), glm::dot(ray.direction, glm::cross(offset, first))) /
      glm::dot(first, across);
  uv = std::isfinite(uv.x + uv.y) ? glm::max(uv, 0.0F) : glm::vec2(1.0F / 3);
  uv /= std::max(uv.x + uv.y, 1.0F);
  const ShadingPoint point = shading_point(scene, corners, {blocker, uv});
  return SurfaceHit{glm::dot(point.face_normal, ray.direction) > 0.0F ? point.other_side() : point,
                    albedo.at(corners, SurfacePoint{blocker, uv}.barycentric())};
}

glm::vec3 cosine_direction(glm::vec3 normal, glm::vec2 square) {
  // The tangents are those of Duff and others, 2017.
  const float sign = std::copysign(1.0F, normal.z);
  const float a = -1.0F / (sign + normal.z);
  const float b = normal.x * normal.y * a;
  const glm::vec3 tangent(1.0F + sign * normal.x * normal.x * a, sign * b, -sign * normal.x);
  const glm::vec3 bitangent(b, sign + normal.y * normal.y * a, -normal.y);
  const float angle = 2.0F * std::numbers::pi_v<float> * square.y;
  return std::sqrt(square.x) * (std::cos(angle) * tangent + std::sin(angle) * bitangent) +
         std::sqrt(std::max(1.0F - square.x, 0.0F)) * normal;
}

Ray ray_toward(const ShadingPoint& point, glm::vec3 direction, const World& world, double falloff,
               std::uint64_t random) {
  const float under = std::min(glm::dot(direction, point.face_normal), 0.0F);
  const double share = fraction_of(static_cast<std::uint32_t>(random >> 32U));
  return {.origin = point.origin,
          .direction = direction - 2.0F * under * point.face_normal,
          .length = falloff > 0.0 ? static_cast<float>(world.ray_length *
                                                       (1.0 - std::pow(share, 1.0 / falloff)))
                                  : world.ray_length,
          .key = static_cast<std::uint32_t>(random)};
}

} // namespace gloam
