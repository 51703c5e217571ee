#pragma once

#include <gloam/error.hpp>
#include <gloam/settings.hpp>

namespace gloam {

/// Warns of what the file's clips and expressions show, and a bake with these settings misses.
void warn_of_unfollowed_poses(const Character& character, const BakeSettings& settings,
                              const WarningCallback& warn);

} // namespace gloam
