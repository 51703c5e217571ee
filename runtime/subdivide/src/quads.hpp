#pragma once

#include "polygons.hpp"

namespace gloam::subdivision {

/// The quads that `triangles` were cut from, with the triangles left over. If it is not evident
/// that they were quads, the triangles as they are.
[[nodiscard]] std::vector<Polygon> recover_quads(const std::vector<Polygon>& triangles,
                                                 const Welding& welding);

} // namespace gloam::subdivision
