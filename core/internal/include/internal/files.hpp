#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>

namespace gloam {

/// The most that one input file may hold. Binary glTF itself ends here.
inline constexpr std::uintmax_t most_file_bytes = std::uintmax_t{4} << 30;

/// The bytes of a regular file. Errors name the file.
[[nodiscard]] std::string read_file(const std::filesystem::path& path);

/// Writes `pieces`, one after another, to a temporary file and renames it to `path`. A failure or
/// a signal leaves what was there. Devices and pipes are written directly.
void write_file(const std::filesystem::path& path, std::span<const std::string_view> pieces);
void write_file(const std::filesystem::path& path, std::string_view bytes);

} // namespace gloam
