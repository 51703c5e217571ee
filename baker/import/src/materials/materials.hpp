#pragma once

#include "materials/images.hpp"

namespace gloam::importing {

/// Adds materials to a scene as its meshes ask for them, so that an unused one costs no warning.
class MaterialConverter {
public:
  MaterialConverter(const aiScene& from, Character& scene, Context& context)
      : from_(from), scene_(scene), context_(context), images_(from, scene.images, context) {}

  /// From an index among assimp's materials to one among the scene's.
  [[nodiscard]] std::optional<std::size_t> add(unsigned index);

private:
  void add_color_map(const aiMaterial& from, Material& material);
  void add_surface_maps(const aiMaterial& from, Material& material);

  const aiScene& from_;
  Character& scene_;
  Context& context_;
  ImageTable images_;
  std::map<unsigned, std::size_t> added_;
};

/// One more than the highest UV set that a map reads.
[[nodiscard]] std::size_t uv_sets_used(const Material& material);

} // namespace gloam::importing
