#pragma once

#include <filesystem>
#include <string_view>

namespace gloam::program {

/// Writes a temporary file and renames it, so that a failure damages nothing.
void write_file(const std::filesystem::path& path, std::string_view bytes);

} // namespace gloam::program
