#pragma once

#include "film.hpp"

namespace gloam::render {

/// A thin lens. All lengths are in scene units.
struct Optics {
  float aperture = 0.0F; ///< Diameter.
  float focus = 1.0F;
  float nearest = 0.0F;          ///< No surface is nearer than this.
  float pixels_per_slope = 1.0F; ///< Picture height / (2 tan(field of view / 2)).
  bool layered = true;
};

/// Depth of field, as a pass over a resolved film.
///
/// The picture is cut into layers by circle of confusion. Each is mip-mapped and blurred by
/// itself, and they are laid over each other from far to near: so a sharp face does not bleed into
/// the background, and a blurred hand spreads over the face.
class Lens {
public:
  explicit Lens(glm::ivec2 size);

  [[nodiscard]] glm::ivec2 size() const { return result_.size(); }
  [[nodiscard]] const gl::Texture& blur(const Film& film, const Optics& optics);

private:
  gl::Target layer_;
  gl::Target result_;
  ShaderProgram cut_program_ = ShaderProgram::screen_pass("gloam/lens_cut.frag");
  ShaderProgram blur_program_ = ShaderProgram::screen_pass("gloam/lens_blur.frag");
};

} // namespace gloam::render
