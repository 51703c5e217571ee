#include "measure.hpp"

#include <glm/gtc/matrix_transform.hpp>

#include <algorithm>
#include <array>
#include <limits>

namespace gloam::test {
namespace {

using Corners = std::array<glm::dvec3, 3>;

double distance_to_side(const glm::dvec3& point, const glm::dvec3& from, const glm::dvec3& to) {
  const double along = glm::dot(point - from, to - from) / glm::dot(to - from, to - from);
  return glm::distance(point, glm::mix(from, to, std::clamp(along, 0.0, 1.0)));
}

double distance_to_triangle(const glm::dvec3& point, const Corners& corners) {
  const glm::dvec3 normal = glm::cross(corners[1] - corners[0], corners[2] - corners[0]);
  double outside = std::numeric_limits<double>::infinity();
  for (std::size_t side = 0; side < 3; ++side)
    if (const glm::dvec3 &from = corners[side], &to = corners[(side + 1) % 3];
        glm::dot(glm::cross(to - from, point - from), normal) <= 0.0)
      outside = std::min(outside, distance_to_side(point, from, to));
  return std::isfinite(outside) ? outside
                                : std::abs(glm::dot(point - corners[0], glm::normalize(normal)));
}

/// Triangles in the camera's space, sorted into tiles of the screen.
class Screen {
public:
  Screen(const SmoothMesh& mesh, const TessellationView& view)
      : view_(view), focal_(view.size.y / 2.0 / std::tan(glm::radians(view.field_of_view) / 2.0)),
        count_(view.size / tile_size + 1), tiles_(count_.x * count_.y) {
    for (const glm::uvec3& triangle : mesh.triangles) {
      const auto at = [&](std::uint32_t vertex) { return seen(mesh.vertices[vertex].position); };
      add({at(triangle.x), at(triangle.y), at(triangle.z)});
    }
  }

  [[nodiscard]] double error_at(const WorldVertex& vertex) const {
    const glm::dvec3 point = seen(vertex.position);
    const glm::dvec2 pixel = pixel_of(point);
    if (point.z >= 0.0 || pixel != glm::clamp(pixel, glm::dvec2(0.0), glm::dvec2(view_.size)) ||
        glm::dot(glm::dmat3(view_.camera) * glm::dvec3(vertex.normal), point) >= 0.0)
      return 0.0;
    double nearest = std::numeric_limits<double>::infinity();
    const glm::ivec2 tile = tile_of(pixel);
    for (const std::size_t triangle : tiles_[tile.y * count_.x + tile.x])
      nearest = std::min(nearest, distance_to_triangle(point, triangles_[triangle]));
    return nearest * focal_ / -point.z;
  }

private:
  static constexpr int tile_size = 4;

  [[nodiscard]] glm::dvec3 seen(const glm::vec3& position) const {
    return view_.camera * glm::dvec4(position, 1.0);
  }
  [[nodiscard]] glm::dvec2 pixel_of(const glm::dvec3& point) const {
    return glm::dvec2(point) * focal_ / std::max(-point.z, 1e-9) + glm::dvec2(view_.size) / 2.0;
  }
  [[nodiscard]] glm::ivec2 tile_of(const glm::dvec2& pixel) const {
    return glm::ivec2(glm::clamp(pixel, glm::dvec2(0.0), glm::dvec2(view_.size))) / tile_size;
  }

  void add(const Corners& corners) {
    const glm::dvec2 a = pixel_of(corners[0]), b = pixel_of(corners[1]), c = pixel_of(corners[2]);
    const double reach = 1.5 * view_.tolerance;
    const glm::ivec2 low = tile_of(glm::min(a, glm::min(b, c)) - reach);
    const glm::ivec2 high = tile_of(glm::max(a, glm::max(b, c)) + reach);
    for (int y = low.y; y <= high.y; ++y)
      for (int x = low.x; x <= high.x; ++x)
        tiles_[y * count_.x + x].push_back(triangles_.size());
    triangles_.push_back(corners);
  }

  TessellationView view_;
  double focal_;
  glm::ivec2 count_;
  std::vector<std::vector<std::size_t>> tiles_;
  std::vector<Corners> triangles_;
};

} // namespace

TessellationView view_from(const glm::dvec3& eye, const glm::dvec3& look_at, float tolerance,
                           int pixels) {
  return {glm::lookAt(eye, look_at, {0.0, 1.0, 0.0}), 30.0, glm::ivec2(pixels), tolerance};
}

double error_in_pixels(const SmoothMesh& drawn, const SmoothMesh& truth,
                       const TessellationView& view) {
  const Screen screen(drawn, view);
  double error = 0.0;
  for (const WorldVertex& vertex : truth.vertices)
    error = std::max(error, screen.error_at(vertex));
  return error;
}

std::size_t open_sides(std::span<const SmoothMesh> meshes) {
  std::vector<std::array<float, 6>> sides;
  for (const SmoothMesh& mesh : meshes)
    for (const auto* triangles : {&mesh.triangles, &mesh.hidden_triangles})
      for (const glm::uvec3& triangle : *triangles)
        for (int corner = 0; corner < 3; ++corner) {
          const glm::vec3& from = mesh.vertices[triangle[corner]].position;
          const glm::vec3& to = mesh.vertices[triangle[(corner + 1) % 3]].position;
          sides.push_back({from.x, from.y, from.z, to.x, to.y, to.z});
        }
  std::ranges::sort(sides);
  return std::ranges::count_if(sides, [&](std::array<float, 6> side) {
    std::ranges::rotate(side, side.begin() + 3);
    return std::ranges::equal_range(sides, side).size() != 1;
  });
}

} // namespace gloam::test
