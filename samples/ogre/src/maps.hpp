#pragma once

#include "paint.hpp"

namespace gloam::ogre {

/// Rasterises the textures into the atlas, and assigns them to the materials. `smooth` is the
/// subdivided ogre, with paint masks as vertex colours. There is a painter for each mesh.
void add_maps(const Character& smooth, const std::vector<Painter>& painters, Character& ogre);

} // namespace gloam::ogre
