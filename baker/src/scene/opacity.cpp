#include "scene/opacity.hpp"

#include "scene/texture.hpp"

#include <internal/bounds.hpp>
#include <internal/names.hpp>

#include <fmt/format.h>
#include <tbb/parallel_for_each.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace gloam {
namespace {

/// The minimum and maximum alpha in a rectangle of texels.
glm::vec2 texel_range(const Pixels& pixels, const Texture& texture, glm::vec2 first,
                      glm::ivec2 count) {
  std::uint8_t least = 255;
  std::uint8_t greatest = 0;
  for (int y = 0; y < count.y; ++y) {
    const std::size_t row = wrapped_texel(first.y + y, pixels.height, texture.wrap_v);
    for (int x = 0; x < count.x; ++x) {
      const std::size_t column = wrapped_texel(first.x + x, pixels.width, texture.wrap_u);
      const std::uint8_t alpha = pixels.rgba[4 * (row * pixels.width + column) + 3];
      least = std::min(least, alpha);
      greatest = std::max(greatest, alpha);
    }
  }
  return glm::vec2(least, greatest) / 255.0F;
}

std::string_view remedy_for(const Image& unreadable) {
  if (unreadable.bytes.empty())
    return "The image is lost: name its folder with --textures FOLDER";
  if (unreadable.mime_type == "image/ktx2")
    return "The image is KTX2: bake before the textures are compressed, or use PNG or WebP for it";
  return "The image is damaged, too large or in an unknown format: save it as PNG or WebP";
}

} // namespace

std::optional<Opacity> Opacity::of(const Character& character, const Primitive& primitive) {
  if (!primitive.material)
    return std::nullopt;
  const Material& material = character.materials[*primitive.material];
  const bool has_alpha =
      material.alpha_mode != AlphaMode::opaque &&
      (material.base_color.a < 1.0F || material.base_color_map || !primitive.colors.empty());
  if (!has_alpha && material.transmission <= 0.0F)
    return std::nullopt;

  const auto map_of = [&](const std::optional<Texture>& texture) {
    const bool has_uvs = texture && has_uvs_for(primitive, *texture);
    return has_uvs ? Map{&material, &*texture, &character.images[texture->image], nullptr} : Map{};
  };
  Opacity opacity(primitive, material);
  if (has_alpha)
    opacity.alpha_ = map_of(material.base_color_map);
  if (material.transmission > 0.0F)
    opacity.transmission_ = map_of(material.transmission_map);
  return opacity;
}

void Opacity::decode_maps(std::span<std::optional<Opacity>> opacities,
                          const WarningCallback& warn) {
  std::map<const Image*, std::vector<Map*>> users;
  for (std::optional<Opacity>& opacity : opacities)
    if (opacity)
      for (Map* map : {&opacity->alpha_, &opacity->transmission_})
        if (map->image != nullptr)
          users[map->image].push_back(map);
  tbb::parallel_for_each(users, [](const auto& entry) {
    if (std::optional<Pixels> pixels = decode_image(*entry.first)) {
      const auto shared = std::make_shared<const Pixels>(std::move(*pixels));
      for (Map* map : entry.second)
        map->pixels = shared;
    }
  });
  std::vector<std::string> materials;
  std::set<std::string_view> remedies;
  for (const auto& [image, maps] : users)
    for (const Map* map : maps)
      if (!map->pixels) {
        materials.push_back(map->material->name);
        remedies.insert(remedy_for(*image));
      }
  std::ranges::sort(materials);
  if (warn && !materials.empty())
    warn(fmt::format(
        "material {} lets light through by a map that cannot be read, so it blocks as "
        "if it had no map: hair cards and lashes become solid, and darken what is behind "
        "them. {}; or pass --receive-only material:NAME",
        quoted_list(materials), fmt::join(remedies, ". ")));
}

float Opacity::sample(const Map& map, int channel, glm::uvec3 corners, glm::vec3 weights) const {
  if (!map.pixels)
    return 1.0F;
  const glm::vec2 uv = interpolated(primitive_->uv_sets[map.texture->uv_set], corners, weights);
  return filtered_texel(*map.pixels, *map.texture, map.texture->transform * glm::vec3(uv, 1.0F),
                        channel);
}

glm::vec2 Opacity::alpha_range(glm::uvec3 corners, double& budget) const {
  glm::vec2 range(material_->base_color.a);
  if (const auto& colors = primitive_->colors; !colors.empty()) {
    const auto [low, high] =
        std::minmax({colors[corners.x].a, colors[corners.y].a, colors[corners.z].a});
    range *= glm::vec2(low, high);
  }
  if (!alpha_.pixels)
    return range;
  const Texture& texture = *alpha_.texture;
  const glm::vec2 size(alpha_.pixels->width, alpha_.pixels->height);
  Bounds<float> uvs;
  for (int corner = 0; corner < 3; ++corner)
    uvs.add(texture.transform * glm::vec3(primitive_->uv_sets[texture.uv_set][corners[corner]], 1));
  const glm::vec2 first = glm::floor(glm::vec2(uvs.low) * size - 0.51F);
  const glm::vec2 count = glm::floor(glm::vec2(uvs.high) * size + 1.51F) - first;
  if (!(count.x >= 1 && count.y >= 1 && count.x * count.y <= std::min(budget, 1e6)))
    return {0.0F, range.y};
  budget -= count.x * count.y;
  return range * texel_range(*alpha_.pixels, texture, first, count);
}

std::vector<Opacity::Extent> Opacity::extents() const {
  std::vector<Extent> extents(primitive_->triangles.size(), Extent::partial);
  if (material_->transmission > 0.0F)
    return extents;
  const bool masked = material_->alpha_mode == AlphaMode::mask;
  // Limits the texels read: where many triangles share texels, as hair cards do, classifying them
  // costs more than it saves.
  double budget = alpha_.pixels ? 2.0 * alpha_.pixels->rgba.size() : 0.0;
  for (std::size_t triangle = 0; triangle < extents.size(); ++triangle) {
    const glm::vec2 alpha = alpha_range(primitive_->triangles[triangle], budget);
    if (alpha.x >= (masked ? material_->alpha_cutoff : 1.0F))
      extents[triangle] = Extent::full;
    else if (masked ? alpha.y < material_->alpha_cutoff : alpha.y <= 0.0F)
      extents[triangle] = Extent::none;
  }
  return extents;
}

float Opacity::at(std::uint32_t triangle, glm::vec2 barycentric) const {
  const glm::uvec3 corners = primitive_->triangles[triangle];
  const glm::vec3 weights(1.0F - barycentric.x - barycentric.y, barycentric);
  float coverage = 1.0F;
  if (material_->alpha_mode != AlphaMode::opaque) {
    coverage = material_->base_color.a * sample(alpha_, 3, corners, weights);
    if (!primitive_->colors.empty())
      coverage *= interpolated(primitive_->colors, corners, weights).a;
    if (material_->alpha_mode == AlphaMode::mask)
      coverage = coverage >= material_->alpha_cutoff ? 1.0F : 0.0F;
  }
  return coverage * (1.0F - material_->transmission * sample(transmission_, 0, corners, weights));
}

} // namespace gloam
