#pragma once

#include "options.hpp"

namespace gloam::view {

/// The materials that match a comma-separated list of globs. Throws if one of them matches none.
[[nodiscard]] std::vector<std::size_t> find_materials(const Character& character,
                                                      std::string_view names);

/// `character` with --skin and --map applied, and a material called "default" where it had none.
[[nodiscard]] Character with_material_overrides(Character character, const Options& options);

} // namespace gloam::view
