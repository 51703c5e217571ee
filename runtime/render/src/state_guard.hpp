#pragma once

#include <render/gl.hpp>

#include <glm/vec2.hpp>
#include <glm/vec4.hpp>

#include <functional>
#include <vector>

namespace gloam::gl {

/// Which state the current context has, beyond OpenGL 3.3 core. Query it once: that is slow.
struct Features {
  [[nodiscard]] static Features query();

  bool clip_control = false;
  bool indexed_blend_functions = false;
  bool polygon_offset_clamp = false;
  int viewports = 1; ///< Above 1 only with viewport arrays.
  int draw_buffers = 1;
  int texture_units = 0;            ///< As many as one of our programs can use.
  std::vector<GLenum> capabilities; ///< Those of glEnable that affect us, but for indexed ones.
};

/// Saves the host's OpenGL state and sets OpenGL's defaults, with seamless cube maps and without
/// dithering. The destructor restores all of it.
class StateGuard {
public:
  explicit StateGuard(const Features& features);
  StateGuard(const StateGuard&) = delete;
  StateGuard(StateGuard&&) = delete;
  StateGuard& operator=(const StateGuard&) = delete;
  StateGuard& operator=(StateGuard&&) = delete;
  ~StateGuard();

  /// Binds the host's framebuffer, viewport and scissor, to write to its first draw buffer only.
  void bind_host_target() const;
  [[nodiscard]] glm::ivec2 viewport_size() const { return {viewport_.z, viewport_.w}; }

private:
  void save_bindings();
  void save_texture_units(int count);
  void save_viewports(int count);
  void save_capabilities(const std::vector<GLenum>& capabilities);
  void save_rasterizer(const Features& features);
  void save_blending(const Features& features);
  void save_pixel_store();

  std::vector<std::function<void()>> restore_;
  int draw_buffers_;
  GLint draw_framebuffer_ = integer(GL_DRAW_FRAMEBUFFER_BINDING);
  glm::ivec4 viewport_{0};
  glm::ivec4 scissor_{0};
  bool scissored_ = glIsEnabled(GL_SCISSOR_TEST) != 0;
};

} // namespace gloam::gl
