#pragma once

#include "quad_mesh.hpp"

#include <string>

namespace gloam::ogre {

/// Which expressions deform a mesh.
enum class PartKind {
  skin,   ///< Takes every expression, as do the eyebrows on it.
  bone,   ///< Goes only with the jaw.
  tongue, ///< Goes with the jaw, and sticks out.
};

struct Expression {
  std::string name;
  /// How far a vertex moves at weight 1.
  std::function<Point(const Vertex&, PartKind)> move;
};

[[nodiscard]] std::vector<Expression> make_expressions();

} // namespace gloam::ogre
