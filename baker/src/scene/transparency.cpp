#include <baker/transparency.hpp>

#include "scene/opacity.hpp"

#include <algorithm>

namespace gloam {

std::vector<std::vector<float>> sample_transparency(const Character& character) {
  constexpr std::size_t points_per_surface = 65'536;
  // The R2 sequence (Roberts, 2018), in 32-bit fixed point.
  constexpr glm::uvec2 step{0xC13FA9A9U, 0x91E10DA5U};
  const std::vector<Surface> surfaces = surfaces_of(character);
  std::vector<std::optional<Opacity>> opacities;
  opacities.reserve(surfaces.size());
  for (const Surface& surface : surfaces)
    opacities.push_back(Opacity::of(character, primitive_of(character, surface)));
  Opacity::decode_maps(opacities, {});

  std::vector<std::vector<float>> samples(surfaces.size());
  for (std::size_t index = 0; index < surfaces.size(); ++index) {
    if (!opacities[index])
      continue;
    const std::size_t triangles = primitive_of(character, surfaces[index]).triangles.size();
    const std::size_t count = std::max(points_per_surface, 4 * triangles);
    for (std::uint32_t point = 0; point < count; ++point) {
      const glm::vec2 square =
          glm::vec2((point / static_cast<std::uint32_t>(triangles) + 1) * step) * 0x1p-32F;
      samples[index].push_back(
          1.0F - opacities[index]->at(point % triangles,
                                      square.x + square.y > 1.0F ? 1.0F - square : square));
    }
  }
  return samples;
}

} // namespace gloam
