#pragma once

#include "scene/posed_scene.hpp"
#include "scene/weld.hpp"

namespace gloam {

/// Where the rays of a receiving vertex start, with the vertex as `scene` has it.
[[nodiscard]] Point point_at_vertex(const PosedScene& scene, const Weld& weld,
                                    std::uint32_t vertex);

} // namespace gloam
