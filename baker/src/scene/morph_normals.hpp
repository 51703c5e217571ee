#pragma once

#include <gloam/character.hpp>

namespace gloam {

/// A copy of the character in which each morph that has no normal deltas is given some: they turn
/// each normal as the triangles round it turn. Nothing, if no morph needs them.
[[nodiscard]] std::optional<Character> with_morph_normals(const Character& character);

} // namespace gloam
