#include "evaluate_plan.hpp"

#include <algorithm>

namespace gloam::subdivision {
namespace {

/// Evaluates vertices one by one. Copies along a seam reuse the first one's position and normal.
class Evaluator {
public:
  Evaluator(const LimitSurface& model, const PosedCage& posed, std::size_t limit_point_count)
      : model_(model), posed_(posed), firsts_(limit_point_count) {}

  /// `vertex` must stay at its address until all are evaluated.
  void fill(WorldVertex& vertex, const PatchCoord& coord, std::uint32_t limit_point) {
    const std::size_t index = model_.cage.faces[coord.face].primitive;
    const Primitive& primitive = model_.mesh->primitives[index];
    const auto shape = evaluate(stencil_at(model_.cage.vertex_patches, coord), posed_.points);
    LimitValue<glm::vec2> uv;
    if (!primitive.uv_sets.empty() || !primitive.colors.empty()) {
      const auto stencil = stencil_at(model_.cage.face_varying_patches, coord);
      uv = evaluate(stencil, model_.uvs);
      if (!primitive.colors.empty())
        vertex.color = evaluate(stencil, model_.colors).value;
    }
    vertex.uv = uv.value;

    if (const WorldVertex* first = firsts_[limit_point]) {
      vertex.position = first->position;
      vertex.normal = first->normal;
    } else {
      set_position(vertex, shape, model_.materials[index].heights);
      firsts_[limit_point] = &vertex;
    }
    vertex.tangent = tangent_of(shape.du, shape.dv, uv, vertex.normal);
  }

private:
  std::span<const StencilEntry> stencil_at(std::span<const Patch> patches,
                                           const PatchCoord& coord) {
    scratch_.clear();
    scratch_.add(patches, coord);
    return scratch_[0];
  }

  void set_position(WorldVertex& vertex, const LimitValue<glm::vec4>& shape,
                    const HeightMap* heights) const {
    const glm::vec3 normal =
        normal_of(shape.du, posed_.is_mirrored ? -shape.dv : shape.dv, vertex.normal);
    vertex.normal = {normal, std::clamp(shape.value.w, 0.0F, 1.0F)};
    vertex.position = shape.value;
    if (heights != nullptr)
      vertex.position += heights->at(vertex.uv) * normal;
  }

  const LimitSurface& model_;
  const PosedCage& posed_;
  std::vector<const WorldVertex*> firsts_;
  Stencils scratch_;
};

/// Splits a quad along the diagonal that deviates less from the surface.
void add_facet(glm::ivec4 facet, const std::vector<WorldVertex>& vertices,
               std::vector<glm::uvec3>& triangles) {
  const auto deviation = [&](int from, int to) {
    const WorldVertex &a = vertices[from], &b = vertices[to];
    return std::abs(glm::dot(glm::vec3(a.normal - b.normal), a.position - b.position));
  };
  if (facet.w >= 0) {
    if (deviation(facet.y, facet.w) < deviation(facet.x, facet.z))
      facet = {facet.y, facet.z, facet.w, facet.x};
    triangles.emplace_back(facet.x, facet.z, facet.w);
  }
  triangles.emplace_back(facet.x, facet.y, facet.z);
}

SmoothMesh evaluate_primitive(const TessellatedPrimitive& tessellated, const Plan& plan,
                              bool is_mirrored, Evaluator& evaluator) {
  SmoothMesh mesh;
  mesh.vertices.reserve(tessellated.coords.size());
  std::vector<std::uint32_t> numbers(tessellated.coords.size()); // Unused vertices are left out.
  for (std::size_t vertex = 0; vertex < tessellated.coords.size(); ++vertex)
    if (tessellated.coords[vertex].face != no_face) {
      numbers[vertex] = mesh.vertices.size();
      evaluator.fill(mesh.vertices.emplace_back(), tessellated.coords[vertex],
                     tessellated.limit_points[vertex]);
    }
  for (std::size_t index = 0; index < tessellated.facets.size(); ++index) {
    glm::ivec4 facet = tessellated.facets[index];
    for (int corner = 0; corner < 4 && facet[corner] >= 0; ++corner)
      facet[corner] = numbers[facet[corner]];
    if (is_mirrored)
      std::swap(facet.x, facet.z);
    add_facet(facet, mesh.vertices,
              plan.is_visible[tessellated.faces[index]] ? mesh.triangles : mesh.hidden_triangles);
  }
  return mesh;
}

} // namespace

std::vector<SmoothMesh> evaluate_plan(const LimitSurface& model, const PosedCage& posed,
                                      const Plan& plan) {
  const Tessellation tessellation = tessellate_cage(model.cage, plan.rates);
  Evaluator evaluator(model, posed, tessellation.limit_points.size());
  std::vector<SmoothMesh> meshes;
  meshes.reserve(tessellation.primitives.size());
  for (const TessellatedPrimitive& tessellated : tessellation.primitives)
    meshes.push_back(evaluate_primitive(tessellated, plan, posed.is_mirrored, evaluator));
  return meshes;
}

} // namespace gloam::subdivision
