#pragma once

#include <gloam/occlusion.hpp>
#include <gloam/panorama.hpp>

// A bake under a given light. docs/light.md shows how to draw it.
namespace gloam {

/// The luminance of distant light, in world space, in four bands of real spherical harmonics. The
/// first nine are in the order of Harmonics.
using LightHarmonics = std::array<float, 16>;

/// Negative and non-finite pixels count as black.
[[nodiscard]] LightHarmonics harmonics_of(const Panorama& panorama);

/// One light, by the irradiance on a surface that faces it. Harmonics add up.
[[nodiscard]] LightHarmonics harmonics_of(glm::vec3 toward_light, float irradiance);

/// Both are in the same units. One that is black counts as even.
struct SceneLight {
  LightHarmonics sky{};    ///< All ambient light.
  LightHarmonics direct{}; ///< Suns and lamps.

  bool operator==(const SceneLight&) const = default;
};

struct VertexLight {
  /// The factor on the diffuse light of the sky. It has the bounce of both lights, so it may
  /// exceed 1.
  glm::vec3 ambient{1.0F};
  float direct = 1.0F; ///< The share of the direct light that arrives.
  /// Toward the open side, in world space: the cosine-weighted mean of direction x (visibility -
  /// occlusion). It occludes reflections.
  glm::vec3 tilt{0.0F};
  float occlusion = 1.0F; ///< As blend_occlusion gives it.
};

/// One array for each of surfaces_of(character). If the bake has no light, each factor is the
/// occlusion.
[[nodiscard]] std::vector<std::vector<VertexLight>>
blend_light(const Character& character, const Occlusion& occlusion, const Pose& pose,
            const SceneLight& lights, CorrectionChoice choice = {});

} // namespace gloam
