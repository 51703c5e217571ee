#include "fbx/materials.hpp"

#include "tokens.hpp"

#include <internal/uri.hpp>

#include <algorithm>
#include <cmath>

namespace gloam::importing::fbx {
namespace {

/// Of a texture or a video.
std::string image_path_of(const Record& object) {
  for (const char* field : {"RelativeFilename", "FileName", "Filename"})
    if (const std::string_view path = object[field].text(); !path.empty())
      return std::string(path);
  return {};
}

class MapFinder {
public:
  MapFinder(const Objects& objects, const Record& material, const Geometry& geometry,
            Context& context)
      : objects_(objects), material_(material), geometry_(geometry), context_(context) {}

  /// The texture on the first of the space-separated `properties` that has one, or null.
  [[nodiscard]] const Record* texture_on(std::string_view properties) const {
    for (const std::string_view property : split_tokens(properties))
      for (const Objects::Link& link : objects_.links_to(material_))
        if (link.property == property && link.object->name.ends_with("Texture"))
          return link.object;
    return nullptr;
  }

  [[nodiscard]] TextureMap find(std::string_view properties) const {
    const Record* texture = texture_on(properties);
    if (texture != nullptr && texture->name == "LayeredTexture") {
      const auto layers = objects_.children(*texture, "Texture");
      if (layers.size() > 1)
        context_.warn("material '{}' keeps only the first of its layered textures",
                      name_of(material_));
      texture = layers.empty() ? nullptr : layers[0];
    }
    return texture != nullptr ? map_of(*texture) : TextureMap{};
  }

private:
  [[nodiscard]] TextureMap map_of(const Record& texture) const {
    const auto vector = [&](const char* property, const char* field, double otherwise) {
      const Record& old = texture[field];
      return find_property(texture, property) != nullptr || old.values.size() < 2
                 ? glm::vec2(vector_property(texture, property, otherwise))
                 : glm::vec2(old.number(0), old.number(1));
    };
    const auto wrap = [&](const char* property) {
      return number_property(texture, property, 0.0) == 1.0 ? Wrap::clamp : Wrap::repeat;
    };
    if (vector_property(texture, "Rotation", 0.0) != glm::dvec3(0.0))
      context_.warn("the rotation of texture '{}' is left out", name_of(texture));
    const auto& names = geometry_.uv_set_names;
    const auto set = std::ranges::find(names, text_property(texture, "UVSet"));
    TextureMap map{image_path_of(texture),
                   {.uv_set = set != names.end() && !set->empty()
                                  ? static_cast<std::size_t>(set - names.begin())
                                  : 0,
                    .transform = uv_transform(vector("Scaling", "ModelUVScaling", 1.0),
                                              vector("Translation", "ModelUVTranslation", 0.0)),
                    .wrap_u = wrap("WrapModeU"),
                    .wrap_v = wrap("WrapModeV")}};
    for (const Record* video : objects_.children(texture, "Video"))
      if (map.file.empty())
        map.file = image_path_of(*video);
    return map;
  }

