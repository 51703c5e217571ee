#pragma once

#include "morpher.hpp"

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

} // namespace gloam::render
