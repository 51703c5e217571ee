#include <program/files.hpp>

#include <gloam/error.hpp>

#include <fmt/core.h>

#include <cerrno>
#include <fstream>
#include <random>

namespace gloam::program {

void write_file(const std::filesystem::path& path, std::string_view bytes) {
  // Renaming onto a link or a device, such as /dev/stdout, would replace it.
  const bool is_device = std::filesystem::is_other(path);
  const std::filesystem::path target = is_device ? path : std::filesystem::weakly_canonical(path);
  std::filesystem::path written = target;
  if (!is_device) {
    written += fmt::format(".{:08x}.tmp", std::random_device()());
  }
  std::ofstream file(written, std::ios::binary);
  file << bytes;
  file.close();
  std::error_code error(file ? 0 : (errno != 0 ? errno : EIO), std::generic_category());
  if (!is_device) {
    if (!error) {
      std::filesystem::rename(written, target, error);
    }
    std::error_code ignored;
    std::filesystem::remove(written, ignored);
  }
  if (error) {
    throw Error(ErrorKind::file,
                fmt::format("cannot write {}: {}", path.string(), error.message()));
  }
}

} // namespace gloam::program
