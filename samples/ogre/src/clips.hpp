#pragma once

#include <gloam/character.hpp>

namespace gloam::ogre {

/// Adds `talk` and `fold` to the ogre, after the meshes.
void add_clips(Character& ogre);

} // namespace gloam::ogre
