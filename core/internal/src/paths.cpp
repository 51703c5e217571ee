#include <internal/paths.hpp>

#include <internal/text.hpp>

#include <algorithm>
#include <array>
#include <vector>

namespace gloam {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t max_reference_length = 4096;

std::string with_forward_slashes(std::string_view reference) {
  std::string text(reference);
  std::ranges::replace(text, '\\', '/');
  return text;
}

/// The entry of `folder` called `name`, or else the first by name that differs only in case.
std::optional<fs::path> find_entry(const fs::path& folder, const fs::path& name) {
  std::error_code code;
  if (fs::exists(folder / name, code))
    return folder / name;
  const std::string wanted = lower_case(to_utf8(name));
  std::optional<fs::path> found;
  for (fs::directory_iterator entry(folder, code), end; entry != end; entry.increment(code))
    if (lower_case(to_utf8(entry->path().filename())) == wanted &&
        (!found || entry->path() < *found))
      found = entry->path();
  return found;
}

std::optional<fs::path> find_in_any_case(const fs::path& folder, std::string_view reference) {
  std::optional<fs::path> found = folder;
  for (const fs::path& part : from_utf8(reference).lexically_normal())
    if (found)
      found = find_entry(*found, part);
  std::error_code ignored;
  return found && fs::is_regular_file(*found, ignored) ? found : std::nullopt;
}

} // namespace

std::string to_utf8(const fs::path& path) {
  const std::u8string text = path.generic_u8string();
  return {text.begin(), text.end()};
}

fs::path from_utf8(std::string_view text) {
  return std::u8string(text.begin(), text.end());
}

std::string extension_of(const fs::path& path) {
  return lower_case(to_utf8(path.extension()));
}

fs::path folder_of(const fs::path& file) {
  std::error_code ignored;
  return fs::absolute(file, ignored).parent_path();
}

bool is_remote(std::string_view reference) {
  const std::string text = lower_case(with_forward_slashes(reference));
  const std::size_t scheme_end = text.find("://");
  const bool has_scheme = scheme_end != std::string::npos && scheme_end > 1; // Not a drive: C://
  return text.starts_with("//") || (has_scheme && !text.starts_with("file:///"));
}

std::optional<fs::path> find_file(const fs::path& folder, std::string_view reference) {
  if (reference.size() > max_reference_length || reference.find('\0') != std::string_view::npos)
    return std::nullopt;
  std::string text = with_forward_slashes(reference);
  if (lower_case(text).starts_with("file:///"))
    text.erase(0, std::string_view("file://").size());
  if (text.starts_with('/') || text.find(":/") == 1)
    for (std::size_t slash = text.find('/'); slash != std::string::npos;
         slash = text.find('/', slash + 1))
      if (const std::string tail = text.substr(slash + 1); !tail.starts_with('/'))
        if (auto found = find_in_any_case(folder, tail))
          return found;
  return is_remote(text) ? std::nullopt : find_in_any_case(folder, text);
}

std::optional<fs::path> find_texture(const fs::path& folder, std::string_view reference,
                                     std::span<const fs::path> texture_folders) {
  if (reference.size() > max_reference_length || reference.find('\0') != std::string_view::npos)
    return std::nullopt;
  std::vector<fs::path> places(texture_folders.begin(), texture_folders.end());
  std::error_code ignored;
  const fs::path home = fs::weakly_canonical(folder, ignored);
  const auto add_textures_in = [&](const fs::path& parent) {
    if (const auto textures = find_entry(parent, "textures");
        textures && is_inside(parent, *textures) && !fs::is_symlink(*textures, ignored))
      places.push_back(*textures);
  };
  add_textures_in(home);
  constexpr std::array<std::string_view, 4> model_folders{"models", "meshes", "source", "fbx"};
  if (std::ranges::count(model_folders, lower_case(to_utf8(home.filename()))) > 0)
    add_textures_in(home.parent_path());
  const std::string text = '/' + with_forward_slashes(reference);
  for (const fs::path& place : places)
    for (std::size_t slash = 0; slash != std::string::npos; slash = text.find('/', slash + 1))
      if (const std::string tail = text.substr(slash + 1); !tail.starts_with('/'))
        if (auto found = find_in_any_case(place, tail); found && is_inside(place, *found))
          return fs::absolute(*found, ignored);
  return std::nullopt;
}

bool is_inside(const fs::path& folder, const fs::path& file) {
  std::error_code ignored;
  const fs::path tree = fs::canonical(folder.empty() ? "." : folder, ignored);
  const fs::path relative = fs::canonical(file, ignored).lexically_relative(tree);
  return !tree.empty() && !relative.empty() && *relative.begin() != "..";
}

} // namespace gloam
