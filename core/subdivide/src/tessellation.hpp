#pragma once

#include "cage.hpp"

namespace gloam::subdivision {

constexpr std::uint32_t no_face = ~std::uint32_t{0};

/// A point of the limit surface, in the parametric coordinates of a face's patch.
struct PatchCoord {
  std::uint32_t face = no_face;
  glm::vec2 at{0.0F};
};

/// Tessellation rates: the number of segments along each edge and across each face.
struct Rates {
  std::vector<int> edges;
  /// Along u and v for a Catmull-Clark quad; x alone for any other face. 0 leaves the face out.
  std::vector<glm::ivec2> faces;
};

/// The topology of one tessellated primitive.
struct TessellatedPrimitive {
  /// For each vertex. The first are the primitive's own, with no face if no facet uses them.
  std::vector<PatchCoord> coords;
  std::vector<std::uint32_t> limit_points; ///< For each vertex, into Tessellation::limit_points.
  std::vector<glm::ivec4> facets;          ///< Counter-clockwise; w is negative in a triangle.
  std::vector<std::uint32_t> faces;        ///< The face that each facet is part of.
};

struct Tessellation {
  /// Each distinct point once, the cage's points first. Vertices on both sides of a seam share one
  /// limit point, so that rounding cannot open a crack.
  std::vector<PatchCoord> limit_points;
  std::vector<TessellatedPrimitive> primitives;
};

[[nodiscard]] Rates uniform_rates(const Cage& cage, int rate);

[[nodiscard]] Tessellation tessellate_cage(const Cage& cage, const Rates& rates);

[[nodiscard]] inline bool is_quad(const Patch& patch) {
  return patch.GetParameterization().GetType() == OpenSubdiv::Bfr::Parameterization::QUAD;
}

} // namespace gloam::subdivision
