#pragma once

#include <render/shader_program.hpp>

#include <gloam/character.hpp>
#include <gloam/error.hpp>
#include <gloam/occlusion.hpp>

#include <set>
#include <tuple>

namespace gloam::render {

/// The map that a shader declares as `uniform sampler2D NAME_map`; null if the material has none.
[[nodiscard]] const Texture* find_map(const Material& material, const std::string& name);

/// The UV sets beyond the first two that a material's maps use, ascending. The shaders have four.
[[nodiscard]] std::vector<std::size_t> further_uv_sets(const Material& material);

/// Sets the `material_` uniforms of shaders/material.glsl.
void set_factors(const ShaderProgram& program, const Material& material);

/// A character's images, each decoded and uploaded on first use.
class TextureCache {
public:
  TextureCache(const Character& character, WarningCallback on_warning);

  /// Also false if the map's image cannot be decoded.
  [[nodiscard]] bool has(const Material& material, const std::string& name);

  /// Sets NAME_map and NAME_placement. A map that is missing is white.
  void bind(const ShaderProgram& program, const Material& material, const std::string& name);

  /// A bake's occlusion map, which must outlive the cache. Null if it cannot be decoded.
  [[nodiscard]] const gl::Texture* load(const OcclusionMap& map);

private:
  using Key = std::tuple<const Image*, bool, Wrap, Wrap, bool>;

  [[nodiscard]] const gl::Texture* load(const Material& material, const std::string& name);
  [[nodiscard]] const gl::Texture* load(const Image& image, const Texture& map, bool srgb);
  void warn_once(const std::string& message);

  const Character* character_;
  WarningCallback on_warning_;
  std::set<std::string> warnings_;
  std::map<Key, std::optional<gl::Texture>> textures_;
  gl::Texture white_;
};

} // namespace gloam::render
