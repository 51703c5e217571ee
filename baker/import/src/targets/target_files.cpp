#include "targets/target_files.hpp"

#include "context.hpp"

#include <internal/paths.hpp>

#include <algorithm>

namespace gloam::importing {
namespace {

std::vector<TargetFile> targets_in_folder(const TargetFile& folder,
                                          const std::filesystem::path& base) {
  if (!folder.name.empty())
    fail(ErrorKind::argument, "{}: a folder's targets are named after its files; leave out '{}'",
         to_utf8(folder.path), folder.name);
  std::vector<TargetFile> files;
  std::error_code error;
  for (std::filesystem::directory_iterator entry(folder.path, error), end; entry != end;
       entry.increment(error)) {
    const std::filesystem::path& path = entry->path();
    // macOS leaves a hidden "._name" beside each file that it copies.
    const bool is_hidden = to_utf8(path.filename()).starts_with('.');
    std::error_code ignored;
    if (is_model_file(path) && !is_hidden && path.stem().extension() != ".baked" &&
        !entry->is_directory(ignored) && !std::filesystem::equivalent(path, base, ignored))
      files.push_back({path});
  }
  if (error)
    fail(ErrorKind::file, "{}: {}", to_utf8(folder.path), error.message());
  if (files.empty())
    fail(ErrorKind::argument, "{}: the folder holds no models to use as targets",
         to_utf8(folder.path));
  // Beside targets in the base's format, a model in another is most likely an earlier output.
  const auto is_other_format = [&](const TargetFile& file) {
    return extension_of(file.path) != extension_of(base);
  };
  if (!std::ranges::all_of(files, is_other_format))
    std::erase_if(files, is_other_format);
  std::ranges::sort(files, {}, &TargetFile::path);
  return files;
}

} // namespace

std::vector<TargetFile> list_target_files(std::span<const TargetFile> requests,
                                          const std::filesystem::path& base,
                                          std::vector<std::string> taken) {
  std::vector<TargetFile> files;
  for (const TargetFile& request : requests) {
    std::error_code ignored;
    if (std::filesystem::is_directory(request.path, ignored))
      std::ranges::move(targets_in_folder(request, base), std::back_inserter(files));
    else
      files.push_back(request);
  }
  for (auto& [path, name] : files) {
    name = decode_text(name.empty() ? to_utf8(path.stem()) : name);
    if (std::ranges::count(taken, name) > 0)
      fail(ErrorKind::argument, "{}: there is a target '{}' already; give this one another name",
           to_utf8(path), name);
    taken.push_back(name);
  }
  return files;
}

} // namespace gloam::importing