  const Objects& objects_;
  const Record& material_;
  const Geometry& geometry_;
  Context& context_;
};

/// Transparency is TransparentColor times TransparencyFactor. Maya leaves the factor at 1 and sets
/// the colour; others set the factor alone; most also write the result as Opacity.
double opacity_of(const Record& material) {
  const double factor = number_property(material, "TransparencyFactor", 1.0);
  if (has_own_property(material, "Opacity"))
    return number_property(material, "Opacity", 1.0);
  if (!has_own_property(material, "TransparentColor") &&
      has_own_property(material, "TransparencyFactor") && factor < 1.0)
    return 1.0 - factor;
  const glm::dvec3 color = vector_property(material, "TransparentColor", 0.0);
  return number_property(material, "Opacity", 1.0 - factor * (color.r + color.g + color.b) / 3.0);
}

Material factors_of(const Record& material) {
  const auto color = [&](const std::string& name, double otherwise) {
    return find_property(material, name + "Color") != nullptr
               ? vector_property(material, name + "Color", 0.0) *
                     number_property(material, name + "Factor", 1.0)
               : glm::dvec3(otherwise);
  };
  const bool is_stingray = find_property(material, "Maya|base_color") != nullptr;
  // Blender writes a roughness r as the exponent (10 - 10 r)^2.
  const double roughness =
      1.0 - std::sqrt(number_property(material, "ShininessExponent", NAN)) / 10.0;
  return {.name = name_of(material),
          .base_color = glm::vec4(is_stingray ? vector_property(material, "Maya|base_color", 1.0)
                                              : color("Diffuse", 1.0),
                                  opacity_of(material)),
          .metallic = static_cast<float>(number_property(material, "Maya|metallic", 0.0)),
          .roughness = static_cast<float>(number_property(material, "Maya|roughness", roughness)),
          .emissive = is_stingray ? vector_property(material, "Maya|emissive", 0.0)
                                  : color("Emissive", 0.0)};
}

} // namespace

void embed_images(const Record& root, bool is_text, ImageTable& images) {
  for (const Record& video : root["Objects"].children) {
    if (video.name != "Video")
      continue;
    const Record& content = video["Content"];
    std::string bytes;
    for (std::size_t i = 0; i < content.values.size(); ++i)
      if (is_text)
        bytes +=
            gltf::decode_data_uri(fmt::format("data:;base64,{}", content.text(i))).value_or("");
      else
        bytes += content.text(i);
    if (!bytes.empty())
      images.embed(image_path_of(video), std::move(bytes));
  }
}

SourceMaterial read_material(const Objects& objects, const Record& material,
                             const Geometry& geometry, Context& context) {
  const MapFinder maps(objects, material, geometry, context);
  // 3ds Max's PBR material has one slot for roughness and gloss, and a switch.
  constexpr const char* max_roughness = "3dsMax|main|glossiness_map 3dsMax|main|roughness_map";
  const bool max_is_rough = number_property(material, "3dsMax|main|useGlossiness", 0.0) == 2.0;
  return {.factors = factors_of(material),
          .color = maps.find("3dsMax|main|base_color_map 3dsMax|Parameters|base_color_map "
                             "Maya|TEX_color_map Maya|baseColor Maya|DiffuseTexture DiffuseColor"),
          .opacity = maps.find("3dsMax|main|opacity_map TransparencyFactor "
                               "TransparentColor Maya|opacity 3dsMax|Parameters|cutout_map"),
          .normal =
              maps.find("Maya|NormalTexture NormalMap 3dsMax|main|norm_map "
                        "3dsMax|Parameters|bump_map Maya|TEX_normal_map Maya|normalCamera Bump"),
          .emissive =
              maps.find("3dsMax|main|emit_color_map 3dsMax|Parameters|emission_map "
                        "Maya|TEX_emissive_map Maya|emissionColor EmissiveFactor EmissiveColor"),
          .roughness = maps.find(max_is_rough ? max_roughness
                                              : "3dsMax|Parameters|roughness_map "
                                                "Maya|TEX_roughness_map Maya|diffuseRoughness"),
          .metalness = maps.find("3dsMax|main|metalness_map 3dsMax|Parameters|metalness_map "
                                 "Maya|TEX_metallic_map Maya|metalness ReflectionFactor"),
          .has_other_maps =
              maps.texture_on("SpecularColor SpecularFactor ShininessExponent ReflectionColor "
                              "DisplacementColor Maya|SpecularTexture Maya|ReflectionMapTexture "
                              "Maya|FalloffTexture Maya|TEX_ao_map 3dsMax|main|ao_map "
                              "3dsMax|main|specular_map") != nullptr ||
              (!max_is_rough && maps.texture_on(max_roughness) != nullptr),
          .clear_may_mean_solid = !has_own_property(material, "Opacity")};
}

} // namespace gloam::importing::fbx
