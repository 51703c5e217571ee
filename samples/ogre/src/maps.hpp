#pragma once

#include "paint.hpp"

namespace gloam::ogre {

/// Paints the atlas, and gives its maps to the ogre's materials. `smooth` is the ogre as he is
/// drawn, with pigment for vertex colours; there is a painter for each of his meshes.
void add_maps(const Character& smooth, const std::vector<Painter>& painters, Character& ogre);

} // namespace gloam::ogre
