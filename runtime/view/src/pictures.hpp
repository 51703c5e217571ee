#pragma once

#include "options.hpp"

namespace gloam::view {

void write_png(const std::filesystem::path& path, const Pixels& pixels);

/// Renders the images of -o, with no display.
void write_pictures(const Options& options);

} // namespace gloam::view
