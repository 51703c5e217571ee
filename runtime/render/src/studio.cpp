#include "panorama.hpp"

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include <array>

namespace gloam {
namespace {

/// A round lamp with a soft edge. Angles are in degrees, azimuth from +Z toward +X.
struct Lamp {
  float azimuth;
  float elevation;
  float radius;
  glm::vec3 radiance;
};

const std::array lamps{
    Lamp{-42.0F, 28.0F, 17.0F, {10.5F, 9.6F, 8.6F}}, // key
    Lamp{55.0F, 2.0F, 32.0F, {0.42F, 0.5F, 0.62F}},  // fill
    Lamp{128.0F, 22.0F, 15.0F, {6.0F, 7.6F, 10.0F}}, // cool rim
    Lamp{-135.0F, 18.0F, 13.0F, {5.0F, 3.2F, 1.8F}}, // warm rim
};

glm::vec3 lamp_light(const Lamp& lamp, const glm::vec3& direction) {
  const glm::vec3 toward =
      render::panorama_direction({1.0F - lamp.azimuth / 360.0F, 0.5F - lamp.elevation / 180.0F});
  return lamp.radiance * glm::smoothstep(glm::cos(glm::radians(1.15F * lamp.radius)),
                                         glm::cos(glm::radians(0.85F * lamp.radius)),
                                         glm::dot(direction, toward));
}

/// Dark behind the character, where it is the backdrop, and brighter above and in front.
glm::vec3 dusk(const glm::vec3& direction) {
  const glm::vec3 ground(0.11F, 0.09F, 0.08F);
  const glm::vec3 sky(0.17F, 0.2F, 0.27F);
  const glm::vec3 room = glm::mix(ground, sky, glm::smoothstep(-0.4F, 0.5F, direction.y));
  const glm::vec3 backdrop =
      glm::mix(glm::vec3(0.016F, 0.02F, 0.032F), glm::vec3(0.05F, 0.064F, 0.095F),
               glm::smoothstep(0.93F, 1.0F, -direction.z));
  return glm::mix(room, backdrop, glm::smoothstep(0.0F, 0.8F, -direction.z));
}

} // namespace

Panorama studio_panorama() {
  Panorama panorama{512, 256};
  const glm::vec2 size(panorama.width, panorama.height);
  for (int y = 0; y < panorama.height; ++y) {
    for (int x = 0; x < panorama.width; ++x) {
      const glm::vec3 direction = render::panorama_direction((glm::vec2(x, y) + 0.5F) / size);
      glm::vec3& pixel = panorama.pixels.emplace_back(dusk(direction));
      for (const Lamp& lamp : lamps)
        pixel += lamp_light(lamp, direction);
    }
  }
  return panorama;
}

} // namespace gloam
