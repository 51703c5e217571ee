#pragma once

#include "materials/materials.hpp"

#include <assimp/scene.h>

namespace gloam::importing {

[[nodiscard]] Source convert_scene(const aiScene& scene, Context& context);

[[nodiscard]] SourceMaterial convert_material(const aiMaterial& from);

/// The clips of `from`, which name their nodes, for the nodes of `scene`.
[[nodiscard]] std::vector<Clip> convert_clips(const aiScene& from, const Character& scene);

[[nodiscard]] inline std::string name_from(const aiString& name) {
  return decode_text(name.C_Str());
}

} // namespace gloam::importing
