#pragma once

#include "materials/images.hpp"
#include "source.hpp"

namespace gloam::importing {

/// A texture whose image is still a file name, which is empty if there is no such map.
struct TextureMap {
  std::string file{};
  Texture texture{};
};

/// A material as the formats other than glTF state it.
struct SourceMaterial {
  Material factors{}; ///< Without maps. Opacity is the base colour's alpha.
  TextureMap color{};
  TextureMap opacity{};
  TextureMap normal{}; ///< Or a height map: most formats have one slot for both.
  TextureMap emissive{};
  TextureMap roughness{};
  TextureMap metalness{};
  bool has_other_maps = false; ///< Of a kind that glTF has no slot for.
  /// The opacity comes from a number that some exporters write the other way round.
  bool clear_may_mean_solid = false;
  bool color_has_opacity = false; ///< The format says that a colour map's alpha is opacity.
};

/// Adds materials to a scene. Readers add only those in use, so an unused one causes no warning.
class MaterialTable {
public:
  MaterialTable(Character& scene, Context& context)
      : scene_(scene), context_(context), images_(scene.images, context) {}

  [[nodiscard]] ImageTable& images() { return images_; }

  /// Each returns an index into the scene's materials.
  [[nodiscard]] std::size_t add(const SourceMaterial& from);
  [[nodiscard]] std::size_t default_material();
  /// Adds what `read` returns, the first time that it is given a `key`.
  template <typename Read>
  [[nodiscard]] std::size_t add_once(const void* key, const Read& read) {
    const auto known = added_.find(key);
    return known != added_.end() ? known->second : added_[key] = add(read());
  }

  /// Also adds the UV sets that the material's maps read and the submesh lacks, filled with zeros,
  /// and settles which alpha is opacity.
  void assign(std::size_t material, Submesh& submesh);

private:
  void settle_clear_material(const SourceMaterial& from, Material& material);
  void settle_color_alpha(std::size_t index, const Submesh& submesh);
  void add_color_map(const SourceMaterial& from, Material& material);
  void add_surface_maps(const SourceMaterial& from, Material& material);

  Character& scene_;
  Context& context_;
  ImageTable images_;
  std::map<const void*, std::size_t> added_;
  /// The materials whose colour map has no opacity map beside it, with their color_has_opacity.
  std::map<std::size_t, bool> lone_color_maps_;
};

/// Texture::transform for a scale and then an offset of UVs whose v runs up the image.
[[nodiscard]] glm::mat3 uv_transform(const glm::vec2& scale, const glm::vec2& offset);

[[nodiscard]] float roughness_from_phong(double exponent);

} // namespace gloam::importing
