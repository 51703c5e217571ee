#pragma once

#include <epoxy/gl.h>
#include <glm/vec2.hpp>
#include <glm/vec4.hpp>

#include <array>
#include <optional>
#include <span>
#include <utility>
#include <vector>

/// RAII wrappers for OpenGL objects.
namespace gloam::gl {

enum class Kind { buffer, texture, vertex_array, framebuffer, program };

[[nodiscard]] GLuint create(Kind kind);
void destroy(Kind kind, GLuint name);

template <Kind Which>
class Object {
public:
  Object() : name_(create(Which)) {}
  Object(const Object&) = delete;
  Object(Object&& other) noexcept : name_(std::exchange(other.name_, 0)) {}
  Object& operator=(const Object&) = delete;
  Object& operator=(Object&& other) noexcept {
    std::swap(name_, other.name_);
    return *this;
  }
  ~Object() { destroy(Which, name_); }

  operator GLuint() const { return name_; }

private:
  GLuint name_;
};

using Buffer = Object<Kind::buffer>;
using VertexArray = Object<Kind::vertex_array>;

[[nodiscard]] int integer(GLenum name);
void enable(GLenum capability, bool on);

/// Throws if OpenGL has an error to report.
void check(const char* activity);

class Texture {
public:
  /// Leaves the new texture bound.
  explicit Texture(GLenum target);

  /// Two-dimensional, clamped and bilinear. `data`, if any, is in `layout` and `type`.
  Texture(glm::ivec2 size, GLenum format, GLenum layout = GL_RGBA, GLenum type = GL_FLOAT,
          const void* data = nullptr);

  /// Unit 0 is reserved for creating and editing textures, so that a shader's bindings survive.
  void bind(int unit = 0) const;
  void set(GLenum parameter, GLint value) const;
  void make_mipmaps() const;
  [[nodiscard]] GLuint name() const { return name_; }

private:
  Object<Kind::texture> name_;
  GLenum target_;
};

/// A buffer texture: an array for texelFetch, whose length is not limited by uniform space.
class BufferTexture {
public:
  void upload(std::span<const glm::vec4> texels);
  void upload(std::span<const glm::vec2> texels);
  [[nodiscard]] const Texture& texture() const { return texture_; }

private:
  void upload(std::span<const std::byte> bytes, std::size_t count, GLenum format);

  Buffer buffer_;
  Texture texture_{GL_TEXTURE_BUFFER};
};

/// A framebuffer and the textures that it draws into.
class RenderTarget {
public:
  /// With `samples` above 0 the textures are multisampled.
  RenderTarget(glm::ivec2 size, std::initializer_list<GLenum> formats, bool with_depth = false,
               int samples = 0);

  /// Binds it for drawing and reading, with a viewport that covers it.
  void bind() const;
  void clear(glm::vec4 color = glm::vec4(0.0F)) const;

  [[nodiscard]] glm::ivec2 size() const { return size_; }
  [[nodiscard]] const Texture& color(std::size_t index = 0) const { return colors_[index]; }
  [[nodiscard]] const Texture& depth() const { return *depth_; }

private:
  Object<Kind::framebuffer> framebuffer_;
  glm::ivec2 size_;
  std::vector<Texture> colors_;
  std::optional<Texture> depth_;
};

/// Draws `count` vertices that have no attributes; three cover the viewport in screen.vert.
void draw_without_attributes(int count = 3, int first = 0);

} // namespace gloam::gl
