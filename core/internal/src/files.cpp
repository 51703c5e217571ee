#include <internal/files.hpp>

#include <internal/paths.hpp>
#include <internal/system.hpp>

#include <gloam/error.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <fstream>
#include <memory>
#include <random>
#include <utility>

namespace gloam {
namespace {

namespace fs = std::filesystem;

struct CloseStream {
  void operator()(std::FILE* stream) const { std::fclose(stream); }
};
using Stream = std::unique_ptr<std::FILE, CloseStream>;

void require_success(bool succeeded) {
  if (!succeeded)
    throw std::system_error(errno, std::generic_category());
}

void write_pieces(std::FILE* stream, std::span<const std::string_view> pieces) {
  for (const std::string_view piece : pieces)
    require_success(piece.empty() || std::fwrite(piece.data(), piece.size(), 1, stream) == 1);
  require_success(std::fflush(stream) == 0);
}

void write_named(const fs::path& path, std::span<const std::string_view> pieces) {
  Stream stream(std::fopen(path.string().c_str(), "wb"));
  require_success(stream != nullptr);
  write_pieces(stream.get(), pieces);
  require_success(std::fclose(stream.release()) == 0);
}

/// Gives the file its name only once it is complete and `on_written` has returned, so that even a
/// killed process leaves nothing behind. False where the system cannot do that.
bool write_nameless(const fs::path& path, std::span<const std::string_view> pieces,
                    const std::function<void()>& on_written) {
  const Stream stream(open_nameless(path.parent_path()));
  if (!stream)
    return false;
  write_pieces(stream.get(), pieces);
  on_written();
  return give_name(stream.get(), path);
}

fs::path temporary_beside(const fs::path& path) {
  std::random_device random;
  return path.parent_path() / fmt::format(".gloam-{:08x}{:08x}.tmp", random(), random());
}

void replace_file(const fs::path& path, std::span<const std::string_view> pieces,
                  std::function<void()> first) {
  const fs::path temporary = temporary_beside(path);
  const auto on_written = [&] {
    if (first)
      std::exchange(first, nullptr)();
  };
  std::error_code ignored;
  try {
    if (!write_nameless(temporary, pieces, on_written))
      write_named(temporary, pieces);
    on_written();
    if (fs::exists(path))
      fs::permissions(temporary, fs::status(path).permissions(), ignored);
    fs::rename(temporary, path);
  } catch (...) {
    fs::remove(temporary, ignored);
    throw;
  }
}

std::string_view remedy_for(const std::error_code& code) {
  if (code == std::errc::no_such_file_or_directory)
    return "; create its folder first";
  if (code == std::errc::no_space_on_device)
    return "; free some space or write elsewhere";
  return "";
}

bool is_device(const fs::path& path) {
  return fs::exists(path) && !fs::is_regular_file(path);
}

/// Calls `write` with the file that a symbolic link points to, so that the link stays one.
void write_to(const fs::path& path, const std::function<void(const fs::path&)>& write) {
  try {
    if (is_read_only(path))
      throw Error(
          ErrorKind::file,
          fmt::format("{}: cannot write it: it is read-only; check it out, or make it writable",
                      to_utf8(path)));
    write(is_device(path) ? path : fs::weakly_canonical(fs::absolute(path)));
  } catch (const std::system_error& error) {
    throw Error(ErrorKind::file, fmt::format("{}: cannot write it: {}{}", to_utf8(path),
                                             error.code().message(), remedy_for(error.code())));
  }
}

void write_after(const std::function<void()>& first, const fs::path& path,
                 std::span<const std::string_view> pieces) {
  write_to(path, [&](const fs::path& file) {
    if (!is_device(file))
      return replace_file(file, pieces, first);
    write_named(file, pieces);
    if (first)
      first();
  });
}

} // namespace

std::string read_file(const fs::path& path) {
  const auto failure = [&](std::string_view cause, ErrorKind kind = ErrorKind::file) {
    return Error(kind, fmt::format("{}: cannot read it: {}", to_utf8(path), cause));
  };
  std::error_code code;
  if (const fs::file_status status = fs::status(path, code); !code && !fs::is_regular_file(status))
    throw failure(fs::is_directory(status) ? "it is a folder" : "it is not a regular file");
  const std::uintmax_t size = fs::file_size(path, code);
  if (code)
    throw failure(code.message());
  // With 32-bit addresses, a quarter of them.
  constexpr std::uintmax_t limit = std::min<std::uintmax_t>(most_file_bytes, SIZE_MAX / 4 + 1);
  if (size > limit)
    throw failure(fmt::format("its {} bytes are over the limit of {} GiB; split the model", size,
                              limit >> 30),
                  ErrorKind::limit);
  std::string bytes(size, '\0');
  std::ifstream file(path, std::ios::binary);
  if (!file.read(bytes.data(), static_cast<std::streamsize>(size)))
    throw failure(file.eof() ? "it shrank while being read"
                             : std::generic_category().message(errno));
  return bytes;
}

void write_file(const fs::path& path, std::span<const std::string_view> pieces) {
  write_after(nullptr, path, pieces);
}

void write_file(const fs::path& path, std::string_view bytes) {
  write_file(path, std::span(&bytes, 1));
}

void write_file_after(const std::function<void()>& first, const fs::path& path,
                      std::string_view bytes) {
  write_after(first, path, std::span(&bytes, 1));
}

bool is_read_only(const fs::path& path) {
  constexpr fs::perms writers =
      fs::perms::owner_write | fs::perms::group_write | fs::perms::others_write;
  std::error_code ignored;
  const fs::file_status status = fs::status(path, ignored);
  return fs::is_regular_file(status) && (status.permissions() & writers) == fs::perms::none;
}

void check_writable(const fs::path& path) {
  write_to(path, [](const fs::path& file) {
    if (is_device(file))
      return;
    const fs::path temporary = temporary_beside(file);
    write_named(temporary, {});
    fs::remove(temporary);
  });
}

} // namespace gloam
