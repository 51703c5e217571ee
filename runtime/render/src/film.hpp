#pragma once

#include "shader_program.hpp"

namespace gloam::render {

/// Hue, saturation, brightness and contrast, in that order, as one matrix on sRGB (r, g, b, 1).
[[nodiscard]] glm::mat4 grading_matrix(const Look& look);

/// What the scene is drawn on: multisampled linear light, and the passes that make a picture of it.
class Film {
public:
  explicit Film(int samples);

  /// Binds a cleared target of that size for the scene.
  void begin(glm::ivec2 size);

  /// Merges the samples into light() and distance(). The projection has no far plane.
  void resolve(const Look& look, double near_plane);

  /// Premultiplied by coverage, which is in alpha.
  [[nodiscard]] const gl::Texture& light() const { return resolved_->color(0); }
  /// Along the view axis; 0 where there is no surface.
  [[nodiscard]] const gl::Texture& distance() const { return resolved_->color(2); }
  [[nodiscard]] std::optional<float> distance_at(glm::vec2 point) const;

  /// Lays `picture` over the bound framebuffer, with bloom, exposure, tone mapping and grading.
  void develop(const gl::Texture& picture, const Look& look) const;

private:
  int samples_;
  std::optional<gl::Target> exposed_;
  std::optional<gl::Target> resolved_;
  ShaderProgram resolve_program_ = ShaderProgram::screen_pass("gloam/resolve.frag");
  ShaderProgram develop_program_ = ShaderProgram::screen_pass("gloam/develop.frag");
  ShaderProgram copy_program_ = ShaderProgram::screen_pass("gloam/copy.frag");
};

} // namespace gloam::render
