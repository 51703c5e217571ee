#pragma once

#include <render/convolve.hpp>
#include <render/gpu_surface.hpp>

namespace gloam::render {

/// An environment on the GPU, and the key light's shadow map.
class Lighting {
public:
  explicit Lighting(const Environment::Maps& maps);

  /// Binds and clears the shadow map, and returns the light's view, fitted around `model`.
  [[nodiscard]] Viewpoint begin_shadow(const Box& model, const Look& look);

  /// Sets the uniforms of shaders/light.glsl.
  void bind(const ShaderProgram& program, const Look& look) const;

  /// The panorama and the key light, as blend_light takes them.
  [[nodiscard]] SceneLight scene_light(const Look& look) const;

private:
  [[nodiscard]] glm::vec3 main_light(const Look& look) const;

  gl::Texture background_;
  gl::Texture diffuse_;
  gl::Texture specular_;
  gl::Texture highlight_;
  float roughest_level_;
  glm::vec3 panorama_main_light_;
  std::array<glm::mat4, 3> harmonics_;
  LightHarmonics luminance_;
  std::optional<gl::RenderTarget> shadow_;
  glm::mat4 scene_to_shadow_{1.0F};
  float shadow_texel_ = 0.0F; ///< In scene units.
};

} // namespace gloam::render
