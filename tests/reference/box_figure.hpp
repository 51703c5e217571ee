#pragma once

#include <gloam/character.hpp>

namespace gloam::shapes {

inline constexpr glm::vec3 right_hand_centre(-0.75F, 1.4F, 0);
inline constexpr glm::vec3 hand_half_size(0.05F, 0.01F, 0.05F);

/// A skinned figure of boxes in a T-pose, whose hands have `cells` x `cells` on each side. Its
/// first surface is its trunk.
[[nodiscard]] Character box_figure(int cells = 4);

} // namespace gloam::shapes
