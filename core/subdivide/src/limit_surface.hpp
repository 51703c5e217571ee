#pragma once

#include "height_map.hpp"
#include "stencils.hpp"

#include <gloam/tessellator.hpp>

#include <map>

namespace gloam::subdivision {

/// The material properties that affect tessellation.
struct MaterialInfo {
  bool double_sided = false;
  const HeightMap* heights = nullptr;
};

/// The pose-independent data of a mesh's limit surface.
struct LimitSurface {
  const Mesh* mesh = nullptr;
  Cage cage{};
  /// Where flatness is measured: at each point, then the middle of each edge, then of each face.
  Stencils samples{};
  /// The parametric direction of each boundary edge, by the index of its sample.
  std::map<std::size_t, glm::vec2> borders{};
  std::vector<MaterialInfo> materials{};                 ///< For each primitive.
  std::vector<DisplacementBounds> displacement_bounds{}; ///< For each face.
  /// For each face, the e for which curvature grows as distance^-e near a high-valence corner.
  std::vector<float> curvature_exponents{};
  std::vector<glm::vec2> uvs{};    ///< For each vertex of the mesh.
  std::vector<glm::vec4> colors{}; ///< Likewise.

  [[nodiscard]] std::size_t edge_sample(std::size_t edge) const {
    return cage.welding.positions.size() + edge;
  }
  [[nodiscard]] std::size_t face_sample(std::size_t face) const {
    return edge_sample(cage.edge_count) + face;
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

[[nodiscard]] LimitSurface make_limit_surface(const Character& character, const Mesh& mesh,
                                              const HeightMaps& heights);

} // namespace gloam::subdivision
