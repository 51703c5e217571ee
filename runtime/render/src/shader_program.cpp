#include <render/shader_program.hpp>

#include <gloam/error.hpp>

#include <algorithm>
#include <cmath>

namespace gloam::render {
namespace {

constexpr GLsizei max_log_length = 4096;

void compile_into(GLuint program, GLenum stage, const Glsl& source) {
  const GLuint shader = glCreateShader(stage);
  const std::string text = source.text();
  const char* characters = text.c_str();
  glShaderSource(shader, 1, &characters, nullptr);
  glCompileShader(shader);
  glAttachShader(program, shader);
  glDeleteShader(shader); // It lives as long as the program does.
  GLint compiled = GL_FALSE;
  glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
  if (compiled == GL_TRUE)
    return;
  std::array<char, max_log_length> log{};
  glGetShaderInfoLog(shader, max_log_length, nullptr, log.data());
  throw Error(ErrorKind::malformed, source.locate(log.data()));
}

/// The number of components, or 0 for an unsupported type.
std::size_t number_count(GLenum type) {
  switch (type) {
  case GL_FLOAT:
  case GL_INT:
  case GL_BOOL:
    return 1;
  case GL_FLOAT_VEC2:
    return 2;
  case GL_FLOAT_VEC3:
    return 3;
  case GL_FLOAT_VEC4:
    return 4;
  case GL_FLOAT_MAT3:
    return 9;
  case GL_FLOAT_MAT4:
    return 16;
  default:
    return 0;
  }
}

bool is_sampler(GLenum type) {
  return type == GL_SAMPLER_2D || type == GL_SAMPLER_CUBE || type == GL_SAMPLER_BUFFER ||
         type == GL_SAMPLER_2D_SHADOW || type == GL_SAMPLER_2D_MULTISAMPLE;
}

} // namespace

ShaderProgram::ShaderProgram(const Glsl& vertex, const Glsl& fragment,
                             std::span<const char* const> captured) {
  compile_into(name_, GL_FRAGMENT_SHADER, fragment);
  compile_into(name_, GL_VERTEX_SHADER, vertex);
  glTransformFeedbackVaryings(name_, static_cast<GLsizei>(captured.size()), captured.data(),
                              GL_INTERLEAVED_ATTRIBS);
  glLinkProgram(name_);
  GLint linked = GL_FALSE;
  glGetProgramiv(name_, GL_LINK_STATUS, &linked);
  if (linked != GL_TRUE) {
    std::array<char, max_log_length> log{};
    glGetProgramInfoLog(name_, max_log_length, nullptr, log.data());
    throw Error(ErrorKind::malformed, fragment.name() + ": " + fragment.locate(log.data()));
  }
  list_uniforms();
}

ShaderProgram ShaderProgram::screen_pass(std::string_view fragment) {
  return {Glsl::embedded("gloam/screen.vert"), Glsl::embedded(fragment)};
}

void ShaderProgram::list_uniforms() {
  use();
  GLint count = 0;
  glGetProgramiv(name_, GL_ACTIVE_UNIFORMS, &count);
  GLint units = 0;
  for (GLint index = 0; index < count; ++index) {
    std::array<char, 256> name{};
    Uniform uniform;
    GLint length = 0;
    glGetActiveUniform(name_, index, name.size(), nullptr, &length, &uniform.type, name.data());
    uniform.location = glGetUniformLocation(name_, name.data());
    if (is_sampler(uniform.type)) {
      uniform.unit = ++units;
      glUniform1i(uniform.location, uniform.unit);
    }
    uniforms_.emplace(name.data(), uniform);
  }
}

void ShaderProgram::set_numbers(std::string_view uniform, std::span<const float> numbers) const {
  const auto found = uniforms_.find(uniform);
  if (found == uniforms_.end() || numbers.size() != number_count(found->second.type))
    return;
  const GLint location = found->second.location;
  switch (found->second.type) {
  case GL_FLOAT:
  case GL_BOOL:
    glUniform1f(location, numbers[0]);
    break;
  case GL_INT:
    glUniform1i(location, static_cast<GLint>(std::lround(numbers[0])));
    break;
  case GL_FLOAT_VEC2:
    glUniform2fv(location, 1, numbers.data());
    break;
  case GL_FLOAT_VEC3:
    glUniform3fv(location, 1, numbers.data());
    break;
  case GL_FLOAT_VEC4:
    glUniform4fv(location, 1, numbers.data());
    break;
  case GL_FLOAT_MAT3:
    glUniformMatrix3fv(location, 1, GL_FALSE, numbers.data());
    break;
  case GL_FLOAT_MAT4:
    glUniformMatrix4fv(location, 1, GL_FALSE, numbers.data());
    break;
  default:
    break;
  }
}

void ShaderProgram::set(std::string_view uniform, const gl::Texture& texture) const {
  const auto found = uniforms_.find(uniform);
  if (found == uniforms_.end() || found->second.unit < 0)
    return;
  texture.bind(found->second.unit);
}

void ShaderProgram::set(const Look& look) const {
  for (const LookParameter& parameter : look_parameters())
    set_numbers("look_" + std::string(parameter.name), parameter.in(look));
}

std::vector<float> ShaderProgram::numbers(std::string_view uniform) const {
  const auto found = uniforms_.find(uniform);
  std::vector<float> values(found == uniforms_.end() ? 0 : number_count(found->second.type));
  if (!values.empty())
    glGetUniformfv(name_, found->second.location, values.data());
  return values;
}

} // namespace gloam::render
