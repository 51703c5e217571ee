#pragma once

#include <gloam/light.hpp>

#include <glm/geometric.hpp>

namespace gloam {

[[nodiscard]] inline float luminance(glm::vec3 color) {
  return glm::dot(color, {0.2126F, 0.7152F, 0.0722F});
}

/// The light that comes from rotation x d, where `light` comes from d.
[[nodiscard]] LightHarmonics turned(const LightHarmonics& light, const glm::mat3& rotation);

/// Whether the bake has no light, or light whose every count and index is right.
[[nodiscard]] bool light_fits(const Occlusion& occlusion);

} // namespace gloam
