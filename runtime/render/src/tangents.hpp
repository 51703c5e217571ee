#pragma once

#include <gloam/character.hpp>

namespace gloam::render {

/// Unit tangents along the u of `map`, with the w that turns cross(normal, tangent) up the map.
/// Where the primitive has no usable UVs, any direction across the normal.
[[nodiscard]] std::vector<glm::vec4> generate_tangents(const Primitive& primitive,
                                                       const Texture& map);

} // namespace gloam::render
