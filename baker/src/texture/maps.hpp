#pragma once

#include <gloam/bake.hpp>

namespace gloam {

/// Calls `bake_vertices`, and adds an occlusion map for each material if the settings ask for them.
[[nodiscard]] Occlusion
bake_with_maps(const Character& character, const BakeSettings& settings, const BakeContext& context,
               const std::function<Occlusion(const BakeContext&)>& bake_vertices);

} // namespace gloam
