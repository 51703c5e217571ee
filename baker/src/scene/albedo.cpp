#include "scene/albedo.hpp"

#include "scene/texture.hpp"

#include <internal/names.hpp>

#include <fmt/core.h>
#include <tbb/parallel_for_each.h>

#include <cmath>
#include <map>

namespace gloam {
namespace {

const Material* material_of_part(const Part& part) {
  const std::optional<std::size_t> material = part.primitive().material;
  return material ? &part.character->materials[*material] : nullptr;
}

const Image* color_image_of(const Part& part) {
  const Material* material = material_of_part(part);
  if (material == nullptr || !material->base_color_map || !(part.blocks || part.receives) ||
      !has_uvs_for(part.primitive(), *material->base_color_map))
    return nullptr;
  return &part.character->images[material->base_color_map->image];
}

/// From a table, which is quicker than std::pow.
float linear_of_srgb(float encoded) {
  static const auto table = [] {
    std::array<float, 256> values{};
    for (std::size_t level = 0; level < values.size(); ++level) {
      const double value = level / 255.0;
      values[level] = static_cast<float>(value <= 0.04045 ? value / 12.92
                                                          : std::pow((value + 0.055) / 1.055, 2.4));
    }
    return values;
  }();
  return table[static_cast<std::uint8_t>(std::lround(255.0F * encoded))];
}

} // namespace

Albedo::Albedo(const World& world, const WarningCallback& warn) : world_(world) {
  std::map<const Image*, std::shared_ptr<const Pixels>> decoded;
  for (const Part& part : world.parts)
    decoded[color_image_of(part)] = nullptr;
  tbb::parallel_for_each(decoded, [](auto& entry) {
    if (auto pixels = entry.first != nullptr ? decode_image(*entry.first) : std::nullopt)
      entry.second = std::make_shared<const Pixels>(std::move(*pixels));
  });
  std::vector<std::string> unread;
  for (const Part& part : world.parts) {
    const Image* image = color_image_of(part);
    maps_.push_back(decoded[image]);
    if (image != nullptr && !maps_.back())
      unread.push_back(material_of_part(part)->name);
  }
  if (warn && !unread.empty())
    warn(fmt::format("the colour map of material {} is lost or cannot be read, so light bounces "
                     "off it in its base colour; name the map's folder with --textures FOLDER, or "
                     "save it as PNG, JPEG or WebP",
                     quoted_list(unread)));
}

glm::vec3 Albedo::at(glm::uvec3 corners, glm::vec3 barycentric) const {
  const Part& part = world_.part_of_vertex(corners.x);
  const Primitive& primitive = part.primitive();
  const Material* material = material_of_part(part);
  corners -= part.first_vertex;
  glm::vec3 color(material != nullptr ? material->base_color : Material().base_color);
  if (!primitive.colors.empty())
    color *= glm::vec3(interpolated(primitive.colors, corners, barycentric));
  if (const auto& pixels = maps_[&part - world_.parts.data()]; pixels && material != nullptr) {
    const Texture& texture = *material->base_color_map;
    const glm::vec2 uv =
        texture.transform *
        glm::vec3(interpolated(primitive.uv_sets[texture.uv_set], corners, barycentric), 1.0F);
    for (int channel = 0; channel < 3; ++channel)
      color[channel] *= linear_of_srgb(filtered_texel(*pixels, texture, uv, channel));
  }
  return glm::clamp(color, 0.0F, 1.0F);
}

} // namespace gloam
