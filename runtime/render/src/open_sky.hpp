#pragma once

#include "morpher.hpp"

#include <gloam/environment.hpp>
#include <gloam/occlusion.hpp>

namespace gloam::render {

/// One surface's bent normals or harmonics on the GPU, as shaders/vertex.glsl reads them.
class OpenSky {
public:
  [[nodiscard]] static bool is_in(const SurfaceOcclusion& occlusion);

  explicit OpenSky(const SurfaceOcclusion& occlusion);

  void blend(const std::vector<float>& weights, const ShaderProgram& program) {
    morpher_.blend(weights, program);
  }
  void bind(const ShaderProgram& program) const;

private:
  bool has_harmonics_;
  gl::Table rest_;
  Morpher morpher_;
};

/// A panorama's first three bands of harmonics. For each of red, green and blue, the symmetric M
/// for which the radiance from the unit vector d is (d, 1) . M (d, 1).
[[nodiscard]] std::array<glm::mat4, 3> three_bands_of(const Panorama& panorama);

} // namespace gloam::render
