#pragma once

#include "scene/world.hpp"

namespace gloam {

/// World::parts, with what blocks and what is baked at the settings' level of detail. Warns of what
/// does not block because it is not drawn.
[[nodiscard]] std::vector<Part> list_parts(const Character& character, const BakeSettings& settings,
                                           const WarningCallback& warn);

/// The parts' names, for a message: each node's, or else its mesh's, or else its number.
[[nodiscard]] std::string quoted_names(std::span<const Part> parts);

} // namespace gloam
