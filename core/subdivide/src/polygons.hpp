#pragma once

#include "weld.hpp"

namespace gloam::subdivision {

/// Wedges, counter-clockwise.
using Polygon = std::vector<std::uint32_t>;

/// The faces of each primitive: its source polygons, or else its recovered quads, or else its
/// triangles. Faces with fewer than three points are left out.
[[nodiscard]] std::vector<std::vector<Polygon>> polygons_of(const Mesh& mesh,
                                                            const Welding& welding);

} // namespace gloam::subdivision
