#include "materials.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace gloam::render {
namespace {

constexpr std::array<float, 4> white_texel{1.0F, 1.0F, 1.0F, 1.0F};

GLint wrap_mode(Wrap wrap) {
  return wrap == Wrap::repeat ? GL_REPEAT
                              : (wrap == Wrap::mirror ? GL_MIRRORED_REPEAT : GL_CLAMP_TO_EDGE);
}

gl::Texture upload_map(const Pixels& pixels, const Texture& map, bool srgb) {
  gl::Texture texture({pixels.width, pixels.height}, srgb ? GL_SRGB8_ALPHA8 : GL_RGBA8, GL_RGBA,
                      GL_UNSIGNED_BYTE, pixels.rgba.data());
  texture.make_mipmaps();
  texture.set(GL_TEXTURE_WRAP_S, wrap_mode(map.wrap_u));
  texture.set(GL_TEXTURE_WRAP_T, wrap_mode(map.wrap_v));
  texture.set(GL_TEXTURE_MAG_FILTER, map.nearest ? GL_NEAREST : GL_LINEAR);
  return texture;
}

auto standard_maps(const Material& material) {
  return std::array{std::pair{"color", &material.base_color_map},
                    std::pair{"metallic_roughness", &material.metallic_roughness_map},
                    std::pair{"normal", &material.normal_map},
                    std::pair{"emissive", &material.emissive_map},
                    std::pair{"transmission", &material.transmission_map}};
}

/// A map's place in further_uv_sets(), or -1.
int further_slot(const Material& material, const Texture& map) {
  const std::vector<std::size_t> sets = further_uv_sets(material);
  const auto found = std::ranges::find(sets, map.uv_set);
  return found != sets.end() ? static_cast<int>(found - sets.begin()) : -1;
}

} // namespace

const Texture* find_map(const Material& material, const std::string& name) {
  if (const auto named = material.named_maps.find(name); named != material.named_maps.end())
    return &named->second;
  for (const auto& [slot, map] : standard_maps(material))
    if (name == slot && *map)
      return &**map;
  return nullptr;
}

std::vector<std::size_t> further_uv_sets(const Material& material) {
  std::set<std::size_t> sets;
  for (const auto& [name, map] : standard_maps(material))
    if (*map)
      sets.insert((*map)->uv_set);
  for (const auto& [name, map] : material.named_maps)
    sets.insert(map.uv_set);
  std::vector further(sets.lower_bound(2), sets.end());
  further.resize(std::min<std::size_t>(further.size(), 4));
  return further;
}

void set_factors(const ShaderProgram& program, const Material& material) {
  program.set("material_color", material.base_color);
  program.set("material_metallic", material.metallic);
  program.set("material_roughness", material.roughness);
  program.set("material_normal_scale", material.normal_scale);
  program.set("material_transmission", material.transmission);
  program.set("material_emissive", material.emissive);
  program.set("material_alpha_cutoff", material.alpha_cutoff);
}

TextureCache::TextureCache(const Character& character, WarningCallback on_warning)
    : character_(&character), on_warning_(std::move(on_warning)),
      white_({1, 1}, GL_RGBA8, GL_RGBA, GL_FLOAT, white_texel.data()) {}

bool TextureCache::has(const Material& material, const std::string& name) {
  return load(material, name) != nullptr;
}

void TextureCache::bind(const ShaderProgram& program, const Material& material,
                        const std::string& name) {
  const gl::Texture* texture = load(material, name);
  const Texture map = texture != nullptr ? *find_map(material, name) : Texture{};
  program.set(name + "_map", texture != nullptr ? *texture : white_);
  program.set(name + "_placement.transform", map.transform);
  program.set(name + "_placement.second_set", map.uv_set == 1 ? 1.0F : 0.0F);
  program.set(name + "_placement.further_slot", static_cast<float>(further_slot(material, map)));
}

const gl::Texture* TextureCache::load(const Material& material, const std::string& name) {
  const Texture* map = find_map(material, name);
  if (map == nullptr)
    return nullptr;
  if (map->uv_set > 1 && further_slot(material, *map) < 0) {
    warn_once(fmt::format("material '{}' is drawn without its {} map: its maps use more than four "
                          "UV sets beyond the first two",
                          material.name, name));
    return nullptr;
  }
  return load(character_->images[map->image], *map,
              name == "color" || name == "emissive" || name == "blood");
}

const gl::Texture* TextureCache::load(const OcclusionMap& map) {
  return load(map.image, {.image = character_->images.size()}, false);
}

const gl::Texture* TextureCache::load(const Image& image, const Texture& map, bool srgb) {
  const auto [entry, is_new] =
      textures_.try_emplace({&image, srgb, map.wrap_u, map.wrap_v, map.nearest});
  if (is_new) {
    if (const auto pixels = decode_image(image))
      entry->second = upload_map(*pixels, map, srgb);
    else
      warn_once(fmt::format("image {} '{}' is missing, damaged or not PNG, JPEG or WebP; drawing "
                            "without it",
                            map.image, image.name));
  }
  return entry->second ? &*entry->second : nullptr;
}

void TextureCache::warn_once(const std::string& message) {
  if (warnings_.insert(message).second && on_warning_)
    on_warning_(message);
}

} // namespace gloam::render
