#include <gloam/renderer.hpp>

#include <algorithm>
#include <cctype>

namespace gloam {
namespace {

/// "BackHead_01" is "back" and "head".
std::vector<std::string> words_of(const std::string& name) {
  std::vector<std::string> words;
  unsigned char previous = ' ';
  for (const unsigned char letter : name) {
    if (std::isalpha(letter) != 0) {
      if (std::isalpha(previous) == 0 || (std::isupper(letter) != 0 && std::islower(previous) != 0))
        words.emplace_back();
      words.back() += static_cast<char>(std::tolower(letter));
    }
    previous = letter;
  }
  return words;
}

} // namespace

bool is_skin(const Material& material) {
  if (material.skin)
    return *material.skin;
  if (material.named_maps.contains("blood") || material.named_maps.contains("translucency"))
    return true;
  const auto words = words_of(material.name);
  const auto says = [&](std::initializer_list<std::string_view> list) {
    return std::ranges::find_first_of(words, list) != words.end();
  };
  const bool metal = material.metallic > 0.5F && !material.metallic_roughness_map;
  return !metal && !material.unlit && says({"skin", "face", "head", "body", "flesh"}) &&
         !says({"hair", "eye", "eyes", "eyeline", "eyelash", "lash", "lashes", "brow", "brows",
                "teeth", "cloth", "armor", "armour", "metal", "paint", "glass"});
}

} // namespace gloam
