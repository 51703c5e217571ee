#include <render/morph_accumulator.hpp>

#include <algorithm>

namespace gloam::render {
namespace {

glm::ivec2 size_of_sums(std::size_t vertex_count) {
  constexpr int tiles_across = 64; // As in shaders/tiles.glsl.
  const int last = static_cast<int>((vertex_count - 1) / MorphAccumulator::tile_vertices);
  return MorphAccumulator::tile_side *
         glm::ivec2(std::min(last + 1, tiles_across), last / tiles_across + 1);
}

} // namespace

MorphAccumulator::MorphAccumulator(const Deltas& deltas, std::size_t vertex_count)
    : sums_(size_of_sums(vertex_count), {GL_RGBA32F, GL_RGBA32F}) {
  std::vector<glm::vec4> texels;
  std::vector<glm::vec2> tile_indices;
  texels.reserve(deltas.tiles_.size() * 2 * tile_vertices);
  for (const auto& [key, tile] : deltas.tiles_) {
    const auto [target, tile_index] = key;
    if (runs_.empty() || runs_.back().target != target)
      runs_.push_back({target, static_cast<int>(tile_indices.size())});
    ++runs_.back().tile_count;
    tile_indices.emplace_back(tile_index, 0.0F);
    for (const Delta& delta : tile)
      texels.insert(texels.end(), delta.begin(), delta.end());
  }
  deltas_.upload(texels);
  tile_indices_.upload(tile_indices);
}

void MorphAccumulator::blend(const std::vector<float>& weights, const ShaderProgram& program) {
  if (weights == blended_weights_)
    return;
  blended_weights_ = weights;
  sums_.clear();
  program.use();
  program.set("deltas", deltas_.texture());
  program.set("tile_indices", tile_indices_.texture());
  program.set("size", glm::vec2(sums_.size()));
  glEnable(GL_BLEND);
  glBlendFunc(GL_ONE, GL_ONE);
  for (const Run& run : runs_) {
    if (weights[run.target] == 0.0F)
      continue;
    program.set("weight", weights[run.target]);
    gl::draw_without_attributes(6 * run.tile_count, 6 * run.first_tile);
  }
  glDisable(GL_BLEND);
}

} // namespace gloam::render
