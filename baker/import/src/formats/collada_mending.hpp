#pragma once

#include "formats/collada_file.hpp"

namespace gloam::importing {

/// Edits what assimp would misread, and warns of what will be lost.
void mend_collada(const ColladaFile& file, Reading& reading);

} // namespace gloam::importing
