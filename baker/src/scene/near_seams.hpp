#pragma once

#include "scene/world.hpp"

#include <span>
#include <utility>

namespace gloam {

/// Pairs of vertices at which two rims meet smoothly, as a head's and a body's do at the neck,
/// though their positions and normals may be only nearly equal. Rims that lie one over the other,
/// or that meet at an angle, give none. `vertices` are those of the baked parts, ascending.
[[nodiscard]] std::vector<std::pair<std::uint32_t, std::uint32_t>>
find_near_seams(const World& world, std::span<const std::uint32_t> vertices);

} // namespace gloam
