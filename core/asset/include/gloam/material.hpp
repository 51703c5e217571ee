#pragma once

#include <glm/mat3x3.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace gloam {

/// A picture as its file holds it. `bytes` is empty if the file was lost.
struct Image {
  std::string name{};
  std::string mime_type{};
  std::vector<std::byte> bytes{};
};

enum class Wrap { repeat, mirror, clamp };

struct Texture {
  std::size_t image = 0;     ///< Into Character::images.
  std::size_t uv_set = 0;    ///< Into Primitive::uv_sets.
  glm::mat3 transform{1.0F}; ///< Applied to (u, v, 1).
  Wrap wrap_u = Wrap::repeat;
  Wrap wrap_v = Wrap::repeat;
  bool nearest = false; ///< Magnify without interpolation.
};

enum class AlphaMode { opaque, mask, blend };

/// glTF's metallic-roughness material. Factors are linear.
struct Material {
  std::string name{};
  glm::vec4 base_color{1.0F};
  float metallic = 0.0F;
  float roughness = 0.5F;
  float normal_scale = 1.0F;
  float transmission = 0.0F;
  glm::vec3 emissive{0.0F};
  AlphaMode alpha_mode = AlphaMode::opaque;
  float alpha_cutoff = 0.5F;
  bool double_sided = false;
  bool unlit = false;
  std::optional<Texture> base_color_map{};
  std::optional<Texture> metallic_roughness_map{};
  std::optional<Texture> normal_map{};
  std::optional<Texture> emissive_map{};
  std::optional<Texture> transmission_map{};
  /// Whether the material is skin, if the file says (`extras.gloam.skin`).
  std::optional<bool> skin{};
  /// Maps that glTF has no slot for, by their name in the shader (`extras.gloam.maps`).
  std::map<std::string, Texture> named_maps{};
  bool has_occlusion_map = false; ///< Its file has one. gloam does not draw it.
};

/// Eight-bit RGBA with straight alpha, top row first.
struct Pixels {
  int width = 0;
  int height = 0;
  std::vector<std::uint8_t> rgba{};
};

/// Decodes PNG, JPEG, WebP, TGA or BMP. Nothing, if the image is lost, damaged, in another codec or
/// has more pixels than 16,384 squared. Throws if memory runs out.
[[nodiscard]] std::optional<Pixels> decode_image(const Image& image);

[[nodiscard]] Image encode_png(const Pixels& pixels);

} // namespace gloam
