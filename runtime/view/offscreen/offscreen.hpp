#pragma once

#include <gloam/material.hpp>

#include <glm/vec2.hpp>

namespace gloam::view {

/// An OpenGL 3.3 core context without a visible window, current while it lives. On Linux it
/// needs no display.
class HeadlessContext {
public:
  HeadlessContext();
  HeadlessContext(const HeadlessContext&) = delete;
  HeadlessContext(HeadlessContext&&) = delete;
  HeadlessContext& operator=(const HeadlessContext&) = delete;
  HeadlessContext& operator=(HeadlessContext&&) = delete;
  ~HeadlessContext();

private:
  void* display_ = nullptr;
};

/// An eight-bit RGBA framebuffer.
class Canvas {
public:
  explicit Canvas(glm::ivec2 size);
  Canvas(const Canvas&) = delete;
  Canvas(Canvas&&) = delete;
  Canvas& operator=(const Canvas&) = delete;
  Canvas& operator=(Canvas&&) = delete;
  ~Canvas();

  /// Binds it, with a viewport that covers it, and makes it transparent.
  void clear() const;

  /// Reads the pixels back, and converts them from premultiplied to straight alpha.
  [[nodiscard]] Pixels read() const;

  [[nodiscard]] glm::ivec2 size() const { return size_; }
  [[nodiscard]] unsigned framebuffer() const { return framebuffer_; }

private:
  glm::ivec2 size_;
  unsigned framebuffer_ = 0;
  unsigned color_ = 0;
};

} // namespace gloam::view
