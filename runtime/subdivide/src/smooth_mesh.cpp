#include "smooth_mesh.hpp"

#include <algorithm>

namespace gloam::subdivision {
namespace {

/// Evaluates vertices one by one, and keeps the first of each spot for its copies.
class Evaluator {
public:
  Evaluator(const SmoothModel& model, const PosedCage& posed, std::size_t spot_count)
      : model_(model), posed_(posed), firsts_(spot_count) {}

  /// `vertex` must stay where it is until the last is evaluated.
  void fill(WorldVertex& vertex, const Site& site, std::uint32_t spot) {
    const std::size_t index = model_.cage.faces[site.face].primitive;
    const Primitive& primitive = model_.mesh->primitives[index];
    const auto shape = evaluate(stencil_at(model_.cage.shapes, site), posed_.points);
    Jet<glm::vec2> uv;
    if (!primitive.uv_sets.empty() || !primitive.colors.empty()) {
      const auto stencil = stencil_at(model_.cage.looks, site);
      uv = evaluate(stencil, model_.uvs);
      if (!primitive.colors.empty())
        vertex.color = evaluate(stencil, model_.colors).value;
    }
    vertex.uv = uv.value;

    if (const WorldVertex* first = firsts_[spot]) {
      vertex.position = first->position;
      vertex.normal = first->normal;
    } else {
      place(vertex, shape, model_.finishes[index].heights);
      firsts_[spot] = &vertex;
    }
    vertex.tangent = tangent_of(shape.du, shape.dv, uv, vertex.normal);
  }

private:
  std::span<const Tap> stencil_at(std::span<const Patch> patches, const Site& site) {
    scratch_.clear();
    scratch_.add(patches, site);
    return scratch_[0];
  }

  void place(WorldVertex& vertex, const Jet<glm::vec4>& shape, const HeightMap* heights) const {
    const glm::vec3 normal =
        normal_of(shape.du, posed_.is_mirrored ? -shape.dv : shape.dv, vertex.normal);
    vertex.normal = {normal, std::clamp(shape.value.w, 0.0F, 1.0F)};
    vertex.position = shape.value;
    if (heights != nullptr)
      vertex.position += heights->at(vertex.uv) * normal;
  }

  const SmoothModel& model_;
  const PosedCage& posed_;
  std::vector<const WorldVertex*> firsts_;
  Stencils scratch_;
};

/// Cuts a quad along the diagonal over which the surface arches less.
void add_facet(glm::ivec4 facet, const std::vector<WorldVertex>& vertices,
               std::vector<glm::uvec3>& triangles) {
  const auto arch = [&](int from, int to) {
    const WorldVertex &a = vertices[from], &b = vertices[to];
    return std::abs(glm::dot(glm::vec3(a.normal - b.normal), a.position - b.position));
  };
  if (facet.w >= 0) {
    if (arch(facet.y, facet.w) < arch(facet.x, facet.z))
      facet = {facet.y, facet.z, facet.w, facet.x};
    triangles.emplace_back(facet.x, facet.z, facet.w);
  }
  triangles.emplace_back(facet.x, facet.y, facet.z);
}

SmoothMesh evaluate_primitive(const DicedPrimitive& diced, const Plan& plan, bool is_mirrored,
                              Evaluator& evaluator) {
  SmoothMesh mesh;
  mesh.vertices.reserve(diced.sites.size());
  std::vector<std::uint32_t> numbers(diced.sites.size()); // Unused vertices are left out.
  for (std::size_t vertex = 0; vertex < diced.sites.size(); ++vertex)
    if (diced.sites[vertex].face != no_face) {
      numbers[vertex] = mesh.vertices.size();
      evaluator.fill(mesh.vertices.emplace_back(), diced.sites[vertex], diced.spots[vertex]);
    }
  for (std::size_t index = 0; index < diced.facets.size(); ++index) {
    glm::ivec4 facet = diced.facets[index];
    for (int corner = 0; corner < 4 && facet[corner] >= 0; ++corner)
      facet[corner] = numbers[facet[corner]];
    if (is_mirrored)
      std::swap(facet.x, facet.z);
    add_facet(facet, mesh.vertices,
              plan.is_seen[diced.faces[index]] ? mesh.triangles : mesh.hidden_triangles);
  }
  return mesh;
}

} // namespace

std::vector<SmoothMesh> evaluate_plan(const SmoothModel& model, const PosedCage& posed,
                                      const Plan& plan) {
  const Dicing dicing = dice(model.cage, plan.rates);
  Evaluator evaluator(model, posed, dicing.spots.size());
  std::vector<SmoothMesh> meshes;
  meshes.reserve(dicing.primitives.size());
  for (const DicedPrimitive& diced : dicing.primitives)
    meshes.push_back(evaluate_primitive(diced, plan, posed.is_mirrored, evaluator));
  return meshes;
}

} // namespace gloam::subdivision
