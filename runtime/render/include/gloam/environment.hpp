#pragma once

#include <glm/mat4x4.hpp>
#include <glm/vec3.hpp>

#include <array>
#include <filesystem>
#include <vector>

namespace gloam {

/// Linear radiance by longitude and latitude. The top row is +Y, the middle of the picture is -Z
/// (behind a character who faces +Z), and +X is to the right of it.
struct Panorama {
  int width = 0;
  int height = 0;
  std::vector<glm::vec3> pixels{};
};

/// Reads a Radiance .hdr or an OpenEXR file.
[[nodiscard]] Panorama read_panorama(const std::filesystem::path& path);

/// Six square faces in OpenGL's order and orientation, one after another.
struct CubeMap {
  int size = 0;
  std::vector<glm::vec3> texels{};
};

/// A panorama, made ready to light with.
struct Environment {
  Panorama background{};
  CubeMap diffuse{};               ///< Irradiance / pi, by normal.
  std::vector<CubeMap> specular{}; ///< By reflection vector: mip levels for roughness 0 to 1.
  CubeMap highlight{};             ///< The parts that are brighter than the mean, blurred.
  glm::vec3 main_light{0.0F, 1.0F, 0.0F}; ///< The unit vector toward most of the light.
  /// Three bands of harmonics: for each of red, green and blue, the symmetric M for which the
  /// radiance from the unit vector d is about (d, 1) . M (d, 1).
  std::array<glm::mat4, 3> bands{};
};

/// Every pixel counts toward every texel, so a small sun leaves no speckles. Needs no OpenGL.
/// Negative and non-finite pixels count as black.
[[nodiscard]] Environment make_environment(Panorama panorama);

/// A portrait studio at dusk: a warm key, a cool fill and two rim lights, kept out of the picture.
[[nodiscard]] Environment studio_environment();

} // namespace gloam
