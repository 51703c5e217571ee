#pragma once

#include "rays/posed_scene.hpp"
#include "scene/weld.hpp"

namespace gloam {

/// The ray origin and normal of a receiving vertex in the pose of `scene`.
[[nodiscard]] Point point_at_vertex(const PosedScene& scene, const Weld& weld,
                                    std::uint32_t vertex);

} // namespace gloam
