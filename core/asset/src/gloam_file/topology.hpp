#pragma once

#include <gloam/character.hpp>

namespace gloam {

/// What an engine finds a surface by, as docs/gloam-file.md defines it. Neither the order of the
/// triangles nor their winding counts, since engines change both.
struct Topology {
  std::uint32_t checksum = 0;
  std::vector<std::uint32_t> used{}; ///< The vertices of the triangles; empty if that is all.
};

[[nodiscard]] inline Topology topology_of(const Primitive& primitive) {
  const auto is_proper = [](const glm::uvec3& one) {
    return one.x != one.y && one.y != one.z && one.z != one.x;
  };
  std::vector<std::uint32_t> corners(primitive.positions.size());
  for (const glm::uvec3& triangle : primitive.triangles)
    for (int corner = 0; corner < 3 && is_proper(triangle); ++corner)
      ++corners[triangle[corner]];
  Topology topology;
  for (std::uint32_t vertex = 0; vertex < corners.size(); ++vertex) {
    if (corners[vertex] == 0)
      continue;
    topology.used.push_back(vertex);
    const std::uint32_t hash = static_cast<std::uint32_t>(topology.used.size()) * 2654435761U;
    topology.checksum += corners[vertex] * (hash ^ hash >> 15U);
  }
  if (topology.used.size() == corners.size())
    topology.used.clear();
  return topology;
}

} // namespace gloam
