#pragma once

#include "collada/file.hpp"

namespace gloam::importing {

/// Edits what assimp would misread, and warns of what will be lost.
void repair_collada(const ColladaFile& file, Context& context);

} // namespace gloam::importing
