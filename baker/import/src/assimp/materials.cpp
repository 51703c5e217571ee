#include "assimp/convert.hpp"

#include <array>

namespace gloam::importing {
namespace {

Wrap wrap_from(aiTextureMapMode mode) {
  if (mode == aiTextureMapMode_Mirror)
    return Wrap::mirror;
  return mode == aiTextureMapMode_Wrap ? Wrap::repeat : Wrap::clamp;
}

/// The map in the first of `slots` that has one.
TextureMap find_map(const aiMaterial& material, std::initializer_list<aiTextureType> slots) {
  for (const aiTextureType slot : slots) {
    aiString file;
    std::array modes{aiTextureMapMode_Wrap, aiTextureMapMode_Wrap, aiTextureMapMode_Wrap};
    if (material.GetTexture(slot, 0, &file, nullptr, nullptr, nullptr, nullptr, modes.data()) !=
        aiReturn_SUCCESS)
      continue;
    aiUVTransform uv;
    material.Get(AI_MATKEY_UVTRANSFORM(slot, 0), uv);
    return {file.C_Str(),
            {.transform = uv_transform({uv.mScaling.x, uv.mScaling.y},
                                       {uv.mTranslation.x, uv.mTranslation.y}),
             .wrap_u = wrap_from(modes[0]),
             .wrap_v = wrap_from(modes[1])}};
  }
  return {};
}

} // namespace

SourceMaterial convert_material(const aiMaterial& from) {
  // Get leaves its argument as it is if the material has no such key.
  aiColor4D diffuse(1.0F);
  aiColor3D emissive(0.0F);
  float exponent = 0.0F;
  int two_sided = 0;
  from.Get(AI_MATKEY_COLOR_DIFFUSE, diffuse);
  from.Get(AI_MATKEY_OPACITY, diffuse.a);
  from.Get(AI_MATKEY_COLOR_EMISSIVE, emissive);
  from.Get(AI_MATKEY_SHININESS, exponent);
  from.Get(AI_MATKEY_TWOSIDED, two_sided);
  return {.factors = {.name = name_from(from.GetName()),
                      .base_color = {diffuse.r, diffuse.g, diffuse.b, diffuse.a},
                      .roughness = roughness_from_phong(exponent),
                      .emissive = {emissive.r, emissive.g, emissive.b},
                      .double_sided = two_sided != 0},
          .color = find_map(from, {aiTextureType_DIFFUSE}),
          .opacity = find_map(from, {aiTextureType_OPACITY}),
          .normal = find_map(from, {aiTextureType_NORMALS, aiTextureType_HEIGHT}),
          .emissive = find_map(from, {aiTextureType_EMISSIVE}),
          .has_other_maps = !find_map(from, {aiTextureType_SPECULAR, aiTextureType_SHININESS,
                                             aiTextureType_REFLECTION})
                                 .file.empty(),
          .clear_may_mean_solid = true};
}

} // namespace gloam::importing
