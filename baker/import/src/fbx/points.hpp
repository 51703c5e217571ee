#pragma once

#include "fbx/deformers.hpp"

namespace gloam::importing::fbx {

/// Replaces assimp's points, one for each corner, with the file's own, to which shapes and skins
/// refer. Returns the geometry of each mesh.
[[nodiscard]] std::vector<Geometry> restore_points(const Objects& objects,
                                                   std::span<const Model> models, Source& source);

} // namespace gloam::importing::fbx
