#pragma once

#include <gloam/character.hpp>

namespace gloam {

/// A copy of the character with normal deltas computed for each morph that lacks them, by rotating
/// each normal with its adjacent triangles. Returns nullopt if no morph needs them.
[[nodiscard]] std::optional<Character> with_morph_normals(const Character& character);

} // namespace gloam
