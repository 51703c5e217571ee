#pragma once

#include "hdr_frame.hpp"

namespace gloam::render {

/// A thin lens. All lengths are in scene units.
struct ThinLens {
  float aperture = 0.0F; ///< Diameter.
  float focus = 1.0F;
  float nearest = 0.0F;          ///< No surface is nearer than this.
  float pixels_per_slope = 1.0F; ///< Picture height / (2 tan(field of view / 2)).
  bool layered = true;
};

/// Depth of field, as a post-process on a resolved frame.
///
/// The image is split into layers by circle of confusion. Each is mip-mapped and blurred
/// separately, and they are composited from far to near. So a sharp face does not bleed into the
/// background, and a blurred hand spreads over the face.
class DepthOfField {
public:
  explicit DepthOfField(glm::ivec2 size);

  [[nodiscard]] glm::ivec2 size() const { return result_.size(); }
  [[nodiscard]] const gl::Texture& blur(const HdrFrame& frame, const ThinLens& lens);

private:
  gl::RenderTarget layer_;
  gl::RenderTarget result_;
  ShaderProgram split_program_ = ShaderProgram::screen_pass("gloam/lens_split.frag");
  ShaderProgram blur_program_ = ShaderProgram::screen_pass("gloam/lens_blur.frag");
};

} // namespace gloam::render
