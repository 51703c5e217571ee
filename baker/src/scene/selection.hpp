#pragma once

#include <gloam/error.hpp>
#include <gloam/settings.hpp>

namespace gloam {

[[nodiscard]] bool is_selected(const Globs& globs, const Character& character,
                               const Surface& surface);

/// The pose that is traced first, and that all others are differences from.
[[nodiscard]] Pose base_pose(const Character& character, const BakeSettings& settings);

/// The targets that get a pass: those that the settings name and the base pose does not hold.
[[nodiscard]] std::vector<std::size_t> chosen_targets(const Character& character,
                                                      const BakeSettings& settings);

/// Throws if a character or a setting is invalid; warns of patterns that match nothing, and of held
/// targets.
void check_input(const Character& character, const BakeSettings& settings,
                 const WarningCallback& warn);

} // namespace gloam
