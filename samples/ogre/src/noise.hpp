#pragma once

#include "space.hpp"

namespace gloam::ogre {

/// Smooth value noise from -1 to 1, with features about 1 apart.
[[nodiscard]] double noise(const Point& place);

/// Scattered balls, one in each unit cube at most: 1 at a ball's centre and 0 outside it.
/// `share` of the cubes have one.
[[nodiscard]] double speckle(const Point& place, double share);

} // namespace gloam::ogre
