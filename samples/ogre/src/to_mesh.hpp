#pragma once

#include "atlas.hpp"
#include "expressions.hpp"

namespace gloam::ogre {

/// Converts a QuadMesh to a Mesh, whose targets are the expressions that move it. Its vertex
/// colours hold the paint masks.
[[nodiscard]] Mesh to_mesh(const QuadMesh& shape, PartKind kind, const Atlas& atlas,
                           const std::vector<Expression>& expressions);

} // namespace gloam::ogre
