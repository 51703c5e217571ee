#pragma once

#include <gloam/panorama.hpp>

#include <filesystem>
#include <memory>

namespace gloam {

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
