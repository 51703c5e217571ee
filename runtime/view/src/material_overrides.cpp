#include "material_overrides.hpp"

#include <internal/files.hpp>
#include <internal/glob.hpp>
#include <program/text.hpp>

#include <gloam/error.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace gloam::view {
namespace {

void give_default_material(Character& character) {
  const std::size_t index = character.materials.size();
  for (Mesh& mesh : character.meshes) {
    for (Primitive& primitive : mesh.primitives) {
      primitive.material = primitive.material.value_or(index);
      if (primitive.material == character.materials.size())
        character.materials.push_back({.name = "default", .base_color = {0.6F, 0.6F, 0.6F, 1.0F}});
    }
  }
}

Image read_image(const std::filesystem::path& path) {
  const std::string file = read_file(path);
  const auto bytes = std::as_bytes(std::span(file));
  Image image{.name = path.string(), .bytes = {bytes.begin(), bytes.end()}};
  if (!decode_image(image))
    throw Error(ErrorKind::malformed,
                fmt::format("--map: {} is not a sound PNG, JPEG, WebP, TGA or BMP; convert it",
                            image.name));
  return image;
}

/// A map from the command line replaces the material's factor too, so the factor becomes 1.
void override_map(Material& material, const std::string& name, const Texture& map) {
  material.named_maps[name] = map;
  if (name == "color")
    material.base_color = {1.0F, 1.0F, 1.0F, material.base_color.a};
  if (name == "emissive")
    material.emissive = glm::vec3(1.0F);
  if (name == "metallic_roughness")
    material.metallic = material.roughness = 1.0F;
  if (name == "transmission")
    material.transmission = 1.0F;
}

} // namespace

std::vector<std::size_t> find_materials(const Character& character, std::string_view names) {
  std::vector<std::size_t> found;
  for (const std::string_view pattern : program::split(names, ',')) {
    const std::size_t before = found.size();
    std::vector<std::string_view> all;
    for (const Material& material : character.materials) {
      if (glob_matches(pattern, material.name))
        found.push_back(all.size());
      all.push_back(material.name);
    }
    if (found.size() == before)
      throw Error(ErrorKind::argument,
                  fmt::format("no material is called '{}'; the materials are '{}'", pattern,
                              fmt::join(all, "', '")));
  }
  return found;
}

Character with_material_overrides(Character character, const Options& options) {
  give_default_material(character);
  if (options.skin) {
    for (Material& material : character.materials)
      material.skin = false;
    if (*options.skin != "none")
      for (const std::size_t index : find_materials(character, *options.skin))
        character.materials[index].skin = true;
  }
  for (const MapOption& option : options.maps) {
    Texture map{.image = character.images.size()};
    if (options.flip_maps)
      map.transform = {1, 0, 0, 0, -1, 0, 0, 1, 1};
    character.images.push_back(read_image(option.file));
    for (const std::size_t index : find_materials(character, option.materials))
      override_map(character.materials[index], option.name, map);
  }
  return character;
}

} // namespace gloam::view
