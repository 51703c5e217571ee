#pragma once

#include "samples/surface_mesh.hpp"

namespace gloam {

/// Triangles that lie together and under the same influences, so that one small network serves
/// them.
struct TrianglePatch {
  std::vector<std::uint32_t> triangles{}; ///< Ascending.
  std::vector<std::uint32_t> vertices{};  ///< Their welded corners, ascending.
};

/// Divides the triangles that have a `wanted` corner into patches of about `size` vertices.
[[nodiscard]] std::vector<TrianglePatch> find_triangle_patches(const SurfaceMesh& mesh,
                                                               const std::vector<bool>& wanted,
                                                               const VertexTable& influence,
                                                               std::size_t size);

} // namespace gloam
