#pragma once

#include <gloam/pose.hpp>

#include <filesystem>
#include <vector>

namespace gloam::cli {

/// Writes the character frozen in `pose`, with vertex colours that show the size of `errors` (one
/// array for each surface): grey at 0, yellow at half of `scale`, red at `scale` and beyond.
void write_error_model(const Character& character, const Pose& pose,
                       const std::vector<std::vector<float>>& errors, float scale,
                       const std::filesystem::path& path);

} // namespace gloam::cli
