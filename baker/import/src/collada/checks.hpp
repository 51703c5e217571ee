#pragma once

#include "collada/file.hpp"

namespace gloam::importing {

/// Throws unless assimp can trust the file's counts and indices, and no reference leads in a loop.
void check_collada(const ColladaFile& file);

} // namespace gloam::importing
