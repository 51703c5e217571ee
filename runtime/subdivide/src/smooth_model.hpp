#pragma once

#include "height_map.hpp"
#include "stencils.hpp"

#include <gloam/tessellator.hpp>

#include <map>

namespace gloam::subdivision {

/// What a primitive's material means to the tessellator.
struct Finish {
  bool double_sided = false;
  const HeightMap* heights = nullptr;
};

/// All that is known of a mesh's limit surface before it is posed.
struct SmoothModel {
  const Mesh* mesh = nullptr;
  Cage cage{};
  /// Where flatness is measured: at each point, then the middle of each edge, then of each face.
  Stencils probes{};
  /// By probe, which way each edge that has one face runs in that face's coordinates.
  std::map<std::size_t, glm::vec2> borders{};
  std::vector<Finish> finishes{}; ///< For each primitive.
  std::vector<Relief> reliefs{};  ///< For each face.
  /// For each face: curvature grows as distance^-peak toward a corner where too many edges meet.
  std::vector<float> peaks{};
  std::vector<glm::vec2> uvs{};    ///< For each vertex of the mesh.
  std::vector<glm::vec4> colors{}; ///< Likewise.

  [[nodiscard]] std::size_t edge_probe(std::size_t edge) const {
    return cage.welding.positions.size() + edge;
  }
  [[nodiscard]] std::size_t face_probe(std::size_t face) const {
    return edge_probe(cage.edge_count) + face;
  }
};

/// A cage in the world.
struct PosedCage {
  std::vector<glm::vec4> points; ///< Occlusion in w.
  bool is_mirrored = false;      ///< Its faces run clockwise.
};

/// By material.
using HeightMaps = std::map<std::size_t, HeightMap>;

[[nodiscard]] HeightMaps read_height_maps(const Character& character,
                                          const TessellatorOptions& options);

[[nodiscard]] SmoothModel make_smooth_model(const Character& character, const Mesh& mesh,
                                            const HeightMaps& heights);

} // namespace gloam::subdivision
