#pragma once

#include <gloam/environment.hpp>
#include <gloam/light.hpp>

#include <glm/mat4x4.hpp>

#include <array>

namespace gloam {

/// Six square faces in OpenGL's order and orientation, one after another.
struct CubeMap {
  int size = 0;
  std::vector<glm::vec3> texels{};
};

struct Environment::Maps {
  Panorama background{};
  CubeMap diffuse{};               ///< Irradiance / pi, by normal.
  std::vector<CubeMap> specular{}; ///< By reflection vector: mip levels for roughness 0 to 1.
  CubeMap highlight{};             ///< The parts that are brighter than the mean, blurred.
  glm::vec3 main_light{0.0F, 1.0F, 0.0F}; ///< The unit vector toward most of the light.
  /// The first three bands of spherical harmonics as a quadratic form: for each of red, green and
  /// blue, the symmetric M for which the radiance from the unit vector d is about (d, 1) . M (d,
  /// 1).
  std::array<glm::mat4, 3> harmonics{};
  LightHarmonics luminance{}; ///< For blend_light.
};

[[nodiscard]] Environment::Maps convolve_panorama(Panorama panorama);

} // namespace gloam
