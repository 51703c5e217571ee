#pragma once

#include "source.hpp"

namespace gloam::importing {

/// The points and polygons of a whole model: all that a base and its targets have in common.
struct Topology {
  std::vector<glm::dvec3> points{};
  std::vector<std::uint32_t> polygon_sizes{};
  std::vector<std::uint32_t> corners{};
  /// Whether `points` are control points, and not copies made for seams or for each corner.
  bool has_control_points = false;
  std::vector<glm::dmat4> transforms{};    ///< From a mesh to the world, at rest.
  std::vector<std::size_t> transform_of{}; ///< For each point.
  std::vector<glm::dvec3> origins{}; ///< For each mesh: its points are floats relative to this.
  double metres_per_unit = 1.0;
};

[[nodiscard]] Topology topology_of(const Source& source);

/// Its points are the vertices of each primitive of each mesh.
[[nodiscard]] Topology topology_of(const Character& character);

} // namespace gloam::importing
