#pragma once

#include "fbx/models.hpp"

namespace gloam::importing::fbx {

/// Sets Node::hidden from the models' visibility, and Node::lower_levels from their LOD groups.
void apply_visibility(const Objects& objects, std::span<const Model> models, Character& scene);

} // namespace gloam::importing::fbx
