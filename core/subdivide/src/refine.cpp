#include <gloam/refine.hpp>

#include "stencils.hpp"

#include <gloam/error.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace gloam {
namespace subdivision {
namespace {

constexpr int max_levels = 6;
constexpr std::size_t min_influences = 4; // Smoothing spreads each joint to more vertices.

/// A mesh's limit surface at the points of a uniform tessellation.
struct Refinement {
  const Mesh& mesh;
  Cage cage;
  Tessellation tessellation{};
  Stencils stencils{};
  std::vector<LimitValue<glm::vec3>> rest{};
  std::vector<glm::vec3> normals{};
};

Refinement refinement_of(const Mesh& mesh, int rate) {
  Refinement fine{mesh, make_cage(mesh)};
  fine.tessellation = tessellate_cage(fine.cage, uniform_rates(fine.cage, rate));
  for (const PatchCoord& limit_point : fine.tessellation.limit_points) {
    if (limit_point.face == no_face)
      fine.stencils.add_control(fine.rest.size());
    else
      fine.stencils.add(fine.cage.vertex_patches, limit_point);
    const auto limit = evaluate(fine.stencils[fine.rest.size()], fine.cage.welding.positions);
    fine.rest.push_back(limit);
    fine.normals.push_back(normal_of(limit.du, limit.dv, {0.0F, 1.0F, 0.0F}));
  }
  return fine;
}

Primitive refine_shape(const Refinement& fine, const TessellatedPrimitive& tessellated) {
  Primitive primitive;
  for (const std::uint32_t limit_point : tessellated.limit_points) {
    primitive.positions.push_back(fine.rest[limit_point].value);
    primitive.normals.push_back(fine.normals[limit_point]);
  }
  for (const glm::ivec4& facet : tessellated.facets) {
    primitive.triangles.emplace_back(facet.x, facet.y, facet.z);
    if (facet.w >= 0)
      primitive.triangles.emplace_back(facet.x, facet.z, facet.w);
    primitive.polygon_sizes.push_back(facet.w >= 0 ? 4 : 3);
  }
  return primitive;
}

/// A primitive's attribute at each stencil of its wedges.
template <typename Value>
std::vector<Value> refine_attribute(const Stencils& face_varying, std::vector<Value> values,
                                    std::size_t first_vertex) {
  values.insert(values.begin(), first_vertex, Value(0.0F));
  std::vector<Value> refined(face_varying.size());
  for (std::size_t vertex = 0; vertex < refined.size(); ++vertex)
    refined[vertex] = evaluate(face_varying[vertex], values).value;
  return refined;
}

void refine_tangents(const Refinement& fine, std::size_t index, const Stencils& face_varying,
                     Primitive& primitive) {
  const auto& coarse_uvs = fine.mesh.primitives[index].uv_sets.front();
  std::vector<glm::vec2> uvs(fine.cage.welding.first_vertex[index]);
  uvs.insert(uvs.end(), coarse_uvs.begin(), coarse_uvs.end());
  Stencils shape;
  for (const PatchCoord& coord : fine.tessellation.primitives[index].coords) {
    const std::size_t vertex = primitive.tangents.size();
    shape.clear();
    shape.add(fine.cage.vertex_patches, coord);
    const auto limit = evaluate(shape[0], fine.cage.welding.positions);
    primitive.tangents.push_back(tangent_of(limit.du, limit.dv, evaluate(face_varying[vertex], uvs),
                                            primitive.normals[vertex]));
  }
}

void refine_face_varying(const Refinement& fine, std::size_t index, Primitive& primitive) {
  const Primitive& coarse = fine.mesh.primitives[index];
  const std::size_t first_vertex = fine.cage.welding.first_vertex[index];
  Stencils face_varying;
  for (const PatchCoord& coord : fine.tessellation.primitives[index].coords)
    if (coord.face == no_face)
      face_varying.add_control(first_vertex + face_varying.size());
    else
      face_varying.add(fine.cage.face_varying_patches, coord);

  for (const auto& uvs : coarse.uv_sets)
    primitive.uv_sets.push_back(refine_attribute(face_varying, uvs, first_vertex));
  if (!coarse.colors.empty())
    primitive.colors = refine_attribute(face_varying, coarse.colors, first_vertex);
  if (!coarse.uv_sets.empty())
    refine_tangents(fine, index, face_varying, primitive);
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
std::vector<Influence> blend_influences(std::span<const StencilEntry> stencil, std::size_t count,
                                        const std::vector<std::span<const Influence>>& of_points) {
  std::vector<Influence> blend;
  for (const StencilEntry& entry : stencil)
    for (const auto& [joint, weight] : of_points[entry.control]) {
      auto found = std::ranges::find(blend, joint, &Influence::joint);
      if (found == blend.end())
        found = blend.insert(found, {joint, 0.0F});
      found->weight += entry.weight.value * weight;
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
      std::max(min_influences, fine.mesh.primitives[index].influences_per_vertex);
  primitive.influences_per_vertex = count;
  for (const std::uint32_t limit_point : fine.tessellation.primitives[index].limit_points) {
    const auto blend = blend_influences(fine.stencils[limit_point], count, of_points);
    primitive.influences.insert(primitive.influences.end(), blend.begin(), blend.end());
  }
}

std::vector<glm::vec3> point_deltas(const Refinement& fine, std::size_t target) {
  const Welding& welding = fine.cage.welding;
  std::vector deltas(welding.positions.size(), glm::vec3(0.0F));
  for (std::size_t index = 0; index < fine.mesh.primitives.size(); ++index) {
    const Morph& morph = fine.mesh.primitives[index].morphs[target];
    for (std::size_t entry = 0; entry < morph.vertices.size(); ++entry)
      deltas[welding.points[welding.first_vertex[index] + morph.vertices[entry]]] =
          morph.positions[entry];
  }
  return deltas;
}

Morph refine_morph(const Refinement& fine, const TessellatedPrimitive& tessellated,
                   const std::vector<glm::vec3>& deltas) {
  const auto is_moved = [&](const StencilEntry& entry) {
    return deltas[entry.control] != glm::vec3(0.0F);
  };
  Morph morph;
  for (std::uint32_t vertex = 0; vertex < tessellated.limit_points.size(); ++vertex) {
    const std::uint32_t limit_point = tessellated.limit_points[vertex];
    if (std::ranges::none_of(fine.stencils[limit_point], is_moved))
      continue;
    const auto move = evaluate(fine.stencils[limit_point], deltas);
    const glm::vec3& normal = fine.normals[limit_point];
    morph.vertices.push_back(vertex);
    morph.positions.push_back(move.value);
    morph.normals.push_back(normal_of(fine.rest[limit_point].du + move.du,
                                      fine.rest[limit_point].dv + move.dv, normal) -
                            normal);
  }
  return morph;
}

std::vector<Primitive> refine_primitives(const Mesh& mesh, int rate) {
  const Refinement fine = refinement_of(mesh, rate);
  std::vector<Primitive> primitives;
  for (const Primitive& coarse : mesh.primitives) {
    const std::size_t index = primitives.size();
    Primitive& primitive =
        primitives.emplace_back(refine_shape(fine, fine.tessellation.primitives[index]));
    primitive.material = coarse.material;
    if (!coarse.uv_sets.empty() || !coarse.colors.empty())
      refine_face_varying(fine, index, primitive);
    if (!coarse.influences.empty())
      refine_influences(fine, index, primitive);
  }
  for (std::size_t target = 0; target < mesh.targets.size(); ++target) {
    const auto deltas = point_deltas(fine, target);
    for (std::size_t index = 0; index < primitives.size(); ++index)
      primitives[index].morphs.push_back(
          refine_morph(fine, fine.tessellation.primitives[index], deltas));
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
  if (levels < 1 || levels > subdivision::max_levels)
    throw Error(ErrorKind::argument, fmt::format("cannot refine by {} levels: give 1 to {}", levels,
                                                 subdivision::max_levels));
  Character refined = character;
  for (Mesh& mesh : refined.meshes)
    mesh.primitives = subdivision::refine_primitives(mesh, 1 << levels);
  return refined;
}

} // namespace gloam
