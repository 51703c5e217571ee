#pragma once

#include <gloam/error.hpp>
#include <gloam/settings.hpp>

namespace gloam {

/// The clips that the settings' motions name, or the character's own if there are no motions.
[[nodiscard]] std::vector<Clip>
motion_clips(const Character& character, const BakeSettings& settings, const WarningCallback& warn);

} // namespace gloam
