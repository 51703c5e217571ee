#pragma once

#include <internal/surface_visibility.hpp>

#include <gloam/error.hpp>
#include <gloam/settings.hpp>

namespace gloam {

/// For each of surfaces_of(character), when it counts as drawn: always, if the settings say that
/// it blocks.
[[nodiscard]] std::vector<SurfaceVisibility> traced_visibility(const Character& character,
                                                               const BakeSettings& settings);

/// The pose that is traced first. Deltas are relative to it.
[[nodiscard]] Pose base_pose(const Character& character, const BakeSettings& settings);

/// The targets to bake: those selected by the settings whose weight in the base pose is 0.
[[nodiscard]] std::vector<std::size_t> chosen_targets(const Character& character,
                                                      const BakeSettings& settings);

/// Throws if a character or a setting is invalid. Warns of patterns that match nothing, and of
/// targets that are active in the base pose.
void check_input(const Character& character, const BakeSettings& settings,
                 const WarningCallback& warn);

} // namespace gloam
