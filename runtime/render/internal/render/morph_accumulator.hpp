#pragma once

#include <render/shader_program.hpp>

namespace gloam::render {

/// Sums weighted targets on the GPU, into two textures that each have a vec4 for every vertex.
///
/// Vertices are grouped 64 to an 8 x 8 tile, and a target keeps only the tiles that it touches.
/// Each active target is one draw of its tiles with additive blending. So there is no limit on
/// active targets, and an inactive target or an untouched tile costs nothing.
class MorphAccumulator {
public:
  static constexpr int tile_side = 8; ///< As in shaders/tiles.glsl.
  static constexpr int tile_vertices = tile_side * tile_side;

  using Delta = std::array<glm::vec4, 2>;

  /// The deltas of all targets. Entries that were never set are 0.
  class Deltas {
  public:
    [[nodiscard]] Delta& at(std::size_t target, std::uint32_t vertex) {
      return tiles_[{target, vertex / tile_vertices}][vertex % tile_vertices];
    }
    [[nodiscard]] bool empty() const { return tiles_.empty(); }

  private:
    friend MorphAccumulator;
    std::map<std::pair<std::size_t, std::uint32_t>, std::array<Delta, tile_vertices>> tiles_;
  };

  MorphAccumulator(const Deltas& deltas, std::size_t vertex_count);

  /// `weights` has one for each target. `program` is morph.vert with morph.frag.
  void blend(const std::vector<float>& weights, const ShaderProgram& program);

  [[nodiscard]] const gl::Texture& sum(std::size_t index) const { return sums_.color(index); }

private:
  struct Run {
    std::size_t target = 0;
    int first_tile = 0;
    int tile_count = 0;
  };

  std::vector<Run> runs_;
  gl::BufferTexture deltas_;
  gl::BufferTexture tile_indices_;
  gl::RenderTarget sums_;
  std::vector<float> blended_weights_;
};

} // namespace gloam::render
