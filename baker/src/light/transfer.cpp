#include "light/transfer.hpp"

#include "rays/hemisphere.hpp"

#include <internal/light.hpp>

#include <algorithm>

namespace gloam {
namespace {

constexpr std::size_t max_bounces = 12;
/// One in this many of the blocked rays is followed.
constexpr std::uint32_t followed_stride = 4;
constexpr std::size_t transfer_patterns = 16;

struct BouncedLight {
  glm::vec3 throughput{0.0F};
  glm::vec3 from{0.0F};
};

/// Follows a blocked ray until it reaches the sky.
BouncedLight follow_ray(const PosedScene& scene, const Albedo& albedo, Ray ray, double falloff,
                        Random& random) {
  glm::vec3 throughput(1.0F);
  for (std::size_t bounces = 0; bounces <= max_bounces; ++bounces) {
    const std::optional<SurfaceHit> hit = first_hit(scene, albedo, ray);
    if (!hit)
      return {throughput, ray.direction};
    throughput *= hit->albedo;
    // Russian roulette, from the second bounce on.
    const float survival = std::max({throughput.r, throughput.g, throughput.b});
    if (survival == 0.0F || (bounces > 0 && random.between(0.0F, 1.0F) >= survival))
      break;
    throughput /= bounces > 0 ? survival : 1.0F;
    const glm::vec2 square{random.between(0.0F, 1.0F), random.between(0.0F, 1.0F)};
    ray = ray_toward(hit->point, cosine_direction(hit->point.normal, square), scene.world(),
                     falloff, random.bits());
  }
  return {};
}

/// One of some spirals about +Z, which differ in their jitter.
const std::vector<Lattice::SampleDirection>& draw_pattern(Random& random) {
  static const auto patterns = [] {
    std::array<std::vector<Lattice::SampleDirection>, transfer_patterns> all;
    for (std::size_t index = 0; index < all.size(); ++index)
      all[index] = spiral_directions(rays_per_transfer, 1.0F, 0.0, (index + 0.5) / all.size());
    return all;
  }();
  return patterns[random.below(patterns.size())];
}

} // namespace

LightTerms trace_transfer(const PosedScene& scene, const Albedo& albedo, const ShadingPoint& point,
                          const glm::mat3& rotation, double falloff, Random& random) {
  const std::vector<Lattice::SampleDirection>& pattern = draw_pattern(random);
  const glm::mat3 frame = make_hemisphere({point.origin, point.normal}, random.bits()).frame;
  std::array<Ray, rays_per_transfer> rays{};
  for (std::uint32_t index = 0; index < rays_per_transfer; ++index)
    rays[index] =
        ray_toward(point, frame * pattern[index].direction, scene.world(), falloff, random.bits());
  std::array<Ray, rays_per_transfer> traced = rays;
  scene.tracer().occlude(traced);
  const auto blocked = static_cast<float>(std::ranges::count_if(traced, &Ray::blocked));

  LightTerms terms{};
  glm::vec3 bounce(0.0F);
  glm::vec3 from(0.0F);
  const glm::mat3 turned = rotation * frame;
  std::size_t turn = random.below(followed_stride);
  for (std::uint32_t index = 0; blocked > 0.0F && index < rays_per_transfer; ++index) {
    const float excess = blocked / rays_per_transfer - (traced[index].blocked() ? 1.0F : 0.0F);
    const glm::vec3 direction = turned * pattern[index].direction;
    LightHarmonics basis;
    gloam_harmonics(&direction.x, basis.data());
    for (std::size_t term = 1; term < basis.size(); ++term)
      terms[term] += excess / rays_per_transfer * basis[term];
    if (!traced[index].blocked() || turn++ % followed_stride != 0)
      continue;
    const BouncedLight light = follow_ray(scene, albedo, rays[index], falloff, random);
    constexpr float share = float{followed_stride} / rays_per_transfer;
    bounce += share * light.throughput;
    from += share * luminance(light.throughput) * (rotation * light.from);
  }
  std::ranges::copy(std::array{bounce.r - bounce.g, bounce.g, bounce.b - bounce.g, from.y, from.z,
                               from.x, turned[2].x, turned[2].y, turned[2].z},
                    terms.begin() + GLOAM_BOUNCE_PLANE);
  return terms;
}

} // namespace gloam
