#pragma once

#include <gloam/character.hpp>

namespace gloam {

/// The character with each mesh replaced by its limit surface, every edge cut into 2^levels parts
/// (`levels` is 1 to 6). Targets, weights, UVs and colours follow; normals, their deltas and
/// tangents are those of the surface.
///
/// A mesh of polygons uses Catmull-Clark's scheme, as does a triangle mesh whose quads can be
/// recovered; any other uses Loop's. Each primitive begins with the limit points of its original
/// vertices, in their order.
[[nodiscard]] Character refine(const Character& character, int levels);

} // namespace gloam
