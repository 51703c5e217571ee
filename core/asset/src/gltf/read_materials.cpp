// Images, textures and materials.
#include "gltf/reader.hpp"

#include <internal/gltf_names.hpp>

#include <algorithm>
#include <cmath>

namespace gloam::gltf {
namespace {

Image read_image(Reader& reader, std::size_t index) {
  const File& file = reader.file();
  const Field field = reader.root()["images"].at(index);
  std::string_view bytes;
  if (field["bufferView"])
    bytes = view_bytes(file, field["bufferView"]);
  else if (const auto link = file.images.find(index);
           link != file.images.end() && link->second.buffer)
    bytes = file.buffers[*link->second.buffer].data;
  reader.charge(field, bytes.size(), 1);
  const auto* first = reinterpret_cast<const std::byte*>(bytes.data());
  return {.name = field["name"].text(""),
          .mime_type = field["mimeType"].text(sniff_mime_type(bytes)),
          .bytes = {first, first + bytes.size()}};
}

/// KHR_texture_transform: translation x rotation x scale, turning anticlockwise as v runs down.
glm::mat3 read_uv_transform(const Field& field) {
  const glm::vec2 scale = field["scale"].vector(glm::vec2(1.0F));
  const float angle = field["rotation"].single(0.0);
  return {glm::vec3(std::cos(angle), -std::sin(angle), 0.0F) * scale.x,
          glm::vec3(std::sin(angle), std::cos(angle), 0.0F) * scale.y,
          glm::vec3(field["offset"].vector(glm::vec2(0.0F)), 1.0F)};
}

/// The plain image, or else the one that an extension for another codec names.
std::optional<std::size_t> find_source(const Field& texture) {
  if (texture["source"])
    return texture["source"].index_into("images");
  if (const Field webp = texture.extension("EXT_texture_webp")["source"])
    return webp.index_into("images");
  for (const std::string& name : texture["extensions"].keys())
    if (const Field source = texture.extension(name)["source"])
      return source.index_into("images");
  return std::nullopt;
}

std::optional<Texture> texture_at(const Field& index) {
  const Field field = index.follow("textures");
  const std::optional<std::size_t> image = find_source(field);
  if (!image)
    return std::nullopt;
  const Field sampler = field["sampler"] ? field["sampler"].follow("samplers") : field["sampler"];
  const auto read_wrap = [&](std::string_view key) {
    return find_named<Wrap>(wrap_codes, sampler[key].integer(0)).value_or(Wrap::repeat);
  };
  return Texture{.image = *image,
                 .wrap_u = read_wrap("wrapS"),
                 .wrap_v = read_wrap("wrapT"),
                 .nearest = sampler["magFilter"].integer(0) == nearest_filter};
}

std::optional<Texture> read_texture(const Field& info) {
  std::optional<Texture> texture = info ? texture_at(info["index"]) : std::nullopt;
  if (texture) {
    const Field transform = info.extension("KHR_texture_transform");
    texture->uv_set = transform["texCoord"].integer(info["texCoord"].integer(0));
    texture->transform = read_uv_transform(transform);
  }
  return texture;
}

/// Reads the specular-glossiness parameters that have an equivalent, most importantly alpha.
void read_specular_glossiness(const Field& field, Material& material) {
  material.base_color = field["diffuseFactor"].vector(glm::vec4(1.0F));
  material.base_color_map = read_texture(field["diffuseTexture"]);
  material.metallic = 0.0F;
  material.roughness = 1.0F - field["glossinessFactor"].single(1.0);
}

void read_gloam_extras(const Field& extras, Material& material) {
  if (extras["skin"])
    material.skin = extras["skin"].flag();
  for (const std::string& name : extras["maps"].keys())
    if (const auto texture = read_texture(extras["maps"][name]))
      material.named_maps[name] = *texture;
}

Material read_material(const Field& field) {
  const Field surface = field["pbrMetallicRoughness"];
  const Field transmission = field.extension("KHR_materials_transmission");
  const Field strength = field.extension("KHR_materials_emissive_strength")["emissiveStrength"];
  const auto alpha_mode =
      find_named<AlphaMode>(alpha_mode_names, field["alphaMode"].text("OPAQUE"));
  if (!alpha_mode)
    field["alphaMode"].fail("is not OPAQUE, MASK or BLEND");
  Material material{
      .name = field["name"].text(""),
      .base_color = surface["baseColorFactor"].vector(glm::vec4(1.0F)),
      .metallic = surface["metallicFactor"].single(1.0),
      .roughness = surface["roughnessFactor"].single(1.0),
      .normal_scale = field["normalTexture"]["scale"].single(1.0),
      .transmission = transmission["transmissionFactor"].single(0.0),
      .emissive = field["emissiveFactor"].vector(glm::vec3(0.0F)) * strength.single(1.0),
      .alpha_mode = *alpha_mode,
      .alpha_cutoff = field["alphaCutoff"].single(0.5),
      .double_sided = field["doubleSided"].flag(false),
      .unlit = field.extension("KHR_materials_unlit") || field.extension("VRMC_materials_mtoon"),
      .base_color_map = read_texture(surface["baseColorTexture"]),
      .metallic_roughness_map = read_texture(surface["metallicRoughnessTexture"]),
      .normal_map = read_texture(field["normalTexture"]),
      .emissive_map = read_texture(field["emissiveTexture"]),
      .transmission_map = read_texture(transmission["transmissionTexture"]),
      .has_occlusion_map = bool(field["occlusionTexture"])};
  if (const Field older = field.extension("KHR_materials_pbrSpecularGlossiness"))
    read_specular_glossiness(older, material);
  read_gloam_extras(field.extra("gloam"), material);
  return material;
}

/// VRM 0.x states a material as a Unity shader and its properties. Its readers draw that, and the
/// glTF material is a fallback that may say less. MToon is drawn as unlit, as in its own fallback.
Material with_vrm_shader(const Field& properties, Material material) {
  const std::string shader = properties["shader"].text("");
  if (shader != "VRM/MToon" && !shader.starts_with("VRM/Unlit"))
    return material;
  material.unlit = true;
  const Field numbers = properties["floatProperties"];
  const auto has_keyword = [&](const char* name) {
    return properties["keywordMap"][name].flag(false);
  };
  const double blend_mode = numbers["_BlendMode"].number(-1.0);
  if (shader == "VRM/UnlitCutout" || has_keyword("_ALPHATEST_ON") || blend_mode == 1.0)
    material.alpha_mode = AlphaMode::mask;
  else if (shader.starts_with("VRM/UnlitTransparent") || has_keyword("_ALPHABLEND_ON") ||
           blend_mode >= 2.0)
    material.alpha_mode = AlphaMode::blend;
  else if (shader == "VRM/UnlitTexture" || blend_mode == 0.0)
    material.alpha_mode = AlphaMode::opaque;
  material.alpha_cutoff = numbers["_Cutoff"].single(material.alpha_cutoff);
  if (const Field culling = numbers["_CullMode"]) // 0 culls neither side.
    material.double_sided = culling.number() == 0.0;

  const Field vectors = properties["vectorProperties"];
  material.base_color.a = vectors["_Color"].vector(material.base_color).a;
  if (const Field map = properties["textureProperties"]["_MainTex"];
      map && map.json().is_number_unsigned())
    material.base_color_map = texture_at(map);
  if (vectors["_MainTex"] && material.base_color_map) {
    const glm::vec4 tiling = vectors["_MainTex"].vector(glm::vec4(0.0F)); // Offset, scale; v up.
    material.base_color_map->transform = {
        {tiling.z, 0, 0}, {0, tiling.w, 0}, {tiling.x, 1.0F - tiling.w - tiling.y, 1}};
  }
  return material;
}

void read_vrm_shaders(Reader& reader, std::vector<Material>& materials) {
  const Field root = reader.root();
  if (root.extension("VRMC_vrm"))
    return;
  try {
    const Field all = root.extension("VRM")["materialProperties"];
    for (std::size_t index = 0; index < std::min(all.size(), materials.size()); ++index)
      materials[index] = with_vrm_shader(all.at(index), materials[index]);
  } catch (const Error& error) {
    reader.warn(root["extensions"], std::string("has VRM data that are ignored: ") + error.what());
  }
}

} // namespace

std::optional<Image> read_image_of(Reader& reader, const Field& info) {
  const std::optional<Texture> texture = read_texture(info);
  return texture ? std::optional(read_image(reader, texture->image)) : std::nullopt;
}

void read_materials(Reader& reader, Character& character) {
  const Field root = reader.root();
  for (std::size_t index = 0; index < root["images"].size(); ++index)
    character.images.push_back(read_image(reader, index));
  reader.charge(root["materials"], root["materials"].size(), sizeof(Material));
  for (const Field& material : root["materials"].items())
    character.materials.push_back(read_material(material));
  read_vrm_shaders(reader, character.materials);
}

} // namespace gloam::gltf
