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

  /// Also adds the UV sets that the material's maps read and the submesh lacks, filled with zeros.
  void assign(std::size_t material, Submesh& submesh) const;

private:
  void add_color_map(const SourceMaterial& from, Material& material);
  void add_surface_maps(const SourceMaterial& from, Material& material);

  Character& scene_;
  Context& context_;
  ImageTable images_;
  std::optional<std::size_t> default_;
};

/// Texture::transform for a scale and then an offset of UVs whose v runs up the image.
[[nodiscard]] glm::mat3 uv_transform(const glm::vec2& scale, const glm::vec2& offset);

[[nodiscard]] float roughness_from_phong(double exponent);

} // namespace gloam::importing
