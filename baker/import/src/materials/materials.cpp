#include "materials/materials.hpp"

#include "assimp/convert.hpp"

#include <glm/common.hpp>

#include <algorithm>
#include <cmath>

namespace gloam::importing {
namespace {

/// A texture whose image is still a name.
struct Map {
  std::string file{};
  Texture texture{};
};

Wrap wrap_from(aiTextureMapMode mode) {
  if (mode == aiTextureMapMode_Mirror)
    return Wrap::mirror;
  return mode == aiTextureMapMode_Wrap ? Wrap::repeat : Wrap::clamp;
}

/// The map in the first of `slots` that has one. Its `file` is empty if none has.
Map find_map(const aiMaterial& material, std::initializer_list<aiTextureType> slots) {
  for (const aiTextureType slot : slots) {
    aiString file;
    unsigned uv_set = 0;
    std::array modes{aiTextureMapMode_Wrap, aiTextureMapMode_Wrap, aiTextureMapMode_Wrap};
    if (material.GetTexture(slot, 0, &file, nullptr, &uv_set, nullptr, nullptr, modes.data()) !=
        aiReturn_SUCCESS)
      continue;
    Map map{file.C_Str(),
            {.uv_set = uv_set < AI_MAX_NUMBER_OF_TEXTURECOORDS ? uv_set : 0,
             .wrap_u = wrap_from(modes[0]),
             .wrap_v = wrap_from(modes[1])}};
    // Scale and shift, with v turned to run down the image.
    if (aiUVTransform t; material.Get(AI_MATKEY_UVTRANSFORM(slot, 0), t) == aiReturn_SUCCESS)
      map.texture.transform = {{t.mScaling.x, 0, 0},
                               {0, t.mScaling.y, 0},
                               {t.mTranslation.x, 1.0F - t.mScaling.y - t.mTranslation.y, 1}};
    return map;
  }
  return {};
}

std::optional<Texture> with_image(Texture texture, std::optional<std::size_t> image) {
  texture.image = image.value_or(0);
  return image ? std::optional(texture) : std::nullopt;
}

std::optional<float> find_number(const aiMaterial& material, const char* key, unsigned slot,
                                 unsigned index) {
  float number = 0.0F;
  if (material.Get(key, slot, index, number) != aiReturn_SUCCESS || !std::isfinite(number))
    return std::nullopt;
  return number;
}

std::optional<glm::vec3> find_color(const aiMaterial& material, const char* key, unsigned slot,
                                    unsigned index) {
  aiColor3D color;
  if (material.Get(key, slot, index, color) != aiReturn_SUCCESS ||
      !std::isfinite(color.r + color.g + color.b))
    return std::nullopt;
  return glm::clamp(glm::vec3(color.r, color.g, color.b), 0.0F, 1.0F);
}

float roughness_of(const aiMaterial& material) {
  if (const auto roughness = find_number(material, AI_MATKEY_ROUGHNESS_FACTOR))
    return std::clamp(*roughness, 0.0F, 1.0F);
  // A Phong exponent n is like a microfacet slope of sqrt(2 / (n + 2)), the square of roughness
  // (Walter et al., "Microfacet Models for Refraction through Rough Surfaces").
  const float exponent = find_number(material, AI_MATKEY_SHININESS).value_or(0.0F);
  return exponent > 0.0F ? std::pow(2.0F / (exponent + 2.0F), 0.25F) : Material{}.roughness;
}

Material factors_of(const aiMaterial& from) {
  Material material{.name = name_from(from.GetName())};
  if (material.name == AI_DEFAULT_MATERIAL_NAME)
    return material;
  const glm::vec3 diffuse = find_color(from, AI_MATKEY_COLOR_DIFFUSE).value_or(glm::vec3(1.0F));
  const float opacity = std::clamp(find_number(from, AI_MATKEY_OPACITY).value_or(1.0F), 0.0F, 1.0F);
  material.base_color = {find_color(from, AI_MATKEY_BASE_COLOR).value_or(diffuse), opacity};
  material.alpha_mode = opacity < 1.0F ? AlphaMode::blend : AlphaMode::opaque;
  material.metallic =
      std::clamp(find_number(from, AI_MATKEY_METALLIC_FACTOR).value_or(0.0F), 0.0F, 1.0F);
  material.roughness = roughness_of(from);
  material.emissive = find_color(from, AI_MATKEY_COLOR_EMISSIVE).value_or(glm::vec3(0.0F));
  material.double_sided = find_number(from, AI_MATKEY_TWOSIDED).value_or(0.0F) != 0.0F;
  return material;
}

} // namespace

/// In these formats a map stands in for its factor, which exporters often leave at 0.
void MaterialConverter::add_color_map(const aiMaterial& from, Material& material) {
  const Map color = find_map(from, {aiTextureType_BASE_COLOR, aiTextureType_DIFFUSE});
  const Map opacity = find_map(from, {aiTextureType_OPACITY});
  const bool has_color = images_.exists(color.file);
  if (const auto both = images_.color_with_opacity(color.file, opacity.file)) {
    material.base_color_map = with_image(has_color ? color.texture : opacity.texture, both);
    material.base_color.a = 1.0F;
    material.alpha_mode = AlphaMode::blend;
  } else {
    material.base_color_map = with_image(color.texture, images_.plain(color.file));
  }
  if (has_color || (!color.file.empty() && glm::vec3(material.base_color) == glm::vec3(0.0F)))
    material.base_color = {glm::vec3(1.0F), material.base_color.a};
}

void MaterialConverter::add_surface_maps(const aiMaterial& from, Material& material) {
  // OBJ has one slot for bump maps, in which most programs put normal maps.
  const Map normal =
      find_map(from, {aiTextureType_NORMALS, aiTextureType_NORMAL_CAMERA, aiTextureType_HEIGHT});
  if (images_.is_grey(normal.file))
    context_.warn("height map '{}' is left out: glTF takes normal maps only", normal.file);
  else
    material.normal_map = with_image(normal.texture, images_.plain(normal.file));

  const Map emissive = find_map(from, {aiTextureType_EMISSION_COLOR, aiTextureType_EMISSIVE});
  material.emissive_map = with_image(emissive.texture, images_.plain(emissive.file));
  if (material.emissive_map)
    material.emissive = glm::vec3(1.0F);

  const Map rough = find_map(from, {aiTextureType_DIFFUSE_ROUGHNESS});
  const Map metal = find_map(from, {aiTextureType_METALNESS});
  material.metallic_roughness_map =
      with_image(rough.file.empty() ? metal.texture : rough.texture,
                 images_.roughness_with_metal(rough.file, metal.file));
  if (material.metallic_roughness_map) {
    material.roughness = images_.exists(rough.file) ? 1.0F : material.roughness;
    material.metallic = images_.exists(metal.file) ? 1.0F : material.metallic;
  }

  if (!find_map(from,
                {aiTextureType_SPECULAR, aiTextureType_SHININESS, aiTextureType_DISPLACEMENT,
                 aiTextureType_AMBIENT_OCCLUSION, aiTextureType_LIGHTMAP, aiTextureType_REFLECTION})
           .file.empty())
    context_.warn("specular, gloss, reflection, displacement and light maps are left out");
}

std::optional<std::size_t> MaterialConverter::add(unsigned index) {
  if (index >= from_.mNumMaterials)
    return std::nullopt;
  const auto [entry, is_new] = added_.try_emplace(index, scene_.materials.size());
  if (is_new) {
    const aiMaterial& from = *from_.mMaterials[index];
    Material material = factors_of(from);
    add_color_map(from, material);
    add_surface_maps(from, material);
    scene_.materials.push_back(std::move(material));
  }
  return entry->second;
}

std::size_t uv_sets_used(const Material& material) {
  std::size_t count = 0;
  for (const auto& map : {material.base_color_map, material.normal_map, material.emissive_map,
                          material.metallic_roughness_map})
    if (map)
      count = std::max(count, map->uv_set + 1);
  return count;
}

} // namespace gloam::importing
