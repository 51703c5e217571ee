#pragma once

#include <gloam/panorama.hpp>

#include <filesystem>

namespace gloam {

/// As <gloam/environment.hpp> declares it, for a program that does not link gloam::render.
[[nodiscard]] Panorama read_panorama(const std::filesystem::path& path);

} // namespace gloam
