// Most exporters write the two halves of a quad one after the other. Where an optimiser has
// shuffled them, quads are grown outward from the squarest pair, row by row.

#include "quads.hpp"

#include <glm/geometric.hpp>

#include <algorithm>
#include <array>
#include <map>
#include <queue>

namespace gloam::subdivision {
namespace {

constexpr std::uint32_t unpaired = ~std::uint32_t{0};
constexpr double min_paired_fraction = 0.85;
constexpr double min_regular_fraction = 0.75;
// Mean skews. Modelled quads measure 0.15 to 0.3, and pairs of equilateral triangles 0.5.
constexpr double max_skew = 0.2;
constexpr double max_skew_in_grid = 0.38;

/// A quad that two triangles could make.
struct Pairing {
  std::array<std::uint32_t, 2> halves{};
  Polygon quad;
  float skew = 0.0F; ///< The mean |cosine| of its corners, plus its fold: 0 for a rectangle.
};

struct Pairings {
  std::vector<Pairing> all;
  std::vector<std::vector<std::uint32_t>> of_triangle;
};

/// For each triangle, which of Pairings::all it is half of.
using Matching = std::vector<std::uint32_t>;

float cosine_between(const glm::vec3& a, const glm::vec3& b) {
  const float lengths = glm::length(a) * glm::length(b);
  return lengths > 0.0F ? glm::dot(a, b) / lengths : 1.0F;
}

float skew_of(const Polygon& quad, const Welding& welding) {
  std::array<glm::vec3, 4> sides{};
  for (std::size_t corner = 0; corner < 4; ++corner)
    sides[corner] = welding.positions[welding.points[quad[(corner + 1) % 4]]] -
                    welding.positions[welding.points[quad[corner]]];
  float skew = 1.0F - cosine_between(cross(sides[0], sides[1]), cross(sides[2], sides[3]));
  for (std::size_t corner = 0; corner < 4; ++corner)
    skew += std::abs(cosine_between(sides[corner], sides[(corner + 1) % 4]));
  return skew / 4.0F;
}

/// Neighbours by wedge, since no UV seam runs through a quad.
Pairings pairings_of(const std::vector<Polygon>& triangles, const Welding& welding) {
  Pairings pairings{.all = {}, .of_triangle = decltype(Pairings::of_triangle)(triangles.size())};
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::pair<std::uint32_t, std::uint32_t>> open;
  for (std::uint32_t triangle = 0; triangle < triangles.size(); ++triangle)
    for (std::size_t corner = 0; corner < 3; ++corner) {
      const Polygon& own = triangles[triangle];
      const auto from = own[corner], to = own[(corner + 1) % 3], apex = own[(corner + 2) % 3];
      const auto facing = open.extract({to, from});
      if (!facing || welding.points[facing.mapped().second] == welding.points[apex]) {
        open[{from, to}] = {triangle, apex};
        continue;
      }
      const auto [other, other_apex] = facing.mapped();
      const Polygon quad{from, other_apex, to, apex};
      pairings.of_triangle[other].push_back(pairings.all.size());
      pairings.of_triangle[triangle].push_back(pairings.all.size());
      pairings.all.push_back({{other, triangle}, quad, skew_of(quad, welding)});
    }
  return pairings;
}

bool is_free(const Pairing& pairing, const Matching& matching) {
  return matching[pairing.halves[0]] == unpaired && matching[pairing.halves[1]] == unpaired;
}

bool take(const Pairings& pairings, std::uint32_t index, Matching& matching) {
  const Pairing& pairing = pairings.all[index];
  if (!is_free(pairing, matching))
    return false;
  matching[pairing.halves[0]] = matching[pairing.halves[1]] = index;
  return true;
}

Matching match_in_order(const Pairings& pairings) {
  Matching matching(pairings.of_triangle.size(), unpaired);
  for (std::uint32_t index = 0; index < pairings.all.size(); ++index)
    if (pairings.all[index].halves[0] + 1 == pairings.all[index].halves[1])
      take(pairings, index, matching);
  return matching;
}

/// A triangle's remaining pairing, if it has exactly one.
std::optional<std::uint32_t> last_choice(const Pairings& pairings, std::uint32_t triangle,
                                         const Matching& matching) {
  const auto is_left = [&](std::uint32_t index) { return is_free(pairings.all[index], matching); };
  const auto& choices = pairings.of_triangle[triangle];
  if (std::ranges::count_if(choices, is_left) != 1)
    return std::nullopt;
  return *std::ranges::find_if(choices, is_left);
}

/// Greedy matching by least skew. A triangle's only remaining pairing gets priority.
Matching match_by_shape(const Pairings& pairings) {
  using Candidate = std::pair<float, std::uint32_t>;
  std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> candidates;
  for (std::uint32_t index = 0; index < pairings.all.size(); ++index)
    candidates.emplace(pairings.all[index].skew, index);

  Matching matching(pairings.of_triangle.size(), unpaired);
  while (!candidates.empty()) {
    const std::uint32_t index = candidates.top().second;
    candidates.pop();
    if (!take(pairings, index, matching))
      continue;
    for (const std::uint32_t half : pairings.all[index].halves)
      for (const std::uint32_t lost : pairings.of_triangle[half])
        for (const std::uint32_t neighbour : pairings.all[lost].halves)
          if (const auto forced = last_choice(pairings, neighbour, matching))
            candidates.emplace(pairings.all[*forced].skew / 2.0F, *forced);
  }
  return matching;
}

std::vector<Polygon> join(const std::vector<Polygon>& triangles, const Pairings& pairings,
                          const Matching& matching) {
  std::vector<Polygon> polygons;
  for (std::uint32_t triangle = 0; triangle < triangles.size(); ++triangle)
    if (matching[triangle] == unpaired)
      polygons.push_back(triangles[triangle]);
    else if (const Pairing& pairing = pairings.all[matching[triangle]];
             pairing.halves[0] == triangle)
      polygons.push_back(pairing.quad);
  return polygons;
}

/// Any triangle mesh can be paired up. Original quads are recognised by having mostly valence 4 or,
/// in a model as coarse as a box, by being close to rectangles.
bool looks_like_quad_mesh(const std::vector<Polygon>& polygons, const Welding& welding) {
  std::vector<int> valences(welding.positions.size());
  double quads = 0.0;
  double skew = 0.0;
  for (const Polygon& polygon : polygons) {
    for (const std::uint32_t wedge : polygon)
      ++valences[welding.points[wedge]];
    if (polygon.size() == 4) {
      quads += 1.0;
      skew += skew_of(polygon, welding);
    }
  }
  // Points with one or two faces lie on a boundary, and are not counted.
  const double inner = std::ranges::count_if(valences, [](int valence) { return valence > 2; });
  const bool is_grid = std::ranges::count(valences, 4) > min_regular_fraction * inner;
  return 2.0 * quads >= min_paired_fraction * (quads + polygons.size()) &&
         skew < quads * (is_grid ? max_skew_in_grid : max_skew);
}

} // namespace

std::vector<Polygon> recover_quads(const std::vector<Polygon>& triangles, const Welding& welding) {
  const Pairings pairings = pairings_of(triangles, welding);
  for (const auto match : {match_in_order, match_by_shape})
    if (auto polygons = join(triangles, pairings, match(pairings));
        looks_like_quad_mesh(polygons, welding))
      return polygons;
  return triangles;
}

} // namespace gloam::subdivision
