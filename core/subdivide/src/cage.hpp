#pragma once

#include "weld.hpp"

#include <opensubdiv/bfr/surface.h>

#include <span>

namespace gloam::subdivision {

/// The limit surface over one face.
using Patch = OpenSubdiv::Bfr::Surface<float>;

/// A corner of a face, and the half-edge from it to the next corner.
struct Corner {
  std::uint32_t wedge = 0;
  std::uint32_t point = 0;
  std::uint32_t edge = 0;       ///< Shared by the faces that have the same two points.
  std::uint32_t wedge_edge = 0; ///< Shared by those that have its two wedges, so not across a seam.
  bool ascends = false;         ///< Whether the side runs from the lower point to the higher.
};

struct Face {
  std::uint32_t primitive = 0;
  std::uint32_t first_corner = 0;
  std::uint32_t size = 0;
};

/// A mesh as a control mesh. Its primitives are welded, so that they join without a crack.
struct Cage {
  Welding welding;
  std::vector<Face> faces; ///< By ascending primitive.
  std::vector<Corner> corners;
  std::size_t edge_count = 0;
  std::size_t wedge_edge_count = 0;
  std::vector<Patch> vertex_patches; ///< For each face, over points.
  std::vector<Patch>
      face_varying_patches; ///< For each face, over wedges; empty without UVs or colours.

  [[nodiscard]] std::span<const Corner> corners_of(std::size_t face) const {
    return std::span(corners).subspan(faces[face].first_corner, faces[face].size);
  }
};

[[nodiscard]] Cage make_cage(const Mesh& mesh);

/// How many faces meet at each point.
[[nodiscard]] std::vector<std::uint32_t> valences_of(const Cage& cage);

} // namespace gloam::subdivision
