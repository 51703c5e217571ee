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

/// A panorama, prefiltered for image-based lighting. Copies share their data.
struct Environment {
  struct Maps; ///< Opaque to callers.
  std::shared_ptr<const Maps> maps{};
};

/// Integrates every pixel rather than sampling, so a small sun leaves no noise. Needs no OpenGL.
/// Negative and non-finite pixels count as black.
[[nodiscard]] Environment make_environment(Panorama panorama);

/// A three-point studio: a warm key, a cool fill and two rim lights, none of them in the
/// background.
[[nodiscard]] Environment studio_environment();

} // namespace gloam
