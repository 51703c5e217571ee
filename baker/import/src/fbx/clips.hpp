#pragma once

#include "fbx/deformers.hpp"

namespace gloam::importing::fbx {

/// Samples a stack into linear keys, from 0 seconds. `blend_channels` is for each mesh.
[[nodiscard]] Clip sample_clip(const AnimationStack& stack, std::span<const Model> models,
                               std::span<const std::vector<BlendChannel>> blend_channels,
                               const Character& scene, Context& context);

} // namespace gloam::importing::fbx
