#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <string_view>

namespace gloam {

/// The most that one input file may hold. Binary glTF itself ends here.
inline constexpr std::uintmax_t most_file_bytes = std::uintmax_t{4} << 30;

/// The bytes of a regular file. Errors name the file.
[[nodiscard]] std::string read_file(const std::filesystem::path& path);

/// Writes `pieces`, one after another, to a temporary file and renames it to `path`. A failure or
/// a signal leaves what was there. Devices and pipes are written directly, and a read-only file
/// is an error.
void write_file(const std::filesystem::path& path, std::span<const std::string_view> pieces);
void write_file(const std::filesystem::path& path, std::string_view bytes);

/// As write_file, but calls `first` between the writing and the renaming. If that writes another
/// file, a failure leaves both as they were.
void write_file_after(const std::function<void()>& first, const std::filesystem::path& path,
                      std::string_view bytes);

/// Whether a file is marked so, as version control does. It counts for the superuser too.
[[nodiscard]] bool is_read_only(const std::filesystem::path& path);

/// Throws what write_file would throw for the place, and writes nothing.
void check_writable(const std::filesystem::path& path);

} // namespace gloam
