#pragma once

#include "samples/surface_points.hpp"

#include <baker/visible_error.hpp>

namespace gloam {

/// The nearest point of the baked surfaces in each pixel, row by row from the top. As in a
/// renderer, clear texels and the backs of single-sided materials are not drawn.
[[nodiscard]] std::vector<std::optional<SurfacePoint>> rasterise(const PosedScene& scene,
                                                                 const OrthographicView& view);

} // namespace gloam
