#pragma once

#include <gloam/character.hpp>

namespace gloam::ogre {

/// Adds `talk` and `fold` to the ogre, once he has his meshes.
void add_clips(Character& ogre);

} // namespace gloam::ogre
