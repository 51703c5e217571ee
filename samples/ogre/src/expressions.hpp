#pragma once

#include "clay.hpp"

#include <string>

namespace gloam::ogre {

/// What a mesh is to the expressions.
enum class Tissue {
  skin,   ///< Takes every expression, as do the eyebrows on it.
  bone,   ///< Goes only with the jaw.
  tongue, ///< Goes with the jaw, and sticks out.
};

struct Expression {
  std::string name;
  /// How far a vertex moves at weight 1.
  std::function<Point(const Vertex&, Tissue)> move;
};

[[nodiscard]] std::vector<Expression> make_expressions();

} // namespace gloam::ogre
