#pragma once

#include "atlas.hpp"
#include "expressions.hpp"

namespace gloam::ogre {

/// Turns clay into a mesh of quads, with those of the expressions that move it as its targets.
/// Its vertex colours hold the pigment, for the painter.
[[nodiscard]] Mesh cast_mesh(const Clay& clay, Tissue tissue, const Atlas& atlas,
                             const std::vector<Expression>& expressions);

} // namespace gloam::ogre
