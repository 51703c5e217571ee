#include "output.hpp"

#include <internal/files.hpp>
#include <internal/paths.hpp>

#include <gloam/error.hpp>

#include <fmt/core.h>

namespace gloam::cli {
namespace {

[[noreturn]] void refuse_output(const std::filesystem::path& path, std::string_view cause) {
  throw Error(ErrorKind::argument, fmt::format("cannot write {}: {}", path.string(), cause));
}

std::filesystem::path resolved(const std::filesystem::path& path) {
  return std::filesystem::weakly_canonical(std::filesystem::absolute(path));
}

} // namespace

void check_output(const std::filesystem::path& path, std::span<const std::string> keep) {
  if (std::filesystem::is_directory(path))
    refuse_output(path, "it is a folder; name a file in it");
  if (path.has_parent_path() && !std::filesystem::is_directory(path.parent_path()))
    refuse_output(path, fmt::format("there is no folder {}", path.parent_path().string()));
  for (const std::string& other : keep)
    if (resolved(path) == resolved(other))
      refuse_output(path, "this command also uses that file; choose another name");
  check_writable(path);
}

void check_model_output(const std::filesystem::path& path, std::span<const std::string> keep) {
  check_output(path, keep);
  const std::string extension = extension_of(path);
  if (extension != ".glb" && extension != ".gltf" && extension != ".vrm")
    refuse_output(path, "the output is glTF, so its name must end in .glb, .gltf or .vrm");
}

std::string baked_extension(const std::filesystem::path& input) {
  return extension_of(input) == ".vrm" ? ".baked.vrm" : ".baked.glb";
}

} // namespace gloam::cli
