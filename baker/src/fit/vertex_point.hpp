#pragma once

#include "scene/stage.hpp"
#include "scene/weld.hpp"

namespace gloam {

/// Where the rays of a receiving vertex start, with the vertex as `stage` has it.
[[nodiscard]] Point point_at_vertex(const Stage& stage, const Weld& weld, std::uint32_t vertex);

} // namespace gloam
