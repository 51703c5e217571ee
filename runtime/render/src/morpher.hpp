#pragma once

#include "shader_program.hpp"

#include <gloam/occlusion.hpp>

namespace gloam::render {

/// Sums one surface's weighted targets on the GPU, into two textures with a texel for each vertex.
///
/// Vertices are grouped 64 to an 8 x 8 tile, and a target keeps only the tiles that it touches.
/// Each active target is one draw of its tiles with additive blending. So there is no limit on
/// active targets, and an idle target or an untouched tile costs nothing.
class Morpher {
public:
  /// Nothing, if no target moves or shades the surface. `occlusion` may be null.
  [[nodiscard]] static std::optional<Morpher> make(const Mesh& mesh, const Primitive& primitive,
                                                   const SurfaceOcclusion* occlusion);

  /// `weights` has one for each of Character::targets. `program` is morph.vert with morph.frag.
  void blend(const std::vector<float>& weights, const ShaderProgram& program);

  /// Hands the sums to a generated vertex shader.
  void bind(const ShaderProgram& program) const;

private:
  struct Run {
    std::size_t target = 0;
    int first_tile = 0;
    int tile_count = 0;
  };

  Morpher(std::vector<Run> runs, std::span<const glm::vec4> texels, std::size_t vertex_count);

  std::vector<Run> runs_;
  gl::Table deltas_;
  gl::Target sums_;
  std::vector<float> blended_weights_;
};

} // namespace gloam::render
