#include "weld.hpp"

#include <algorithm>
#include <map>

namespace gloam::subdivision {
namespace {

/// All that two vertices must agree in, to be copies.
using Signature = std::vector<double>;

template <typename Vector>
void sign(Signature& signature, const Vector& vector) {
  for (int axis = 0; axis < Vector::length(); ++axis)
    signature.push_back(vector[axis]);
}

void sign_influences(Signature& signature, const Primitive& primitive, std::size_t vertex) {
  const auto first = primitive.influences.begin() + vertex * primitive.influences_per_vertex;
  std::vector<Influence> influences(first, first + primitive.influences_per_vertex);
  std::ranges::sort(influences, {}, &Influence::joint);
  for (const auto& [joint, weight] : influences)
    if (weight != 0.0F)
      sign(signature, glm::dvec2(-1.0 - joint, weight)); // Negative, unlike a target's number.
}

/// Position alone would not do: closed lips touch at rest, and must still part.
std::vector<Signature> motions_of(const Primitive& primitive) {
  std::vector<Signature> motions(primitive.positions.size());
  for (std::size_t vertex = 0; vertex < motions.size(); ++vertex) {
    sign(motions[vertex], primitive.positions[vertex]);
    if (!primitive.influences.empty())
      sign_influences(motions[vertex], primitive, vertex);
  }
  for (std::size_t target = 0; target < primitive.morphs.size(); ++target) {
    const Morph& morph = primitive.morphs[target];
    for (std::size_t entry = 0; entry < morph.vertices.size(); ++entry)
      if (morph.positions[entry] != glm::vec3(0.0F))
        sign(motions[morph.vertices[entry]], glm::dvec4(target, morph.positions[entry]));
  }
  return motions;
}

Signature look_of(const Primitive& primitive, std::size_t vertex, std::uint32_t point) {
  Signature look{static_cast<double>(point)};
  for (const auto& uvs : primitive.uv_sets)
    sign(look, uvs[vertex]);
  if (!primitive.colors.empty())
    sign(look, primitive.colors[vertex]);
  return look;
}

} // namespace

Welding weld(const Mesh& mesh) {
  Welding welding;
  std::map<Signature, std::uint32_t> points;
  for (const Primitive& primitive : mesh.primitives) {
    welding.first_vertex.push_back(welding.points.size());
    std::map<Signature, std::uint32_t> wedges;
    auto motions = motions_of(primitive);
    for (std::size_t vertex = 0; vertex < motions.size(); ++vertex) {
      const auto [point, is_new] = points.try_emplace(std::move(motions[vertex]), points.size());
      if (is_new)
        welding.positions.push_back(primitive.positions[vertex]);
      const auto wedge =
          wedges.try_emplace(look_of(primitive, vertex, point->second), welding.points.size());
      welding.wedges.push_back(wedge.first->second);
      welding.points.push_back(point->second);
    }
  }
  welding.first_vertex.push_back(welding.points.size());
  return welding;
}

} // namespace gloam::subdivision
