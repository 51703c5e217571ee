#pragma once

#include <gloam/occlusion.hpp>

// A bake treats a removable part as one more morph target, a hiding target, whose weight 1 hides
// it.
namespace gloam {

/// The surfaces of one node that the same patterns of the settings match are one part.
[[nodiscard]] std::vector<RemovablePart> removable_parts(const Character& character,
                                                         const BakeSettings& settings);

/// Patterns for what the file itself shows and hides.
[[nodiscard]] Globs toggled_parts(const Character& character);

/// A copy whose removable parts are shown in every pose. Nothing, if it has none.
[[nodiscard]] std::optional<Character> with_parts_shown(const Character& character,
                                                        const BakeSettings& settings);

void add_hiding_targets(std::size_t count, Character& character);

/// The hiding targets are the last of Character::targets, one for each part, from this one on.
[[nodiscard]] std::size_t first_hiding_target(const Character& character);

} // namespace gloam
