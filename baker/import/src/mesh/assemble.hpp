#pragma once

#include "context.hpp"
#include "source.hpp"

namespace gloam::importing {

/// Turns points and polygons into the vertices and triangles that are baked and drawn.
[[nodiscard]] Character assemble(Source source, double crease_angle, Context& context);

} // namespace gloam::importing
