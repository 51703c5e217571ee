#include <gloam/refine.hpp>

#include "stencils.hpp"

#include <gloam/error.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace gloam {
namespace subdivision {
namespace {

constexpr int most_levels = 6;
constexpr std::size_t least_influences = 4; // Smoothing spreads each joint to more vertices.

/// A mesh's limit surface at the spots of a uniform dicing.
struct Refinement {
  const Mesh& mesh;
  Cage cage;
  Dicing dicing{};
  Stencils stencils{};
  std::vector<Jet<glm::vec3>> rest{};
  std::vector<glm::vec3> normals{};
};

Refinement refinement_of(const Mesh& mesh, int rate) {
  Refinement fine{mesh, make_cage(mesh)};
  fine.dicing = dice(fine.cage, uniform_rates(fine.cage, rate));
  for (const Site& spot : fine.dicing.spots) {
    if (spot.face == no_face)
      fine.stencils.add_control(fine.rest.size());
    else
      fine.stencils.add(fine.cage.shapes, spot);
    const auto jet = evaluate(fine.stencils[fine.rest.size()], fine.cage.welding.positions);
    fine.rest.push_back(jet);
    fine.normals.push_back(normal_of(jet.du, jet.dv, {0.0F, 1.0F, 0.0F}));
  }
  return fine;
}

Primitive refine_shape(const Refinement& fine, const DicedPrimitive& diced) {
  Primitive primitive;
  for (const std::uint32_t spot : diced.spots) {
    primitive.positions.push_back(fine.rest[spot].value);
    primitive.normals.push_back(fine.normals[spot]);
  }
  for (const glm::ivec4& facet : diced.facets) {
    primitive.triangles.emplace_back(facet.x, facet.y, facet.z);
    if (facet.w >= 0)
      primitive.triangles.emplace_back(facet.x, facet.z, facet.w);
    primitive.polygon_sizes.push_back(facet.w >= 0 ? 4 : 3);
  }
  return primitive;
}

/// A primitive's attribute at each stencil of its wedges.
template <typename Value>
std::vector<Value> refine_look(const Stencils& looks, std::vector<Value> values,
                               std::size_t first_vertex) {
  values.insert(values.begin(), first_vertex, Value(0.0F));
  std::vector<Value> refined(looks.size());
  for (std::size_t vertex = 0; vertex < refined.size(); ++vertex)
    refined[vertex] = evaluate(looks[vertex], values).value;
  return refined;
}

void refine_tangents(const Refinement& fine, std::size_t index, const Stencils& looks,
                     Primitive& primitive) {
  const auto& coarse_uvs = fine.mesh.primitives[index].uv_sets.front();
  std::vector<glm::vec2> uvs(fine.cage.welding.first_vertex[index]);
  uvs.insert(uvs.end(), coarse_uvs.begin(), coarse_uvs.end());
  Stencils shape;
  for (const Site& site : fine.dicing.primitives[index].sites) {
    const std::size_t vertex = primitive.tangents.size();
    shape.clear();
    shape.add(fine.cage.shapes, site);
    const auto jet = evaluate(shape[0], fine.cage.welding.positions);
    primitive.tangents.push_back(
        tangent_of(jet.du, jet.dv, evaluate(looks[vertex], uvs), primitive.normals[vertex]));
  }
}

void refine_looks(const Refinement& fine, std::size_t index, Primitive& primitive) {
  const Primitive& coarse = fine.mesh.primitives[index];
  const std::size_t first_vertex = fine.cage.welding.first_vertex[index];
  Stencils looks;
  for (const Site& site : fine.dicing.primitives[index].sites)
    if (site.face == no_face)
      looks.add_control(first_vertex + looks.size());
    else
      looks.add(fine.cage.looks, site);

  for (const auto& uvs : coarse.uv_sets)
    primitive.uv_sets.push_back(refine_look(looks, uvs, first_vertex));
  if (!coarse.colors.empty())
    primitive.colors = refine_look(looks, coarse.colors, first_vertex);
  if (!coarse.uv_sets.empty())
    refine_tangents(fine, index, looks, primitive);
}

std::vector<std::span<const Influence>> influences_of_points(const Refinement& fine) {
  std::vector<std::span<const Influence>> influences(fine.cage.welding.positions.size());
  auto point = fine.cage.welding.points.begin();
  for (const Primitive& primitive : fine.mesh.primitives)
    for (std::size_t vertex = 0; vertex < primitive.positions.size(); ++vertex, ++point)
      if (const std::size_t count = primitive.influences_per_vertex; !primitive.influences.empty())
        influences[*point] = std::span(primitive.influences).subspan(vertex * count, count);
  return influences;
}

/// The `count` heaviest joints under a stencil.
std::vector<Influence> blend_influences(std::span<const Tap> stencil, std::size_t count,
                                        const std::vector<std::span<const Influence>>& of_points) {
  std::vector<Influence> blend;
  for (const Tap& tap : stencil)
    for (const auto& [joint, weight] : of_points[tap.control]) {
      auto found = std::ranges::find(blend, joint, &Influence::joint);
      if (found == blend.end())
        found = blend.insert(found, {joint, 0.0F});
      found->weight += tap.weight.value * weight;
    }
  std::erase_if(blend, [](const Influence& influence) { return influence.weight <= 0.0F; });
  std::ranges::stable_sort(blend, std::greater{}, &Influence::weight);
  blend.resize(count);
  float total = 0.0F;
  for (const Influence& influence : blend)
    total += influence.weight;
  for (Influence& influence : blend)
    influence.weight /= total;
  return blend;
}

void refine_influences(const Refinement& fine, std::size_t index, Primitive& primitive) {
  const auto of_points = influences_of_points(fine);
  const std::size_t count =
      std::max(least_influences, fine.mesh.primitives[index].influences_per_vertex);
  primitive.influences_per_vertex = count;
  for (const std::uint32_t spot : fine.dicing.primitives[index].spots) {
    const auto blend = blend_influences(fine.stencils[spot], count, of_points);
    primitive.influences.insert(primitive.influences.end(), blend.begin(), blend.end());
  }
}

std::vector<glm::vec3> moves_of_points(const Refinement& fine, std::size_t target) {
  const Welding& welding = fine.cage.welding;
  std::vector moves(welding.positions.size(), glm::vec3(0.0F));
  for (std::size_t index = 0; index < fine.mesh.primitives.size(); ++index) {
    const Morph& morph = fine.mesh.primitives[index].morphs[target];
    for (std::size_t entry = 0; entry < morph.vertices.size(); ++entry)
      moves[welding.points[welding.first_vertex[index] + morph.vertices[entry]]] =
          morph.positions[entry];
  }
  return moves;
}

Morph refine_morph(const Refinement& fine, const DicedPrimitive& diced,
                   const std::vector<glm::vec3>& moves) {
  const auto is_moved = [&](const Tap& tap) { return moves[tap.control] != glm::vec3(0.0F); };
  Morph morph;
  for (std::uint32_t vertex = 0; vertex < diced.spots.size(); ++vertex) {
    const std::uint32_t spot = diced.spots[vertex];
    if (std::ranges::none_of(fine.stencils[spot], is_moved))
      continue;
    const auto move = evaluate(fine.stencils[spot], moves);
    const glm::vec3& normal = fine.normals[spot];
    morph.vertices.push_back(vertex);
    morph.positions.push_back(move.value);
    morph.normals.push_back(
        normal_of(fine.rest[spot].du + move.du, fine.rest[spot].dv + move.dv, normal) - normal);
  }
  return morph;
}

std::vector<Primitive> refine_primitives(const Mesh& mesh, int rate) {
  const Refinement fine = refinement_of(mesh, rate);
  std::vector<Primitive> primitives;
  for (const Primitive& coarse : mesh.primitives) {
    const std::size_t index = primitives.size();
    Primitive& primitive =
        primitives.emplace_back(refine_shape(fine, fine.dicing.primitives[index]));
    primitive.material = coarse.material;
    if (!coarse.uv_sets.empty() || !coarse.colors.empty())
      refine_looks(fine, index, primitive);
    if (!coarse.influences.empty())
      refine_influences(fine, index, primitive);
  }
  for (std::size_t target = 0; target < mesh.targets.size(); ++target) {
    const auto moves = moves_of_points(fine, target);
    for (std::size_t index = 0; index < primitives.size(); ++index)
      primitives[index].morphs.push_back(refine_morph(fine, fine.dicing.primitives[index], moves));
  }
  // One with only degenerate faces stays as it is, so that the surfaces keep their numbers.
  for (std::size_t index = 0; index < primitives.size(); ++index)
    if (primitives[index].triangles.empty())
      primitives[index] = mesh.primitives[index];
  return primitives;
}

} // namespace
} // namespace subdivision

Character refine(const Character& character, int levels) {
  if (levels < 1 || levels > subdivision::most_levels)
    throw Error(ErrorKind::argument, fmt::format("cannot refine by {} levels: give 1 to {}", levels,
                                                 subdivision::most_levels));
  Character refined = character;
  for (Mesh& mesh : refined.meshes)
    mesh.primitives = subdivision::refine_primitives(mesh, 1 << levels);
  return refined;
}

} // namespace gloam
