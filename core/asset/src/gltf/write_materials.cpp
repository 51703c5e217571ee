#include "gltf/append.hpp"
#include "gltf/write.hpp"

#include <internal/gltf_names.hpp>

#include <glm/geometric.hpp>

#include <cmath>

namespace gloam::gltf {
namespace {

std::size_t find_or_append(Json& array, const Json& item) {
  const auto found = std::find(array.begin(), array.end(), item);
  return found != array.end() ? static_cast<std::size_t>(found - array.begin())
                              : append_item(array, item);
}

/// KHR_texture_transform has no shear, so any that `matrix` has is lost.
Json write_uv_transform(const glm::mat3& matrix) {
  const float angle = std::atan2(-matrix[0].y, matrix[0].x);
  const glm::vec2 scale(glm::length(glm::vec2(matrix[0])),
                        std::sin(angle) * matrix[1].x + std::cos(angle) * matrix[1].y);
  return {{"offset", json_array(glm::vec2(matrix[2]))},
          {"rotation", angle},
          {"scale", json_array(scale)}};
}

class MaterialWriter {
public:
  MaterialWriter(const std::vector<Image>& images, File& file) : file_(&file) {
    for (const Image& image : images)
      images_.push_back(image.bytes.empty() ? std::nullopt : std::optional(write_image(image)));
  }

  Json write(const Material& material) {
    Json json = named_object(material.name);
    Json& surface = json["pbrMetallicRoughness"];
    surface["baseColorFactor"] = json_array(material.base_color);
    surface["metallicFactor"] = material.metallic;
    surface["roughnessFactor"] = material.roughness;
    write_texture(material.base_color_map, "baseColorTexture", surface);
    write_texture(material.metallic_roughness_map, "metallicRoughnessTexture", surface);
    if (write_texture(material.normal_map, "normalTexture", json))
      json["normalTexture"]["scale"] = material.normal_scale;
    write_emission(material, json);
    write_transparency(material, json);
    if (material.double_sided)
      json["doubleSided"] = true;
    if (material.unlit)
      extend(json, "KHR_materials_unlit") = Json::object();
    if (material.skin)
      json["extras"]["gloam"]["skin"] = *material.skin;
    for (const auto& [name, texture] : material.named_maps)
      if (images_[texture.image])
        write_texture(texture, name, json["extras"]["gloam"]["maps"]);
    return json;
  }

private:
  Json& extend(Json& object, std::string_view extension) {
    use_extension(*file_, extension);
    return object["extensions"][extension];
  }

  std::size_t write_image(const Image& image) {
    std::string bytes = bytes_of(std::span(image.bytes));
    Json json = named_object(image.name);
    json["mimeType"] = image.mime_type.empty() ? sniff_mime_type(bytes) : image.mime_type;
    json["bufferView"] = append_view(*file_, std::move(bytes));
    return append_item(file_->json["images"], std::move(json));
  }

  bool write_texture(const std::optional<Texture>& texture, std::string_view key, Json& owner) {
    if (!texture || !images_[texture->image])
      return false;
    Json sampler{{"wrapS", name_in(wrap_codes, texture->wrap_u)},
                 {"wrapT", name_in(wrap_codes, texture->wrap_v)}};
    if (texture->nearest)
      sampler["magFilter"] = nearest_filter;
    const Json entry{{"source", *images_[texture->image]},
                     {"sampler", find_or_append(file_->json["samplers"], sampler)}};
    Json& info = owner[key];
    info["index"] = find_or_append(file_->json["textures"], entry);
    if (texture->uv_set > 0)
      info["texCoord"] = texture->uv_set;
    if (texture->transform != glm::mat3(1.0F))
      extend(info, "KHR_texture_transform") = write_uv_transform(texture->transform);
    return true;
  }

  void write_emission(const Material& material, Json& json) {
    const glm::vec3& color = material.emissive;
    const float strength = std::max({color.r, color.g, color.b, 1.0F});
    if (color != glm::vec3(0.0F))
      json["emissiveFactor"] = json_array(color / strength);
    if (strength > 1.0F)
      extend(json, "KHR_materials_emissive_strength")["emissiveStrength"] = strength;
    write_texture(material.emissive_map, "emissiveTexture", json);
  }

  void write_transparency(const Material& material, Json& json) {
    if (material.alpha_mode != AlphaMode::opaque)
      json["alphaMode"] = name_in(alpha_mode_names, material.alpha_mode);
    if (material.alpha_mode == AlphaMode::mask)
      json["alphaCutoff"] = material.alpha_cutoff;
    if (material.transmission > 0.0F) {
      Json& transmission = extend(json, "KHR_materials_transmission");
      transmission["transmissionFactor"] = material.transmission;
      write_texture(material.transmission_map, "transmissionTexture", transmission);
    }
  }

  File* file_;
  std::vector<std::optional<std::size_t>> images_;
};

} // namespace

void write_materials(const Character& character, File& file) {
  MaterialWriter writer(character.images, file);
  for (const Material& material : character.materials)
    file.json["materials"].push_back(writer.write(material));
}

} // namespace gloam::gltf
