#pragma once

#include "fbx/geometry.hpp"
#include "materials/materials.hpp"

namespace gloam::importing::fbx {

/// Registers the image files that the FBX file holds.
void embed_images(const Record& root, bool is_text, ImageTable& images);

/// `geometry` is one that uses the material, and names the UV sets.
[[nodiscard]] SourceMaterial read_material(const Objects& objects, const Record& material,
                                           const Geometry& geometry, Context& context);

} // namespace gloam::importing::fbx
