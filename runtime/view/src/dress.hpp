#pragma once

#include "options.hpp"

namespace gloam::view {

/// The materials that a list of names picks out. Throws if one of the names matches none.
[[nodiscard]] std::vector<std::size_t> find_materials(const Character& character,
                                                      std::string_view names);

/// `character` with --skin and --map applied, and a material called "default" where it had none.
[[nodiscard]] Character dressed(Character character, const Options& options);

} // namespace gloam::view
