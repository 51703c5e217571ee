#pragma once

#include <render/shader_program.hpp>

namespace gloam::render {

/// The multisampled HDR target that the scene is drawn into, with its resolve and tone-mapping
/// passes.
class HdrFrame {
public:
  explicit HdrFrame(int samples);

  /// Binds a cleared target of that size for the scene.
  void begin(glm::ivec2 size);

  /// Resolves the samples into light() and distance(). The projection has no far plane.
  void resolve(const Look& look, double near_plane);

  /// Premultiplied by coverage, which is in alpha.
  [[nodiscard]] const gl::Texture& light() const { return resolved_->color(0); }
  /// Along the view axis; 0 where there is no surface.
  [[nodiscard]] const gl::Texture& distance() const { return resolved_->color(2); }
  [[nodiscard]] std::optional<float> distance_at(glm::vec2 point) const;

  /// Composites `picture` over the bound framebuffer, with bloom, exposure, tone mapping and
  /// grading.
  void composite(const gl::Texture& picture, const Look& look) const;

private:
  int samples_;
  std::optional<gl::RenderTarget> multisampled_;
  std::optional<gl::RenderTarget> resolved_;
  ShaderProgram resolve_program_ = ShaderProgram::screen_pass("gloam/resolve.frag");
  ShaderProgram tone_map_program_ = ShaderProgram::screen_pass("gloam/tone_map.frag");
  ShaderProgram copy_program_ = ShaderProgram::screen_pass("gloam/copy.frag");
};

} // namespace gloam::render
