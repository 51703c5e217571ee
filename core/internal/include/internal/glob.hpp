#pragma once

#include <gloam/character.hpp>

#include <span>
#include <string_view>

namespace gloam {

/// `*` stands for any text and `?` for one character.
[[nodiscard]] bool glob_matches(std::string_view glob, std::string_view name);

/// For each of surfaces_of(character), whether a glob matches the name of its node (as node_names
/// gives it), mesh or material. The prefix "node:", "mesh:" or "material:" asks for one of those.
[[nodiscard]] std::vector<bool> select_surfaces(std::span<const std::string> globs,
                                                const Character& character);

} // namespace gloam
