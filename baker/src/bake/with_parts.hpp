#pragma once

#include <gloam/occlusion.hpp>

#include <functional>

namespace gloam {

/// Calls `bake_character` with a character that has a hiding target for each removable part, and
/// turns what it has for those targets into Corrections::parts.
[[nodiscard]] Occlusion
bake_with_parts(const Character& character, const BakeSettings& settings,
                const std::function<Occlusion(const Character&)>& bake_character);

} // namespace gloam
