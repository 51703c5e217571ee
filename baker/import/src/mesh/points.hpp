#pragma once

#include "source.hpp"

namespace gloam::importing {

/// Control points in single precision, each relative to the origin of its mesh.
struct LocalPoints {
  std::vector<glm::vec3> positions{};
  /// For each mesh, and last for the points of no mesh. Zero, unless the mesh is so far from its
  /// own origin that floats would lose its shape, as a scan in map coordinates is.
  std::vector<glm::dvec3> origins{};
  std::vector<std::size_t> mesh_of{}; ///< For each point; an index into `origins`.
};

[[nodiscard]] LocalPoints localize_points(const Source& source);

/// Points each corner at the first point of its mesh that has the same position, deltas and
/// weights.
void merge_equal_points(Source& source, const LocalPoints& points);

} // namespace gloam::importing
