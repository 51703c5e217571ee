#pragma once

#include <gloam/occlusion.hpp>

// Surfaces that a pose hides, and what that does to a bake. Each array of bools has one for each of
// surfaces_of(character).
namespace gloam {

/// A material that is less opaque is hidden.
inline constexpr float least_shown_opacity = 0.01F;

/// Those that the file hides in a pose. `opacities` has one for each material, or is empty.
[[nodiscard]] std::vector<bool> hidden_surfaces(const Character& character, const Pose& pose,
                                                std::span<const float> opacities = {});

/// Hides those that the patterns match. Throws if one matches nothing.
void hide_surfaces(const Character& character, std::span<const std::string> globs, Pose& pose);

/// For each of Corrections::parts, 1 if it is hidden and otherwise 0.
[[nodiscard]] std::vector<float> part_inputs(std::span<const RemovablePart> parts,
                                             const Pose& pose);

/// Those whose shadow on others stays when they are hidden: they blocked rays in every level of
/// detail, and are not removable.
[[nodiscard]] std::vector<bool> fixed_shadows(const Character& character,
                                              const Occlusion& occlusion);

/// A warning, if `hidden` has some of those.
[[nodiscard]] std::optional<std::string> fixed_shadow_warning(const Character& character,
                                                              const Occlusion& occlusion,
                                                              const std::vector<bool>& hidden);

} // namespace gloam
