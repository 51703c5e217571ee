#pragma once

#include <glm/vec3.hpp>

#include <filesystem>
#include <memory>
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

/// A panorama, made ready to light with. Copies share their data.
struct Environment {
  struct Maps; ///< gloam's own.
  std::shared_ptr<const Maps> maps{};
};

/// Every pixel counts toward every texel, so a small sun leaves no speckles. Needs no OpenGL.
/// Negative and non-finite pixels count as black.
[[nodiscard]] Environment make_environment(Panorama panorama);

/// A portrait studio at dusk: a warm key, a cool fill and two rim lights, kept out of the picture.
[[nodiscard]] Environment studio_environment();

} // namespace gloam
