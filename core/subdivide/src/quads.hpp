#pragma once

#include "polygons.hpp"

namespace gloam::subdivision {

/// The quads that `triangles` were split from, with any leftover triangles. Returns `triangles`
/// unchanged unless they look like a quad mesh.
[[nodiscard]] std::vector<Polygon> recover_quads(const std::vector<Polygon>& triangles,
                                                 const Welding& welding);

} // namespace gloam::subdivision
