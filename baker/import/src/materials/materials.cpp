#include "materials/materials.hpp"

#include <internal/wrap.hpp>

#include <glm/common.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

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
  return material;
}

/// The share of a submesh's surface at which a map's alpha is below `threshold`. It is sampled
/// inside the polygons, since an atlas is often clear between its islands.
double share_below(int threshold, const AlphaImage& image, const Texture& map,
                   const Submesh& submesh) {
  const auto texel = [](float at, int size, Wrap wrap) {
    return wrapped(std::abs(at) < 1e4F ? static_cast<int>(std::floor(at * size)) : 0, size, wrap);
  };
  std::size_t below = 0;
  std::span<const glm::vec2> rest = submesh.uv_sets[map.uv_set];
  for (const std::uint32_t size : submesh.polygon_sizes) {
    const glm::vec2 centre = std::accumulate(rest.begin(), rest.begin() + size, glm::vec2(0.0F)) /
                             static_cast<float>(size);
    for (const glm::vec2 corner : rest.first(size)) {
      for (const float outward : {0.2F, 0.8F}) {
        const glm::vec2 uv = glm::mix(centre, corner, outward);
        const glm::vec2 at = map.transform * glm::vec3(uv.x, 1.0F - uv.y, 1.0F);
        const std::size_t row = texel(at.y, image.height, map.wrap_v);
        below += image.values[row * image.width + texel(at.x, image.width, map.wrap_u)] < threshold;
      }
    }
    rest = rest.subspan(size);
  }
  return 0.5 * below / submesh.corners.size();
}

} // namespace

/// Few artists mean a part to be invisible, and a lost part is the worse mistake.
void MaterialTable::settle_clear_material(const SourceMaterial& from, Material& material) {
  float& opacity = material.base_color.a;
  if (opacity > 0.0F)
    return;
  if (!from.opacity.file.empty()) {
    opacity = 1.0F; // The map replaces it, even if the map is lost.
  } else if (from.clear_may_mean_solid) {
    opacity = 1.0F;
    context_.warn("material '{0}' is taken to be solid, though its transparency is full, as some "
                  "exporters write for that; if it is invisible, pass --ignore 'material:{0}'",
                  material.name);
  } else {
    context_.warn(
        "material '{}' has opacity 0, so it is invisible and does not block; if it should "
        "be seen, export it with opacity 1",
        material.name);
  }
}

/// Most formats do not say what a colour map's alpha is. Lashes have their shape in it, and skin
/// may have gloss or a mask.
void MaterialTable::settle_color_alpha(std::size_t index, const Submesh& submesh) {
  Material& material = scene_.materials[index];
  const auto lone = lone_color_maps_.find(index);
  if (lone == lone_color_maps_.end())
    return;
  const AlphaImage& image = images_.alpha_of(material.base_color_map->image);
  if (image.values.empty())
    return;
  if (lone->second) {
    if (share_below(250, image, *material.base_color_map, submesh) > 0.0)
      material.alpha_mode = AlphaMode::blend;
  } else if (share_below(128, image, *material.base_color_map, submesh) > 0.02) {
    if (material.alpha_mode == AlphaMode::blend)
      context_.warn("material '{}' is see-through, so the alpha of its colour map is taken for "
                    "opacity too; if it is something else, save the map without alpha",
                    material.name);
    else
      context_.warn(
          "material '{0}' is solid, as the file does not say that the alpha of its colour "
          "map is opacity; for hair or lashes, export it with that map as the opacity map "
          "too, or pass --receive-only 'material:{0}'",
          material.name);
  }
}

/// In these formats a map replaces its factor, which exporters often leave at 0.
void MaterialTable::add_color_map(const SourceMaterial& from, Material& material) {
  const TextureMap& color = from.color;
  const TextureMap& opacity = from.opacity;
  const std::string solid =
      fmt::format("material '{}' blocks rays where it should be clear", material.name);
  const bool has_opacity = images_.exists(opacity.file, solid);
  const bool may_be_clear = material.alpha_mode == AlphaMode::blend || from.color_has_opacity;
  const bool has_color =
      may_be_clear && !has_opacity ? images_.exists(color.file, solid) : images_.exists(color.file);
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
    if (material.base_color_map && opacity.file.empty())
      lone_color_maps_[scene_.materials.size()] = from.color_has_opacity;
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
    context_.warn("specular, gloss, reflection, toon, displacement and light maps are left out");
}

std::size_t MaterialTable::add(const SourceMaterial& from) {
  Material material = with_valid_factors(from.factors);
  settle_clear_material(from, material);
  material.alpha_mode = material.base_color.a < 1.0F ? AlphaMode::blend : AlphaMode::opaque;
  add_color_map(from, material);
  add_surface_maps(from, material);
  scene_.materials.push_back(std::move(material));
  return scene_.materials.size() - 1;
}

std::size_t MaterialTable::default_material() {
  return add_once(nullptr, [] { return SourceMaterial{.factors = {.name = "DefaultMaterial"}}; });
}

void MaterialTable::assign(std::size_t material, Submesh& submesh) {
  // Instances of one geometry that differ in their materials are copies.
  context_.charge(submesh.corners.size(), (2 + submesh.uv_sets.size()) * sizeof(glm::vec2),
                  "polygons");
  submesh.material = material;
  const Material& used = scene_.materials[material];
  for (const auto& map :
       {used.base_color_map, used.normal_map, used.emissive_map, used.metallic_roughness_map})
    while (map && submesh.uv_sets.size() <= map->uv_set)
      submesh.uv_sets.emplace_back(submesh.corners.size(), glm::vec2(0.0F));
  settle_color_alpha(material, submesh);
  // glTF would multiply the opacity by it. Artists keep masks for their shaders there.
  bool has_vertex_alpha = false;
  for (glm::vec4& color : submesh.colors)
    if (used.alpha_mode == AlphaMode::blend && std::exchange(color.a, 1.0F) < 1.0F)
      has_vertex_alpha = true;
  if (has_vertex_alpha)
    context_.warn("the alpha of vertex colours is left out where material '{}' is see-through; if "
                  "it is opacity, export the model as glTF",
                  used.name);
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
