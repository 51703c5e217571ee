#include <render/gl.hpp>

#include <gloam/error.hpp>

#include <fmt/core.h>

namespace gloam::gl {
namespace {

void check_size(glm::ivec2 size) {
  const int limit = integer(GL_MAX_TEXTURE_SIZE);
  if (size.x > limit || size.y > limit)
    throw Error(ErrorKind::limit, fmt::format("a {}x{} picture is over this OpenGL's limit of {} "
                                              "pixels a side; use a smaller one",
                                              size.x, size.y, limit));
}

Texture attach(GLenum attachment, glm::ivec2 size, GLenum format, int samples) {
  const GLenum layout = attachment == GL_DEPTH_ATTACHMENT ? GL_DEPTH_COMPONENT : GL_RGBA;
  Texture texture =
      samples > 0 ? Texture(GL_TEXTURE_2D_MULTISAMPLE) : Texture(size, format, layout);
  if (samples > 0)
    glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, samples, format, size.x, size.y, GL_TRUE);
  glFramebufferTexture(GL_FRAMEBUFFER, attachment, texture.name(), 0);
  return texture;
}

} // namespace

GLuint create(Kind kind) {
  GLuint name = 0;
  switch (kind) {
  case Kind::buffer:
    glGenBuffers(1, &name);
    break;
  case Kind::texture:
    glGenTextures(1, &name);
    break;
  case Kind::vertex_array:
    glGenVertexArrays(1, &name);
    break;
  case Kind::framebuffer:
    glGenFramebuffers(1, &name);
    break;
  case Kind::program:
    name = glCreateProgram();
    break;
  }
  return name;
}

void destroy(Kind kind, GLuint name) {
  switch (kind) {
  case Kind::buffer:
    glDeleteBuffers(1, &name);
    break;
  case Kind::texture:
    glDeleteTextures(1, &name);
    break;
  case Kind::vertex_array:
    glDeleteVertexArrays(1, &name);
    break;
  case Kind::framebuffer:
    glDeleteFramebuffers(1, &name);
    break;
  case Kind::program:
    glDeleteProgram(name);
    break;
  }
}

int integer(GLenum name) {
  GLint value = 0;
  glGetIntegerv(name, &value);
  return value;
}

void enable(GLenum capability, bool on) {
  if (on)
    glEnable(capability);
  else
    glDisable(capability);
}

void check(const char* activity) {
  const GLenum error = glGetError();
  if (error == GL_OUT_OF_MEMORY)
    throw Error(ErrorKind::device, fmt::format("OpenGL ran out of memory while {}", activity));
  if (error != GL_NO_ERROR)
    throw Error(ErrorKind::device, fmt::format("OpenGL error {:#06x} while {}", error, activity));
}

Texture::Texture(GLenum target) : target_(target) {
  bind();
}

Texture::Texture(glm::ivec2 size, GLenum format, GLenum layout, GLenum type, const void* data)
    : Texture(GL_TEXTURE_2D) {
  check_size(size);
  glTexImage2D(target_, 0, static_cast<GLint>(format), size.x, size.y, 0, layout, type, data);
  set(GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  set(GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  set(GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
}

void Texture::bind(int unit) const {
  glActiveTexture(GL_TEXTURE0 + unit);
  glBindTexture(target_, name_);
}

void Texture::set(GLenum parameter, GLint value) const {
  bind();
  glTexParameteri(target_, parameter, value);
}

void Texture::make_mipmaps() const {
  set(GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
  glGenerateMipmap(target_);
}

void BufferTexture::upload(std::span<const glm::vec4> texels) {
  upload(std::as_bytes(texels), texels.size(), GL_RGBA32F);
}

void BufferTexture::upload(std::span<const glm::vec2> texels) {
  upload(std::as_bytes(texels), texels.size(), GL_RG32F);
}

void BufferTexture::upload(std::span<const std::byte> bytes, std::size_t count, GLenum format) {
  const int limit = integer(GL_MAX_TEXTURE_BUFFER_SIZE);
  if (std::cmp_greater(count, limit))
    throw Error(ErrorKind::limit, fmt::format("a primitive's targets or skin need {} texels, over "
                                              "this OpenGL's limit of {}; split the mesh",
                                              count, limit));
  glBindBuffer(GL_TEXTURE_BUFFER, buffer_);
  glBufferData(GL_TEXTURE_BUFFER, std::ssize(bytes), bytes.data(), GL_DYNAMIC_DRAW);
  texture_.bind();
  glTexBuffer(GL_TEXTURE_BUFFER, format, buffer_);
}

RenderTarget::RenderTarget(glm::ivec2 size, std::initializer_list<GLenum> formats, bool with_depth,
                           int samples)
    : size_(size) {
  check_size(size);
  bind();
  std::vector<GLenum> attachments;
  for (const GLenum format : formats) {
    attachments.push_back(GL_COLOR_ATTACHMENT0 + static_cast<GLenum>(attachments.size()));
    colors_.push_back(attach(attachments.back(), size, format, samples));
  }
  if (with_depth)
    depth_ = attach(GL_DEPTH_ATTACHMENT, size, GL_DEPTH_COMPONENT24, samples);
  glDrawBuffers(static_cast<GLsizei>(attachments.size()), attachments.data());
  glReadBuffer(attachments.empty() ? GL_NONE : attachments.back());
  if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
    throw Error(ErrorKind::device,
                fmt::format("OpenGL cannot draw at {}x{}; try a smaller size", size.x, size.y));
}

void RenderTarget::bind() const {
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
  glViewport(0, 0, size_.x, size_.y);
}

void RenderTarget::clear(glm::vec4 color) const {
  bind();
  for (int index = 0; index < std::ssize(colors_); ++index)
    glClearBufferfv(GL_COLOR, index, &color.x);
  constexpr float far_depth = 1.0F;
  glDepthMask(GL_TRUE);
  if (depth_)
    glClearBufferfv(GL_DEPTH, 0, &far_depth);
}

void draw_without_attributes(int count, int first) {
  const VertexArray empty;
  glBindVertexArray(empty);
  glDrawArrays(GL_TRIANGLES, first, count);
}

} // namespace gloam::gl
