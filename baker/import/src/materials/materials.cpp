#include "materials/materials.hpp"

#include <glm/common.hpp>

#include <algorithm>
#include <cmath>

namespace gloam::importing {
namespace {

std::optional<Texture> with_image(Texture texture, std::optional<std::size_t> image) {
  texture.image = image.value_or(0);
  return image ? std::optional(texture) : std::nullopt;
}

float unit_factor(float value, float otherwise) {
  return std::isfinite(value) ? std::clamp(value, 0.0F, 1.0F) : otherwise;
}

Material with_valid_factors(Material material) {
  for (int i = 0; i < 4; ++i)
    material.base_color[i] = unit_factor(material.base_color[i], 1.0F);
  for (int i = 0; i < 3; ++i)
    material.emissive[i] = unit_factor(material.emissive[i], 0.0F);
  material.metallic = unit_factor(material.metallic, 0.0F);
  material.roughness = unit_factor(material.roughness, Material{}.roughness);
  material.alpha_mode = material.base_color.a < 1.0F ? AlphaMode::blend : AlphaMode::opaque;
  return material;
}

} // namespace

/// In these formats a map replaces its factor, which exporters often leave at 0.
void MaterialTable::add_color_map(const SourceMaterial& from, Material& material) {
  const TextureMap& color = from.color;
  const TextureMap& opacity = from.opacity;
  const std::string solid =
      fmt::format("material '{}' blocks rays where it should be clear", material.name);
  const bool has_opacity = images_.exists(opacity.file, solid);
  const bool has_color = material.alpha_mode == AlphaMode::blend && !has_opacity
                             ? images_.exists(color.file, solid)
                             : images_.exists(color.file);
  if (const auto both = images_.color_with_opacity(color.file, opacity.file)) {
    material.base_color_map = with_image(has_color ? color.texture : opacity.texture, both);
    material.base_color.a = 1.0F;
    material.alpha_mode = AlphaMode::blend;
    if (has_color && (color.texture.transform != opacity.texture.transform ||
                      color.texture.uv_set != opacity.texture.uv_set))
      context_.warn("the opacity map of material '{}' takes the UVs and tiling of its colour map",
                    material.name);
  } else {
    material.base_color_map = with_image(color.texture, images_.plain(color.file));
    if (has_opacity)
      context_.warn("texture '{}' is damaged, so {}", opacity.file, solid);
  }
  if (has_color || (!color.file.empty() && glm::vec3(material.base_color) == glm::vec3(0.0F)))
    material.base_color = {glm::vec3(1.0F), material.base_color.a};
}

void MaterialTable::add_surface_maps(const SourceMaterial& from, Material& material) {
  if (images_.is_grey(from.normal.file))
    context_.warn("height map '{}' is left out: glTF takes normal maps only", from.normal.file);
  else
    material.normal_map = with_image(from.normal.texture, images_.plain(from.normal.file));

  material.emissive_map = with_image(from.emissive.texture, images_.plain(from.emissive.file));
  if (material.emissive_map)
    material.emissive = glm::vec3(1.0F);

  const TextureMap& rough = from.roughness;
  const TextureMap& metal = from.metalness;
  material.metallic_roughness_map =
      with_image(rough.file.empty() ? metal.texture : rough.texture,
                 images_.roughness_with_metal(rough.file, metal.file));
  if (material.metallic_roughness_map) {
    material.roughness = images_.exists(rough.file) ? 1.0F : material.roughness;
    material.metallic = images_.exists(metal.file) ? 1.0F : material.metallic;
  }
  if (from.has_other_maps)
    context_.warn("specular, gloss, reflection, displacement and light maps are left out");
}

std::size_t MaterialTable::add(const SourceMaterial& from) {
  Material material = with_valid_factors(from.factors);
  add_color_map(from, material);
  add_surface_maps(from, material);
  scene_.materials.push_back(std::move(material));
  return scene_.materials.size() - 1;
}

std::size_t MaterialTable::default_material() {
  if (!default_)
    default_ = add({.factors = {.name = "DefaultMaterial"}});
  return *default_;
}

void MaterialTable::assign(std::size_t material, Submesh& submesh) const {
  submesh.material = material;
  const Material& used = scene_.materials[material];
  for (const auto& map :
       {used.base_color_map, used.normal_map, used.emissive_map, used.metallic_roughness_map})
    while (map && submesh.uv_sets.size() <= map->uv_set)
      submesh.uv_sets.emplace_back(submesh.corners.size(), glm::vec2(0.0F));
}

glm::mat3 uv_transform(const glm::vec2& scale, const glm::vec2& offset) {
  if (!std::isfinite(scale.x + scale.y + offset.x + offset.y))
    return Texture{}.transform;
  return {{scale.x, 0, 0}, {0, scale.y, 0}, {offset.x, 1.0F - scale.y - offset.y, 1}};
}

float roughness_from_phong(double exponent) {
  // A Phong exponent n is like a microfacet slope of sqrt(2 / (n + 2)), the square of roughness
  // (Walter et al., "Microfacet Models for Refraction through Rough Surfaces").
  return exponent > 0.0 ? std::pow(2.0F / (static_cast<float>(exponent) + 2.0F), 0.25F)
                        : Material{}.roughness;
}

} // namespace gloam::importing
