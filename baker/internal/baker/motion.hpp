#pragma once

#include <gloam/error.hpp>
#include <gloam/settings.hpp>

namespace gloam {

/// The clips of another file, with channels that drive the nodes of `character`. Joints are matched
/// by name, whatever their prefix and case, and lengths are scaled to the character's. A clip whose
/// name says nothing, as Mixamo's do, takes the file's. Warns of what did not match, and throws if
/// nothing did.
[[nodiscard]] std::vector<Clip>
retarget_clips(const MotionSource& source, const Character& character, const WarningCallback& warn);

/// The clips that the settings' motions name, or the character's own if there are no motions.
[[nodiscard]] std::vector<Clip>
motion_clips(const Character& character, const BakeSettings& settings, const WarningCallback& warn);

} // namespace gloam
