#include "measure/rasterise.hpp"

#include <glm/matrix.hpp>

#include <limits>

namespace gloam {
namespace {

/// For each vertex, its column, row and depth. Pixel centres are at whole numbers.
std::vector<glm::dvec3> project(const PosedScene& scene, const OrthographicView& view) {
  const World& world = scene.world();
  const glm::dvec3 back = glm::normalize(view.toward_eye);
  const glm::dvec3 right = glm::normalize(glm::cross(
      std::abs(back.y) < 0.9999 ? glm::dvec3(0, 1, 0) : glm::dvec3(0, 0, -back.y), back));
  const glm::dmat3 axes(right, glm::cross(right, back), -back);
  const glm::dvec3 centre = (view.centre - world.origin) * world.scale;
  const double zoom = view.pixels / (view.width * world.scale);
  std::vector<glm::dvec3> projected;
  projected.reserve(scene.positions().size());
  for (const glm::vec3& position : scene.positions())
    projected.push_back((glm::dvec3(position) - centre) * axes * zoom + (view.pixels - 1) / 2.0);
  return projected;
}

} // namespace

std::vector<std::optional<SurfacePoint>> rasterise(const PosedScene& scene,
                                                   const OrthographicView& view) {
  const World& world = scene.world();
  const std::vector<glm::dvec3> projected = project(scene, view);
  std::vector<std::optional<SurfacePoint>> image(std::size_t(view.pixels) * view.pixels);
  std::vector<double> depths(image.size(), std::numeric_limits<double>::infinity());
  for (std::uint32_t triangle = 0; triangle < world.receivers.size(); ++triangle) {
    const glm::uvec3 corners = world.receivers[triangle];
    const glm::dvec3 a = projected[corners.x];
    const glm::dvec3 b = projected[corners.y];
    const glm::dvec3 c = projected[corners.z];
    const glm::dmat2 edges(glm::dvec2(b - a), glm::dvec2(c - a));
    const double area = glm::determinant(edges); // Rows run down, so a front face's is negative.
    const Part& part = world.part_of_vertex(corners.x);
    if (area == 0.0 || (area > 0.0 && !part.two_sided) || part.hidden)
      continue;
    const glm::dmat2 to_barycentric = glm::inverse(edges);
    const double side = view.pixels;
    const glm::ivec2 low =
        glm::clamp(glm::ceil(glm::dvec2(glm::min(a, glm::min(b, c)))), 0.0, side);
    const glm::ivec2 high =
        glm::clamp(glm::floor(glm::dvec2(glm::max(a, glm::max(b, c)))), -1.0, side - 1);
    for (int row = low.y; row <= high.y; ++row) {
      for (int column = low.x; column <= high.x; ++column) {
        const glm::dvec2 uv = to_barycentric * (glm::dvec2(column, row) - glm::dvec2(a));
        const double depth = a.z + uv.x * (b.z - a.z) + uv.y * (c.z - a.z);
        const std::size_t pixel = std::size_t(row) * view.pixels + column;
        if (std::min({uv.x, uv.y, 1.0 - uv.x - uv.y}) < -1e-9 || depth >= depths[pixel] ||
            coverage_at(world, {triangle, uv}) < 0.5F)
          continue;
        depths[pixel] = depth;
        image[pixel] = {triangle, uv};
      }
    }
  }
  return image;
}

} // namespace gloam
