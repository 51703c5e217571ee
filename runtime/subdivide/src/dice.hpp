#pragma once

#include "cage.hpp"

namespace gloam::subdivision {

constexpr std::uint32_t no_face = ~std::uint32_t{0};

/// A place on the limit surface, in the coordinates of a face's patch.
struct Site {
  std::uint32_t face = no_face;
  glm::vec2 at{0.0F};
};

/// Into how many parts to cut the cage.
struct Rates {
  std::vector<int> edges;
  /// Along u and v for a Catmull-Clark quad; x alone for any other face. 0 leaves the face out.
  std::vector<glm::ivec2> faces;
};

/// A primitive, cut up.
struct DicedPrimitive {
  /// For each vertex. The first are the primitive's own, with no face if no facet uses them.
  std::vector<Site> sites;
  std::vector<std::uint32_t> spots; ///< For each vertex, into Dicing::spots.
  std::vector<glm::ivec4> facets;   ///< Counter-clockwise; w is negative in a triangle.
  std::vector<std::uint32_t> faces; ///< The face that each facet is part of.
};

struct Dicing {
  /// Each place once, the cage's points first. The vertices on both sides of a seam take their
  /// position from one spot, so that not even rounding opens a crack.
  std::vector<Site> spots;
  std::vector<DicedPrimitive> primitives;
};

[[nodiscard]] Rates uniform_rates(const Cage& cage, int rate);

[[nodiscard]] Dicing dice(const Cage& cage, const Rates& rates);

[[nodiscard]] inline bool is_quad(const Patch& patch) {
  return patch.GetParameterization().GetType() == OpenSubdiv::Bfr::Parameterization::QUAD;
}

} // namespace gloam::subdivision
