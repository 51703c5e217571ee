#include "offscreen.hpp"

#include <gloam/error.hpp>

#include <epoxy/gl.h>

#include <algorithm>

namespace gloam::view {

Canvas::Canvas(glm::ivec2 size) : size_(size) {
  GLint most = 0;
  glGetIntegerv(GL_MAX_RENDERBUFFER_SIZE, &most);
  if (size.x > most || size.y > most)
    throw Error(ErrorKind::limit, "this OpenGL draws at most " + std::to_string(most) +
                                      " pixels a side; choose a smaller --size");
  glGenRenderbuffers(1, &color_);
  glBindRenderbuffer(GL_RENDERBUFFER, color_);
  glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, size.x, size.y);
  glGenFramebuffers(1, &framebuffer_);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, color_);
}

Canvas::~Canvas() {
  glDeleteFramebuffers(1, &framebuffer_);
  glDeleteRenderbuffers(1, &color_);
}

void Canvas::clear() const {
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer_);
  glViewport(0, 0, size_.x, size_.y);
  glClearColor(0.0F, 0.0F, 0.0F, 0.0F);
  glClear(GL_COLOR_BUFFER_BIT);
}

Pixels Canvas::read() const {
  const std::ptrdiff_t row = std::ptrdiff_t{4} * size_.x;
  Pixels pixels{size_.x, size_.y, std::vector<std::uint8_t>(row * size_.y)};
  std::uint8_t* const bytes = pixels.rgba.data();
  glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer_);
  glReadPixels(0, 0, size_.x, size_.y, GL_RGBA, GL_UNSIGNED_BYTE, bytes);
  for (int y = 0; y < size_.y / 2; ++y)
    std::swap_ranges(bytes + y * row, bytes + (y + 1) * row, bytes + (size_.y - 1 - y) * row);
  for (std::uint8_t* pixel = bytes; pixel != bytes + row * size_.y; pixel += 4)
    for (int channel = 0; channel < 3 && pixel[3] != 0 && pixel[3] != 255; ++channel)
      pixel[channel] = static_cast<std::uint8_t>(
          std::min((255 * pixel[channel] + pixel[3] / 2) / pixel[3], 255));
  return pixels;
}

} // namespace gloam::view
