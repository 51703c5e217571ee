#pragma once

#include <gloam/character.hpp>

namespace gloam::test {

using Polygons = std::vector<std::vector<std::uint32_t>>;

/// Each polygon with vertices of its own and a UV chart of its own, so that every edge is a seam.
[[nodiscard]] Primitive loose_polygons(const std::vector<glm::vec3>& points,
                                       const Polygons& polygons);

/// From -1 to 1.
[[nodiscard]] Primitive cube_cage();
[[nodiscard]] Primitive octahedron_cage();
/// Closed and lumpy: two polygons of `sides` corners, with quads and triangles between them.
[[nodiscard]] Primitive lumpy_drum(std::uint32_t sides, unsigned seed);
/// The unit square in z = 0 as one sheet of quads, with u = x and v = 1 - y.
[[nodiscard]] Primitive sheet_cage(std::uint32_t quads_across);

[[nodiscard]] Character character_of(std::vector<Primitive> primitives);

} // namespace gloam::test
