#include "tessellation.hpp"

#include <glm/common.hpp>
#include <opensubdiv/bfr/tessellation.h>

namespace gloam::subdivision {
namespace {

using Pattern = OpenSubdiv::Bfr::Tessellation;

/// Applies OpenSubdiv's tessellation pattern to each face, sharing vertices along edges.
class TessellationBuilder {
public:
  TessellationBuilder(const Cage& cage, const Rates& rates)
      : cage_(cage), rates_(rates), edge_points_(cage.edge_count, unassigned),
        wedge_edge_vertices_(cage.wedge_edge_count, unassigned) {
    options_.SetFacetSize(4).PreserveQuads(true);
    const Welding& welding = cage.welding;
    tessellation_.limit_points.resize(welding.positions.size());
    tessellation_.primitives.resize(welding.first_vertex.size() - 1);
    for (std::size_t index = 0; index < tessellation_.primitives.size(); ++index) {
      TessellatedPrimitive& primitive = tessellation_.primitives[index];
      primitive.limit_points.assign(welding.points.begin() + welding.first_vertex[index],
                                    welding.points.begin() + welding.first_vertex[index + 1]);
      primitive.coords.resize(primitive.limit_points.size());
    }
  }

  void add_face(std::uint32_t face) {
    face_ = face;
    primitive_ = &tessellation_.primitives[cage_.faces[face].primitive];
    gather_rates();
    const Pattern pattern(cage_.vertex_patches[face].GetParameterization(), face_rates_.size(),
                          face_rates_.data(), options_);
    coordinates_.resize(pattern.GetNumCoords());
    pattern.GetCoords(&coordinates_[0].x);

    vertices_.clear();
    for (const Corner& corner : cage_.corners_of(face)) {
      add_corner(corner);
      add_side(corner);
    }
    while (vertices_.size() < coordinates_.size())
      vertices_.push_back(add_vertex(vertices_.size(), add_limit_point(vertices_.size())));
    add_facets(pattern);
  }

  Tessellation take() { return std::move(tessellation_); }

private:
  static constexpr std::uint32_t unassigned = ~std::uint32_t{0};

  void gather_rates() {
    face_rates_.clear();
    for (const Corner& corner : cage_.corners_of(face_))
      face_rates_.push_back(rates_.edges[corner.edge]);
    glm::ivec2 inner = rates_.faces[face_];
    if (!is_quad(cage_.vertex_patches[face_])) {
      face_rates_.push_back(inner.x);
      return;
    }
    // A strip whose opposite edges differ in rate needs an interior row to follow the surface.
    const bool is_ladder = face_rates_[0] == face_rates_[2] && face_rates_[1] == face_rates_[3] &&
                           std::min(face_rates_[0], face_rates_[1]) == 1;
    if (!is_ladder && std::max(inner.x, inner.y) > 2)
      inner = glm::max(inner, 2);
    face_rates_.insert(face_rates_.end(), {inner.x, inner.y});
  }

  std::uint32_t add_limit_point(std::size_t coordinate) {
    tessellation_.limit_points.push_back({face_, coordinates_[coordinate]});
    return tessellation_.limit_points.size() - 1;
  }

  std::uint32_t add_vertex(std::size_t coordinate, std::uint32_t limit_point) {
    primitive_->coords.push_back({face_, coordinates_[coordinate]});
    primitive_->limit_points.push_back(limit_point);
    return primitive_->coords.size() - 1;
  }

  void add_corner(const Corner& corner) {
    const auto vertex = corner.wedge - cage_.welding.first_vertex[cage_.faces[face_].primitive];
    for (PatchCoord* coord :
         {&tessellation_.limit_points[corner.point], &primitive_->coords[vertex]})
      if (coord->face == no_face)
        *coord = {face_, coordinates_[vertices_.size()]};
    vertices_.push_back(vertex);
  }

  /// An edge's interior points and vertices are stored from its lower point to its higher.
  void add_side(const Corner& corner) {
    const std::size_t first = vertices_.size();
    const std::uint32_t count = rates_.edges[corner.edge] - 1;
    const auto along = [&](std::uint32_t step) { return corner.ascends ? step : count - 1 - step; };
    if (edge_points_[corner.edge] == unassigned) {
      edge_points_[corner.edge] = tessellation_.limit_points.size();
      for (std::uint32_t step = 0; step < count; ++step)
        add_limit_point(first + along(step));
    }
    if (wedge_edge_vertices_[corner.wedge_edge] == unassigned) {
      wedge_edge_vertices_[corner.wedge_edge] = primitive_->coords.size();
      for (std::uint32_t step = 0; step < count; ++step)
        add_vertex(first + along(step), edge_points_[corner.edge] + step);
    }
    for (std::uint32_t step = 0; step < count; ++step)
      vertices_.push_back(wedge_edge_vertices_[corner.wedge_edge] + along(step));
  }

  void add_facets(const Pattern& pattern) {
    const std::size_t first = primitive_->facets.size();
    primitive_->facets.resize(first + pattern.GetNumFacets());
    primitive_->faces.resize(primitive_->facets.size(), face_);
    pattern.GetFacets(&primitive_->facets[first].x);
    for (glm::ivec4& facet : std::span(primitive_->facets).subspan(first))
      for (int corner = 0; corner < 4 && facet[corner] >= 0; ++corner)
        facet[corner] = vertices_[facet[corner]];
  }

  const Cage& cage_;
  const Rates& rates_;
  Pattern::Options options_;
  Tessellation tessellation_;
  std::vector<std::uint32_t> edge_points_;         ///< The first limit point inside each edge.
  std::vector<std::uint32_t> wedge_edge_vertices_; ///< The first vertex inside each wedge edge.

  // State of the current face.
  std::uint32_t face_ = 0;
  TessellatedPrimitive* primitive_ = nullptr;
  std::vector<int> face_rates_;
  std::vector<glm::vec2> coordinates_;
  std::vector<std::uint32_t> vertices_; ///< For each of the coordinates so far.
};

} // namespace

Rates uniform_rates(const Cage& cage, int rate) {
  return {std::vector(cage.edge_count, rate), std::vector(cage.faces.size(), glm::ivec2(rate))};
}

Tessellation tessellate_cage(const Cage& cage, const Rates& rates) {
  TessellationBuilder builder(cage, rates);
  for (std::uint32_t face = 0; face < cage.faces.size(); ++face)
    if (rates.faces[face].x > 0)
      builder.add_face(face);
  return builder.take();
}

} // namespace gloam::subdivision
