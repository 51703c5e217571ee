#include "hdr_frame.hpp"

#include <render/grading.hpp>

#include <glm/common.hpp>

#include <algorithm>
#include <cmath>

namespace gloam::render {

HdrFrame::HdrFrame(int samples)
    : samples_(std::clamp(samples, 1,
                          std::min(gl::integer(GL_MAX_COLOR_TEXTURE_SAMPLES),
                                   gl::integer(GL_MAX_DEPTH_TEXTURE_SAMPLES)))) {}

void HdrFrame::begin(glm::ivec2 size) {
  if (!resolved_ || resolved_->size() != size) {
    resolved_.reset();
    multisampled_ = gl::RenderTarget(size, {GL_RGBA16F}, true, samples_);
    resolved_ = gl::RenderTarget(size, {GL_RGBA16F, GL_RGBA16F, GL_R32F});
  }
  multisampled_->clear();
  gl::enable(GL_MULTISAMPLE, samples_ > 1);
}

void HdrFrame::resolve(const Look& look, double near_plane) {
  resolved_->bind();
  resolve_program_.use();
  resolve_program_.set("light_samples", multisampled_->color());
  resolve_program_.set("depth_samples", multisampled_->depth());
  resolve_program_.set("sample_count", static_cast<float>(samples_));
  resolve_program_.set("near_plane", static_cast<float>(near_plane));
  resolve_program_.set("compression",
                       look.view == View::shaded ? look.tone_map * std::exp2(look.exposure) : 0.0F);
  gl::draw_without_attributes();
  if (look.view == View::shaded)
    resolved_->color(1).make_mipmaps();
}

std::optional<float> HdrFrame::distance_at(glm::vec2 point) const {
  if (!resolved_)
    return std::nullopt;
  const glm::vec2 size = resolved_->size();
  const glm::ivec2 pixel =
      glm::clamp(glm::vec2(point.x, 1.0F - point.y) * size, glm::vec2(0.0F), size - 1.0F);
  float distance = 0.0F;
  resolved_->bind();
  glReadPixels(pixel.x, pixel.y, 1, 1, GL_RED, GL_FLOAT, &distance);
  return distance > 0.0F ? std::optional(distance) : std::nullopt;
}

void HdrFrame::composite(const gl::Texture& picture, const Look& look) const {
  const ShaderProgram& program = look.view == View::shaded ? tone_map_program_ : copy_program_;
  program.use();
  program.set(look);
  program.set("picture", picture);
  program.set("haze", resolved_->color(1));
  program.set("grading", grading_matrix(look));
  glEnable(GL_BLEND);
  glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
  gl::draw_without_attributes();
}

} // namespace gloam::render
