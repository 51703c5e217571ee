#pragma once

#include <gloam/character.hpp>

#include <string_view>

namespace gloam {

/// `*` stands for any text and `?` for one character.
[[nodiscard]] bool glob_matches(std::string_view glob, std::string_view name);

/// Whether the glob matches the name of the surface's node, mesh or material, or only the one of
/// those that its prefix "node:", "mesh:" or "material:" asks for.
[[nodiscard]] bool glob_selects(std::string_view glob, const Character& character,
                                const Surface& surface);

} // namespace gloam
