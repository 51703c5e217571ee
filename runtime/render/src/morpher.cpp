#include "morpher.hpp"

#include <algorithm>

namespace gloam::render {
namespace {

// As in shaders/tiles.glsl.
constexpr int tile_side = 8;
constexpr int tile_vertices = tile_side * tile_side;
constexpr int tiles_across = 64;

/// For each vertex vec4(position delta, 0), then vec4(normal delta, occlusion delta).
using Tile = std::array<glm::vec4, std::size_t{2} * tile_vertices>;
using Tiles = std::map<std::uint32_t, Tile>;

glm::vec4* texels_of(Tiles& tiles, std::uint32_t vertex) {
  return &tiles[vertex / tile_vertices][std::size_t{2} * (vertex % tile_vertices)];
}

void add_morph(const Morph& morph, Tiles& tiles) {
  for (std::size_t entry = 0; entry < morph.vertices.size(); ++entry) {
    glm::vec4* texels = texels_of(tiles, morph.vertices[entry]);
    texels[0] += glm::vec4(morph.positions[entry], 0.0F);
    if (!morph.normals.empty())
      texels[1] += glm::vec4(morph.normals[entry], 0.0F);
  }
}

void add_occlusion_deltas(const OcclusionDeltas& target, Tiles& tiles) {
  for (std::size_t entry = 0; entry < target.vertices.size(); ++entry)
    texels_of(tiles, target.vertices[entry])[1].w = target.deltas[entry].w;
}

glm::ivec2 size_of_sums(std::size_t vertex_count) {
  const auto tiles = static_cast<int>((vertex_count + tile_vertices - 1) / tile_vertices);
  return tile_side *
         glm::ivec2(std::min(tiles, tiles_across), (tiles + tiles_across - 1) / tiles_across);
}

} // namespace

std::optional<Morpher> Morpher::make(const Mesh& mesh, const Primitive& primitive,
                                     const SurfaceOcclusion* occlusion) {
  std::map<std::size_t, Tiles> targets;
  for (std::size_t slot = 0; slot < mesh.targets.size(); ++slot)
    add_morph(primitive.morphs[slot], targets[mesh.targets[slot]]);
  if (occlusion != nullptr)
    for (const OcclusionDeltas& target : occlusion->targets)
      add_occlusion_deltas(target, targets[target.target]);

  std::vector<Run> runs;
  std::vector<glm::vec4> texels;
  for (auto& [target, tiles] : targets) {
    runs.push_back({target, static_cast<int>(texels.size() / std::tuple_size_v<Tile>),
                    static_cast<int>(tiles.size())});
    for (auto& [place, tile] : tiles) {
      tile[0].w = static_cast<float>(place); // The spare w tells morph.vert where the tile goes.
      texels.insert(texels.end(), tile.begin(), tile.end());
    }
    tiles.clear();
  }
  if (texels.empty())
    return std::nullopt;
  return Morpher(std::move(runs), texels, primitive.positions.size());
}

Morpher::Morpher(std::vector<Run> runs, std::span<const glm::vec4> texels, std::size_t vertex_count)
    : runs_(std::move(runs)), sums_(size_of_sums(vertex_count), {GL_RGBA32F, GL_RGBA32F}) {
  deltas_.upload(texels);
}

void Morpher::blend(const std::vector<float>& weights, const ShaderProgram& program) {
  if (weights == blended_weights_)
    return;
  blended_weights_ = weights;
  sums_.clear();
  program.use();
  program.set("deltas", deltas_.texture());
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

void Morpher::bind(const ShaderProgram& program) const {
  program.set("gloam_position_deltas", sums_.color(0));
  program.set("gloam_normal_deltas", sums_.color(1));
}

} // namespace gloam::render
