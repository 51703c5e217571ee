#pragma once

#include "collada/file.hpp"
#include "source.hpp"

namespace gloam::importing::collada {

/// One list of polygons, such as <triangles>.
struct PolygonList {
  std::string_view material_symbol{};
  std::vector<unsigned> uv_set_numbers{}; ///< The `set` of each of the submesh's UV sets.
  Submesh submesh{};
  bool double_sided = false; ///< Maya's exporters say so on the geometry.
};

/// Appends the control points of a <geometry>.
void add_points(const File& file, Element geometry, std::vector<glm::dvec3>& points);

[[nodiscard]] const Table& positions_of(const File& file, Element geometry);

/// The lists of a <geometry> that have polygons. Its points begin at `first_point`.
[[nodiscard]] std::vector<PolygonList> read_polygons(const File& file, Element geometry,
                                                     std::uint32_t first_point, Context& context);

} // namespace gloam::importing::collada
