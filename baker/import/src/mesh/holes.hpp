#pragma once

#include <glm/vec3.hpp>

#include <cstdint>
#include <span>
#include <vector>

namespace gloam::importing {

/// Triangulates a polygon with holes. `corners` holds the outline and then each hole, and
/// `loop_sizes` their lengths, each 3 or more. The triangles index `corners`.
[[nodiscard]] std::vector<glm::uvec3>
triangulate_with_holes(std::span<const glm::vec3> corners,
                       std::span<const std::uint32_t> loop_sizes);

} // namespace gloam::importing
