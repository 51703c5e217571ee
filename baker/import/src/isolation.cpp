// The child leaves its result as binary glTF, so the parent validates all that it takes over.
#include "isolation.hpp"

#include "context.hpp"

#include <internal/files.hpp>
#include <internal/paths.hpp>
#include <internal/system.hpp>

#include <random>

namespace gloam::importing {
namespace {

namespace fs = std::filesystem;

// The child's limits, which are far above what a real file needs.
constexpr std::uint64_t base_memory = std::uint64_t{2} << 30;
constexpr std::uint64_t memory_per_byte = 200;
constexpr std::uint64_t base_seconds = 20;
constexpr std::uint64_t bytes_per_second = 100'000;

/// The child exits with 0, or with this plus the kind of its error.
constexpr int first_error_status = 100;

class TemporaryFolder {
public:
  TemporaryFolder() {
    std::random_device random;
    std::error_code error;
    path_ = fs::temp_directory_path(error) / fmt::format("gloam-{:08x}{:08x}", random(), random());
    if (error || !fs::create_directory(path_, error))
      fail(ErrorKind::file, "cannot make a temporary folder ({}); set TMPDIR", error.message());
    fs::permissions(path_, fs::perms::owner_all, error);
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder(TemporaryFolder&&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(TemporaryFolder&&) = delete;
  ~TemporaryFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }

  [[nodiscard]] fs::path operator/(const char* name) const { return path_ / name; }

private:
  fs::path path_;
};

/// Writes the document, and a file of the warnings, each ended by a zero byte, and then any error.
int run_child(ImportOptions options, const std::function<Document(const ImportOptions&)>& import,
              const TemporaryFolder& folder) {
  std::string messages;
  options.on_warning = [&](const std::string& warning) { (messages += warning) += '\0'; };
  int status = 0;
  try {
    import(options).save(folder / "model.glb");
  } catch (const Error& error) {
    messages += error.what();
    status = first_error_status + static_cast<int>(error.kind());
  }
  write_file(folder / "messages", messages);
  return status;
}

} // namespace

Document import_in_child_process(const fs::path& path, const ImportOptions& options,
                                 const std::function<Document(const ImportOptions&)>& import) {
  const TemporaryFolder folder;
  std::error_code error;
  const std::uint64_t size = fs::is_regular_file(path, error) ? fs::file_size(path, error) : 0;
  const int status =
      run_apart([&] {
        limit_process(base_memory + memory_per_byte * size, base_seconds + size / bytes_per_second);
        try {
          return run_child(options, import, folder);
        } catch (...) { // Nothing may unwind into the parent's copy of the stack.
          return 1;
        }
      }).value_or(1);
  if (status != 0 && status < first_error_status)
    fail(ErrorKind::malformed,
         "{}: assimp crashes on it, or runs out of time or memory; export it again, or as glTF",
         to_utf8(path));

  const std::string messages = read_file(folder / "messages");
  std::size_t start = 0;
  for (std::size_t end = 0; (end = messages.find('\0', start)) != std::string::npos;
       start = end + 1)
    if (options.on_warning)
      options.on_warning(messages.substr(start, end - start));
  if (status != 0)
    throw Error(static_cast<ErrorKind>(status - first_error_status), messages.substr(start));
  const std::string model = read_file(folder / "model.glb");
  return parse_gltf(std::as_bytes(std::span(model)));
}

} // namespace gloam::importing
