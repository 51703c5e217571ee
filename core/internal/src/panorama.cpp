#include <internal/panorama.hpp>

#include <gloam/error.hpp>

#include <glm/geometric.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

namespace gloam {
namespace {

struct Overlap {
  int source = 0;
  float weight = 0.0F;
};

/// Box-filter weights: for each of `to` cells, the cells of `from` that overlap it, and by how
/// much.
std::vector<std::vector<Overlap>> overlaps(int from, int to, double (*measure)(double, double)) {
  std::vector<std::vector<Overlap>> cells(to);
  for (int cell = 0; cell < to; ++cell) {
    const double start = 1.0 * cell / to;
    const double end = (cell + 1.0) / to;
    for (auto source = static_cast<int>(start * from); source < from && source < end * from;
         ++source) {
      const double overlap =
          measure(std::max(start, 1.0 * source / from), std::min(end, (source + 1.0) / from));
      cells[cell].push_back(
          {source, static_cast<float>(std::max(overlap, 0.0) / measure(start, end))});
    }
  }
  return cells;
}

} // namespace

glm::vec3 panorama_direction(glm::vec2 uv) {
  const float longitude = (uv.x - 0.5F) * 2.0F * std::numbers::pi_v<float>;
  const float polar_angle = uv.y * std::numbers::pi_v<float>;
  return {std::sin(polar_angle) * std::sin(longitude), std::cos(polar_angle),
          -std::sin(polar_angle) * std::cos(longitude)};
}

glm::vec3 cube_direction(int face, glm::vec2 uv) {
  const float s = 2.0F * uv.x - 1.0F;
  const float t = 2.0F * uv.y - 1.0F;
  const std::array<glm::vec3, 6> faces{
      {{1, -t, -s}, {-1, -t, s}, {s, 1, t}, {s, -1, -t}, {s, -t, 1}, {-s, -t, -1}}};
  return glm::normalize(faces[face]);
}

double band_solid_angle(double top, double bottom) {
  using std::numbers::pi;
  return 2.0 * pi * (std::cos(pi * top) - std::cos(pi * bottom));
}

Panorama sanitised(Panorama panorama) {
  if (panorama.width < 1 || panorama.height < 1 ||
      panorama.pixels.size() != std::size_t{1} * panorama.width * panorama.height)
    throw Error(ErrorKind::argument, "a panorama needs width x height pixels, and at least one");
  for (glm::vec3& pixel : panorama.pixels)
    for (int channel = 0; channel < 3; ++channel)
      pixel[channel] =
          std::isfinite(pixel[channel]) ? std::clamp(pixel[channel], 0.0F, 1e12F) : 0.0F;
  return panorama;
}

Panorama resampled(const Panorama& panorama, int width, int height) {
  const auto columns =
      overlaps(panorama.width, width, [](double left, double right) { return right - left; });
  Panorama result{width, height};
  for (const auto& row : overlaps(panorama.height, height, band_solid_angle)) {
    for (const auto& column : columns) {
      glm::vec3 sum(0.0F);
      for (const Overlap& y : row)
        for (const Overlap& x : column)
          sum += x.weight * y.weight *
                 panorama.pixels[std::size_t{1} * y.source * panorama.width + x.source];
      result.pixels.push_back(sum);
    }
  }
  return result;
}

} // namespace gloam
