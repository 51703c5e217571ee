#pragma once

#include <render/gl.hpp>
#include <render/glsl.hpp>

#include <gloam/look.hpp>

#include <map>

namespace gloam::render {

/// A linked program. Setting a uniform that it lacks does nothing.
class ShaderProgram {
public:
  /// Throws with the compiler's messages, which name the files and lines as they were written.
  /// `captured` are the vertex outputs, if any, that transform feedback is to record.
  ShaderProgram(const Glsl& vertex, const Glsl& fragment,
                std::span<const char* const> captured = {});

  /// A full-screen pass with a fragment shader from shaders/.
  [[nodiscard]] static ShaderProgram screen_pass(std::string_view fragment);

  /// Call it before any of the setters.
  void use() const { glUseProgram(name_); }

  /// Does nothing unless the size of `numbers` matches the uniform's type.
  void set_numbers(std::string_view uniform, std::span<const float> numbers) const;
  void set(std::string_view uniform, float number) const { set_numbers(uniform, {&number, 1}); }
  void set(std::string_view uniform, const gl::Texture& texture) const;

  template <glm::length_t Length>
  void set(std::string_view uniform, const glm::vec<Length, float>& vector) const {
    set_numbers(uniform, {&vector.x, Length});
  }

  template <glm::length_t Size>
  void set(std::string_view uniform, const glm::mat<Size, Size, float>& matrix) const {
    set_numbers(uniform, {&matrix[0].x, std::size_t{Size} * Size});
  }

  /// Sets `look_NAME` for each of look_parameters().
  void set(const Look& look) const;

  /// Empty if the program does not use that uniform.
  [[nodiscard]] std::vector<float> numbers(std::string_view uniform) const;

private:
  struct Uniform {
    GLint location = 0;
    GLenum type = 0;
    GLint unit = -1; ///< Each sampler has a texture unit of its own.
  };

  void list_uniforms();

  gl::Object<gl::Kind::program> name_;
  std::map<std::string, Uniform, std::less<>> uniforms_;
};

} // namespace gloam::render
