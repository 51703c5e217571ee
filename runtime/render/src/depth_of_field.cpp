#include "depth_of_field.hpp"

#include <algorithm>
#include <cmath>

namespace gloam::render {
namespace {

/// As in shaders/lens.glsl.
float layer_of(float radius) {
  return std::copysign(std::log2(1.0F + std::abs(radius) / 0.75F) / std::log2(3.0F), radius);
}

} // namespace

DepthOfField::DepthOfField(glm::ivec2 size)
    : layer_(size, {GL_RGBA16F, GL_RGBA32F}), result_(size, {GL_RGBA16F}) {}

const gl::Texture& DepthOfField::blur(const HdrFrame& frame, const ThinLens& lens) {
  // Rays from a point at distance z through the aperture's rim cross the plane in focus in a circle
  // of diameter aperture x (z - focus) / z. So the radius in pixels is bias + scale / z.
  const float bias = std::min(0.5F * lens.aperture * lens.pixels_per_slope / lens.focus, 1e6F);
  const float scale = -bias * lens.focus;
  const float max_radius = 0.1F * static_cast<float>(size().y);
  const float nearest = std::clamp(bias + scale / lens.nearest, -max_radius, 0.0F);
  const auto first =
      static_cast<int>(lens.layered ? std::ceil(layer_of(std::min(bias, max_radius))) : 0);
  const auto last = static_cast<int>(lens.layered ? std::floor(layer_of(nearest)) : 0);

  const auto run = [&](const ShaderProgram& program, int layer) {
    program.use();
    program.set("circle", glm::vec3(scale, bias, max_radius));
    program.set("layer", static_cast<float>(layer));
    program.set("layered", lens.layered ? 1.0F : 0.0F);
    program.set("light", frame.light());
    program.set("distances", frame.distance());
    program.set("layer_light", layer_.color(0));
    program.set("layer_weights", layer_.color(1));
    gl::draw_without_attributes();
  };
  result_.clear();
  for (int layer = first; layer >= last; --layer) {
    layer_.bind();
    run(split_program_, layer);
    layer_.color(0).make_mipmaps();
    layer_.color(1).make_mipmaps();
    result_.bind();
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC1_ALPHA);
    run(blur_program_, layer);
    glBlendFunc(GL_ONE, GL_ZERO); // Dual-source factors forbid two draw buffers, even when off.
    glDisable(GL_BLEND);
  }
  return result_.color();
}

} // namespace gloam::render
