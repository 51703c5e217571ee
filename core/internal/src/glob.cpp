#include <internal/glob.hpp>

#include <internal/names.hpp>

#include <algorithm>
#include <tuple>

namespace gloam {
namespace {

/// The length of the UTF-8 character that starts `text`.
std::size_t first_character_size(std::string_view text) {
  std::size_t size = 1;
  while (size < text.size() && (static_cast<unsigned char>(text[size]) & 0xC0U) == 0x80U)
    ++size;
  return size;
}

} // namespace

bool glob_matches(std::string_view glob, std::string_view name) {
  // On a mismatch, the last star takes one more character and matching resumes behind it.
  std::optional<std::pair<std::string_view, std::string_view>> resume;
  while (!name.empty()) {
    if (glob.starts_with('*')) {
      glob.remove_prefix(1);
      resume = {glob, name};
    } else if (glob.starts_with('?') || glob.starts_with(name.front())) {
      name.remove_prefix(glob.starts_with('?') ? first_character_size(name) : 1);
      glob.remove_prefix(1);
    } else if (resume) {
      resume->second.remove_prefix(first_character_size(resume->second));
      std::tie(glob, name) = *resume;
    } else {
      return false;
    }
  }
  return glob.find_first_not_of('*') == std::string_view::npos;
}

std::vector<bool> select_surfaces(std::span<const std::string> globs, const Character& character) {
  const auto matches = [&](std::string_view prefix, std::string_view name) {
    return std::ranges::any_of(globs, [&](std::string_view glob) {
      return glob_matches(glob.starts_with(prefix) ? glob.substr(prefix.size()) : glob, name);
    });
  };
  const std::vector<std::string_view> nodes = node_names(character);
  std::vector<bool> selected;
  for (const Surface& surface : surfaces_of(character)) {
    const std::optional<std::size_t> material = primitive_of(character, surface).material;
    selected.push_back(matches("node:", nodes[surface.node]) ||
                       matches("mesh:", character.meshes[surface.mesh].name) ||
                       (material && matches("material:", character.materials[*material].name)));
  }
  return selected;
}

} // namespace gloam
