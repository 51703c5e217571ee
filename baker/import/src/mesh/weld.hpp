#pragma once

#include "source.hpp"

namespace gloam::importing {

struct Welded {
  Primitive primitive{};               ///< Without morphs or influences.
  std::vector<std::uint32_t> points{}; ///< For each vertex.
};

/// Makes one vertex of the corners that share a point, and so every shape and skin weight, and
/// that agree in normal, UVs and colour. The first vertex of each point comes in the points' order;
/// the copies that seams need follow them all. The submesh must have unit normals.
[[nodiscard]] Welded weld(const Submesh& submesh, std::span<const glm::vec3> points);

} // namespace gloam::importing
