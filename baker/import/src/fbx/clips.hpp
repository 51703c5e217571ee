#pragma once

#include "fbx/deformers.hpp"

namespace gloam::importing::fbx {

/// Samples each take that moves anything into a clip of linear keys, which starts at 0 seconds.
/// `blend_channels` is for each mesh.
void add_clips(std::span<const AnimationStack> stacks, std::span<const Model> models,
               std::span<const std::vector<BlendChannel>> blend_channels, Character& scene);

} // namespace gloam::importing::fbx
