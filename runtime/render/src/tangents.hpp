#pragma once

#include <gloam/character.hpp>

namespace gloam::render {

/// Unit tangents along the u of `map`. w is the sign that makes cross(normal, tangent) point up the
/// map. Without usable UVs, any direction perpendicular to the normal.
[[nodiscard]] std::vector<glm::vec4> generate_tangents(const Primitive& primitive,
                                                       const Texture& map);

} // namespace gloam::render
