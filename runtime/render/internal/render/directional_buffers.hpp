#pragma once

#include <render/morph_accumulator.hpp>

#include <gloam/occlusion.hpp>

namespace gloam::render {

/// One surface's bent normals or harmonics on the GPU, as shaders/vertex.glsl reads them.
class DirectionalBuffers {
public:
  [[nodiscard]] static bool has_directions(const SurfaceOcclusion& occlusion);

  explicit DirectionalBuffers(const SurfaceOcclusion& occlusion);

  void blend(const std::vector<float>& weights, const ShaderProgram& program) {
    accumulator_.blend(weights, program);
  }
  void bind(const ShaderProgram& program) const;

private:
  bool has_harmonics_;
  gl::BufferTexture rest_;
  MorphAccumulator accumulator_;
};

} // namespace gloam::render
