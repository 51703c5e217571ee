#pragma once

#include <gloam/character.hpp>

#include <string_view>

namespace gloam {

/// As find_target, but gives nothing in place of an error.
[[nodiscard]] std::optional<std::size_t> target_named(const Character& character,
                                                      std::string_view name);

/// The name of each node. Where neither a node nor its mesh has one, as gltfpack leaves them, it
/// is the name of the node's parent.
[[nodiscard]] std::vector<std::string_view> node_names(const Character& character);

/// "'a', 'b' and 3 more", for a message. Repeats are left out.
[[nodiscard]] std::string quoted_list(const std::vector<std::string>& names);

} // namespace gloam
