#include "dice.hpp"

#include <glm/common.hpp>
#include <opensubdiv/bfr/tessellation.h>

namespace gloam::subdivision {
namespace {

using Pattern = OpenSubdiv::Bfr::Tessellation;

/// Lays OpenSubdiv's pattern on one face after another, and joins it to those laid before.
class Dicer {
public:
  Dicer(const Cage& cage, const Rates& rates)
      : cage_(cage), rates_(rates), edge_spots_(cage.edge_count, not_yet),
        piece_vertices_(cage.piece_count, not_yet) {
    options_.SetFacetSize(4).PreserveQuads(true);
    const Welding& welding = cage.welding;
    dicing_.spots.resize(welding.positions.size());
    dicing_.primitives.resize(welding.first_vertex.size() - 1);
    for (std::size_t index = 0; index < dicing_.primitives.size(); ++index) {
      DicedPrimitive& primitive = dicing_.primitives[index];
      primitive.spots.assign(welding.points.begin() + welding.first_vertex[index],
                             welding.points.begin() + welding.first_vertex[index + 1]);
      primitive.sites.resize(primitive.spots.size());
    }
  }

  void add_face(std::uint32_t face) {
    face_ = face;
    primitive_ = &dicing_.primitives[cage_.faces[face].primitive];
    gather_rates();
    const Pattern pattern(cage_.shapes[face].GetParameterization(), face_rates_.size(),
                          face_rates_.data(), options_);
    coordinates_.resize(pattern.GetNumCoords());
    pattern.GetCoords(&coordinates_[0].x);

    vertices_.clear();
    for (const Corner& corner : cage_.corners_of(face)) {
      add_corner(corner);
      add_side(corner);
    }
    while (vertices_.size() < coordinates_.size())
      vertices_.push_back(add_vertex(vertices_.size(), add_spot(vertices_.size())));
    add_facets(pattern);
  }

  Dicing take() { return std::move(dicing_); }

private:
  static constexpr std::uint32_t not_yet = ~std::uint32_t{0};

  void gather_rates() {
    face_rates_.clear();
    for (const Corner& corner : cage_.corners_of(face_))
      face_rates_.push_back(rates_.edges[corner.edge]);
    glm::ivec2 inner = rates_.faces[face_];
    if (!is_quad(cage_.shapes[face_])) {
      face_rates_.push_back(inner.x);
      return;
    }
    // A strip with unlike opposite sides needs a line down its middle to follow the surface.
    const bool is_ladder = face_rates_[0] == face_rates_[2] && face_rates_[1] == face_rates_[3] &&
                           std::min(face_rates_[0], face_rates_[1]) == 1;
    if (!is_ladder && std::max(inner.x, inner.y) > 2)
      inner = glm::max(inner, 2);
    face_rates_.insert(face_rates_.end(), {inner.x, inner.y});
  }

  std::uint32_t add_spot(std::size_t coordinate) {
    dicing_.spots.push_back({face_, coordinates_[coordinate]});
    return dicing_.spots.size() - 1;
  }

  std::uint32_t add_vertex(std::size_t coordinate, std::uint32_t spot) {
    primitive_->sites.push_back({face_, coordinates_[coordinate]});
    primitive_->spots.push_back(spot);
    return primitive_->sites.size() - 1;
  }

  void add_corner(const Corner& corner) {
    const auto vertex = corner.wedge - cage_.welding.first_vertex[cage_.faces[face_].primitive];
    for (Site* site : {&dicing_.spots[corner.point], &primitive_->sites[vertex]})
      if (site->face == no_face)
        *site = {face_, coordinates_[vertices_.size()]};
    vertices_.push_back(vertex);
  }

  /// The spots and vertices inside a side are stored from its lower point to its higher.
  void add_side(const Corner& corner) {
    const std::size_t first = vertices_.size();
    const std::uint32_t count = rates_.edges[corner.edge] - 1;
    const auto along = [&](std::uint32_t step) { return corner.ascends ? step : count - 1 - step; };
    if (edge_spots_[corner.edge] == not_yet) {
      edge_spots_[corner.edge] = dicing_.spots.size();
      for (std::uint32_t step = 0; step < count; ++step)
        add_spot(first + along(step));
    }
    if (piece_vertices_[corner.piece] == not_yet) {
      piece_vertices_[corner.piece] = primitive_->sites.size();
      for (std::uint32_t step = 0; step < count; ++step)
        add_vertex(first + along(step), edge_spots_[corner.edge] + step);
    }
    for (std::uint32_t step = 0; step < count; ++step)
      vertices_.push_back(piece_vertices_[corner.piece] + along(step));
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
  Dicing dicing_;
  std::vector<std::uint32_t> edge_spots_;     ///< The first spot inside each edge.
  std::vector<std::uint32_t> piece_vertices_; ///< The first vertex inside each piece.

  // Of the face in hand.
  std::uint32_t face_ = 0;
  DicedPrimitive* primitive_ = nullptr;
  std::vector<int> face_rates_;
  std::vector<glm::vec2> coordinates_;
  std::vector<std::uint32_t> vertices_; ///< For each of the coordinates so far.
};

} // namespace

Rates uniform_rates(const Cage& cage, int rate) {
  return {std::vector(cage.edge_count, rate), std::vector(cage.faces.size(), glm::ivec2(rate))};
}

Dicing dice(const Cage& cage, const Rates& rates) {
  Dicer dicer(cage, rates);
  for (std::uint32_t face = 0; face < cage.faces.size(); ++face)
    if (rates.faces[face].x > 0)
      dicer.add_face(face);
  return dicer.take();
}

} // namespace gloam::subdivision
