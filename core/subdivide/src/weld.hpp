#pragma once

#include <gloam/character.hpp>

namespace gloam::subdivision {

/// Which vertices of a mesh are copies of each other. Vertices are numbered through the whole mesh.
struct Welding {
  std::vector<std::uint32_t> first_vertex; ///< Of each primitive, and then the total.
  /// For each vertex its point: the vertices that stay together in every pose share one.
  std::vector<std::uint32_t> points;
  /// For each vertex its wedge: the first of its primitive with the same point, UVs and colour.
  std::vector<std::uint32_t> wedges;
  std::vector<glm::vec3> positions; ///< Of each point, at rest.
};

[[nodiscard]] Welding weld(const Mesh& mesh);

} // namespace gloam::subdivision
