#include "samples/point_tracer.hpp"

#include "parallel.hpp"

#include <algorithm>
#include <numbers>

namespace gloam {
namespace {

constexpr std::size_t pattern_count = 64;
constexpr std::size_t rotation_count = 1024;
constexpr std::size_t rays_per_batch = 1024; ///< They fit a core's first-level cache.

Moments moments_of_direction(glm::vec3 direction) {
  return {1.0F, direction, glm::outerProduct(direction, direction)};
}

Moments estimate(std::span<const Ray> rays, glm::vec3 normal, bool directional) {
  if (rays.empty())
    return {};
  const float share = 1.0F / static_cast<float>(rays.size());
  const auto blocked = static_cast<std::size_t>(std::ranges::count_if(rays, &Ray::blocked));
  const float open = static_cast<float>(rays.size() - blocked) / static_cast<float>(rays.size());
  if (!directional)
    return {.open = open};
  // The open sky is a control variate: where no ray is blocked, the result has no noise.
  Moments moments = open_sky(normal) * open;
  for (const Ray& ray : rays)
    moments = moments + moments_of_direction(ray.direction) *
                            (((ray.blocked() ? 0.0F : 1.0F) - open) * share);
  moments.open = open;
  return moments;
}

/// A ray along `favoured` counts for about 30 that point away from it.
Moments favoured_estimate(std::span<const Ray> rays, glm::vec3 favoured) {
  constexpr float least_weight = 0.03F;
  float open = 0.0F;
  float all = 1e-9F;
  for (const Ray& ray : rays) {
    const float lobe = 0.5F + 0.5F * glm::dot(ray.direction, favoured);
    const float fourth = lobe * lobe * lobe * lobe;
    const float weight = least_weight + fourth * fourth;
    open += ray.blocked() ? 0.0F : weight;
    all += weight;
  }
  return {.open = open / all};
}

/// The inside of a bust is seen only through its neck. It must not lighten the nostrils and mouth.
bool is_glimpsed_from_below(const Moments& seen) {
  return seen.open < 0.4F && seen.first.y < -0.7F * glm::length(seen.first);
}

} // namespace

PointTracer::PointTracer(const World& world, const BakeSettings& settings, std::uint32_t rays,
                         std::optional<glm::vec3> favoured)
    : favoured_(favoured) {
  const bool any_two_sided = std::ranges::any_of(world.parts, &Part::two_sided);
  for (std::size_t pattern = 0; pattern < pattern_count; ++pattern) {
    const auto spiral = [&](std::uint32_t count) {
      return spiral_directions(count, world.ray_length, settings.falloff,
                               (pattern + 0.5) / pattern_count);
    };
    patterns_.push_back(spiral(rays));
    if (any_two_sided)
      back_patterns_.push_back(spiral(std::max(rays / 4, 3U)));
  }
  for (std::size_t rotation = 0; rotation < rotation_count; ++rotation) {
    const double angle = 2 * std::numbers::pi * rotation / rotation_count;
    rotations_.emplace_back(std::cos(angle), std::sin(angle));
  }
}

std::vector<Moments> PointTracer::trace(const PosedScene& scene,
                                        std::span<const ShadingPoint> points, std::uint64_t seed,
                                        bool directional) const {
  return trace(patterns_, scene, points, seed, directional);
}

std::vector<Moments> PointTracer::trace(const Patterns& patterns, const PosedScene& scene,
                                        std::span<const ShadingPoint> points, std::uint64_t seed,
                                        bool directional) const {
  std::vector<Moments> results(points.size());
  const std::size_t rays_each = patterns.front().size();
  const std::uint64_t stream = scramble(seed);
  const auto trace_batch = [&](std::uint32_t begin, std::uint32_t end) {
    std::vector<Ray> rays((end - begin) * rays_each);
    std::vector<std::size_t> starts(end - begin + 1);
    std::size_t count = 0;
    for (std::uint32_t index = begin; index < end; ++index) {
      const ShadingPoint& point = points[index];
      const std::uint64_t random = scramble(stream + point.key);
      const Hemisphere hemisphere =
          make_hemisphere({point.origin, point.normal}, rotations_[random % rotation_count],
                          static_cast<std::uint32_t>(random >> 32U));
      for (const Lattice::SampleDirection& sample : patterns[scramble(random) % pattern_count]) {
        hemisphere.make_ray(sample, rays[count]);
        count += glm::dot(rays[count].direction, point.face_normal) > 0.0F ? 1 : 0;
      }
      starts[index - begin + 1] = count;
    }
    scene.tracer().occlude(std::span(rays).first(count));
    rays_traced_ += count;
    for (std::uint32_t slot = 0; slot < end - begin; ++slot) {
      const std::span own(rays.data() + starts[slot], rays.data() + starts[slot + 1]);
      results[begin + slot] = favoured_ ? favoured_estimate(own, *favoured_)
                                        : estimate(own, points[begin + slot].normal, directional);
    }
  };
  for_each_chunk(points.size(), 1 + rays_per_batch / rays_each, trace_batch);
  return results;
}

std::vector<ShadingPoint> PointTracer::locate(const PosedScene& scene,
                                              std::span<const SurfacePoint> points,
                                              std::uint64_t seed) const {
  std::vector<ShadingPoint> located(points.size());
  for_each_index(points.size(), [&](std::uint32_t index) {
    located[index] = shading_point(scene, points[index]);
  });
  if (back_patterns_.empty())
    return located;
  const World& world = scene.world();
  std::vector<std::size_t> candidates;
  std::vector<ShadingPoint> backs;
  for (std::size_t index = 0; index < points.size(); ++index) {
    if (world.part_of_vertex(world.receivers[points[index].triangle].x).two_sided) {
      candidates.push_back(index);
      backs.push_back(located[index].other_side());
    }
  }
  // Blender marks every material as double-sided, so most backs are the inside of a closed body. A
  // few rays rule those out.
  const std::vector<Moments> back_seen = trace(back_patterns_, scene, backs, ~seed, false);
  std::vector<std::size_t> two_sided;
  std::vector<ShadingPoint> sides;
  for (std::size_t entry = 0; entry < candidates.size(); ++entry) {
    if (back_seen[entry].open > 0.0F) {
      two_sided.push_back(candidates[entry]);
      sides.insert(sides.end(), {located[candidates[entry]], backs[entry]});
    }
  }
  // These rays only choose the side. The greater of two noisy values would be too bright.
  const std::vector<Moments> seen = trace(scene, sides, seed, true);
  for (std::size_t entry = 0; entry < two_sided.size(); ++entry)
    if (seen[2 * entry + 1].open > seen[2 * entry].open &&
        !is_glimpsed_from_below(seen[2 * entry + 1]))
      located[two_sided[entry]] = sides[2 * entry + 1];
  return located;
}

} // namespace gloam
