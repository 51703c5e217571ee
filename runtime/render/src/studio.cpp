#include <internal/panorama.hpp>
#include <render/convolve.hpp>

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include <array>

namespace gloam {
namespace {

/// A disc light with a soft edge. Angles are in degrees, azimuth from +Z toward +X.
struct Lamp {
  float azimuth;
  float elevation;
  float radius;
  glm::vec3 radiance;
};

const std::array lamps{
    Lamp{-40.0F, 26.0F, 17.0F, {10.5F, 9.6F, 8.6F}}, // key
    Lamp{50.0F, 0.0F, 30.0F, {0.4F, 0.42F, 0.48F}},  // fill
    Lamp{138.0F, 20.0F, 15.0F, {6.0F, 8.0F, 11.0F}}, // cool rim
    Lamp{-140.0F, 18.0F, 13.0F, {4.0F, 2.7F, 1.6F}}, // warm rim
};

glm::vec3 lamp_radiance(const Lamp& lamp, const glm::vec3& direction) {
  const glm::vec3 toward =
      panorama_direction({1.0F - lamp.azimuth / 360.0F, 0.5F - lamp.elevation / 180.0F});
  return lamp.radiance * glm::smoothstep(glm::cos(glm::radians(1.15F * lamp.radius)),
                                         glm::cos(glm::radians(0.85F * lamp.radius)),
                                         glm::dot(direction, toward));
}

/// Dark behind the character, where it is the backdrop, and brighter above and in front.
glm::vec3 room_radiance(const glm::vec3& direction) {
  const glm::vec3 ground(0.1F, 0.075F, 0.06F);
  const glm::vec3 sky(0.11F, 0.125F, 0.16F);
  const glm::vec3 room = glm::mix(ground, sky, glm::smoothstep(-0.4F, 0.5F, direction.y));
  const float glow = 1.0F / (1.0F + 22.0F * direction.y * direction.y);
  const glm::vec3 backdrop =
      glm::mix(glm::vec3(0.012F, 0.015F, 0.024F), glm::vec3(0.04F, 0.05F, 0.072F), glow);
  return glm::mix(room, backdrop, glm::smoothstep(-0.2F, 0.6F, -direction.z));
}

} // namespace

Environment studio_environment() {
  Panorama room{512, 256};
  Panorama lit = room;
  const glm::vec2 size(room.width, room.height);
  for (int y = 0; y < room.height; ++y) {
    for (int x = 0; x < room.width; ++x) {
      const glm::vec3 direction = panorama_direction((glm::vec2(x, y) + 0.5F) / size);
      glm::vec3& pixel =
          lit.pixels.emplace_back(room.pixels.emplace_back(room_radiance(direction)));
      for (const Lamp& lamp : lamps)
        pixel += lamp_radiance(lamp, direction);
    }
  }
  auto maps = std::make_shared<Environment::Maps>(convolve_panorama(std::move(lit)));
  maps->background = std::move(room);
  return {maps};
}

} // namespace gloam
