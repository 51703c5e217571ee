#pragma once

#include <gloam/character.hpp>
#include <gloam/error.hpp>

namespace gloam {

/// Warns of targets on different meshes whose names differ only by a prefix, as Daz and Maya export
/// one expression, and gives the aliases that would join them.
void warn_of_prefixed_targets(const Character& character, const WarningCallback& warn);

} // namespace gloam
