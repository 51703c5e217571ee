#include "samples/surface_points.hpp"

#include "scene/triangle_area.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace gloam {

ShadingPoint shading_point(const PosedScene& scene, const SurfacePoint& point) {
  return shading_point(scene, scene.world().receivers[point.triangle], point);
}

ShadingPoint shading_point(const PosedScene& scene, glm::uvec3 corners, const SurfacePoint& point) {
  const std::span<const glm::vec3> positions = scene.positions();
  const glm::dvec3 apex = positions[corners.x];
  const glm::dvec3 first = glm::dvec3(positions[corners.y]) - apex;
  const glm::dvec3 second = glm::dvec3(positions[corners.z]) - apex;
  const glm::vec3 position = apex + first * double{point.uv.x} + second * double{point.uv.y};

  glm::vec3 extent(0.0F);
  glm::vec3 normal(0.0F);
  float magnitude = 0.0F;
  for (int corner = 0; corner < 3; ++corner) {
    extent = glm::max(extent, glm::abs(positions[corners[corner]] - position));
    normal += point.barycentric()[corner] * scene.normals()[corners[corner]];
    magnitude = std::max(magnitude, scene.world().magnitudes[corners[corner]]);
  }
  normal = glm::length(normal) > 1e-6F ? glm::normalize(normal) : scene.normals()[corners.x];
  // The vertex normals, not the winding, say which side is the outside.
  const glm::dvec3 area = glm::cross(first, second);
  const glm::vec3 face =
      area == glm::dvec3(0.0)
          ? normal
          : glm::vec3(glm::normalize(glm::dot(area, glm::dvec3(normal)) < 0.0 ? -area : area));
  const float offset = safe_offset(position, face, extent, magnitude);
  return {position + offset * face, normal, face, offset,
          scramble(std::bit_cast<std::uint64_t>(point.uv)) + point.triangle};
}

std::vector<SurfacePoint> scatter_points(std::span<const float> expected, Random& random) {
  // The R2 sequence (Roberts, 2018) steps by the inverse powers of the plastic number.
  constexpr glm::vec2 step{0.7548777F, 0.5698403F};
  std::vector<SurfacePoint> points;
  const std::uint64_t seed = random.bits();
  for (std::uint32_t triangle = 0; triangle < expected.size(); ++triangle) {
    if (expected[triangle] == 0.0F)
      continue;
    const std::uint64_t bits = scramble(seed + triangle);
    const auto fraction = [&](unsigned shift) {
      return static_cast<float>(bits >> shift & 0xFFFFFU) * 0x1p-20F;
    };
    const auto count = static_cast<std::uint32_t>(expected[triangle] + fraction(0));
    glm::vec2 square(fraction(20), fraction(40));
    for (std::uint32_t index = 0; index < count; ++index, square = glm::fract(square + step))
      points.push_back({triangle, square.x + square.y > 1.0F ? 1.0F - square : square});
  }
  return points;
}

void erase_hidden(const PosedScene& scene, std::vector<SurfacePoint>& points) {
  std::erase_if(points, [&](const SurfacePoint& point) {
    return scene.is_hidden(scene.world().receivers[point.triangle].x);
  });
}

std::vector<float> receiver_areas(const World& world, std::span<const glm::vec3> positions) {
  std::vector<float> areas;
  areas.reserve(world.receivers.size());
  for (const glm::uvec3& corners : world.receivers)
    areas.push_back(triangle_area(positions, corners));
  return areas;
}

float coverage_at(const World& world, const SurfacePoint& point) {
  const Part& part = world.part_of_vertex(world.receivers[point.triangle].x);
  const std::optional<Opacity>& opacity = world.opacities[&part - world.parts.data()];
  if (!opacity)
    return 1.0F;
  // The receivers of one part stand together, and the parts' vertices ascend.
  const auto first = std::ranges::partition_point(
      world.receivers, [&](const glm::uvec3& corners) { return corners.x < part.first_vertex; });
  return opacity->at(point.triangle - static_cast<std::uint32_t>(first - world.receivers.begin()),
                     part.mirrored ? glm::vec2(point.uv.y, point.uv.x) : point.uv);
}

} // namespace gloam
