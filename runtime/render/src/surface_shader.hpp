#pragma once

#include <render/shader_program.hpp>
#include <render/vertex_rules.hpp>

namespace gloam::render {

using Uniforms = std::map<std::string, std::vector<float>>;

/// A fragment shader, and the programs made of it: one for each mesh set-up and set of #defines.
class SurfaceShader {
public:
  struct Variant {
    ShaderProgram program;
    Uniforms initial; ///< The shader's own uniforms, with their initialisers.

    /// Makes the program current, with `overrides` in place of the initial values.
    void use(const Uniforms& overrides) const;
  };

  explicit SurfaceShader(Glsl fragment);

  /// Compiles it on first use.
  [[nodiscard]] const Variant& variant(MeshSetup setup, const std::vector<std::string>& defines);

  /// NAME for each `uniform sampler2D NAME_map`.
  [[nodiscard]] const std::vector<std::string>& maps() const { return maps_; }

  /// Whether it says `#pragma gloam blend`.
  [[nodiscard]] bool blends() const { return blends_; }

private:
  Glsl fragment_;
  bool blends_;
  std::vector<std::string> maps_;
  Uniforms own_uniforms_;
  std::map<std::pair<MeshSetup, std::vector<std::string>>, Variant> variants_;
};

} // namespace gloam::render
