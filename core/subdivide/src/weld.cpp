#include "weld.hpp"

#include <algorithm>
#include <map>

namespace gloam::subdivision {
namespace {

/// The values in which two vertices must agree to be welded.
using WeldKey = std::vector<double>;

template <typename Vector>
void append_to_key(WeldKey& key, const Vector& vector) {
  for (int axis = 0; axis < Vector::length(); ++axis)
    key.push_back(vector[axis]);
}

void append_influences(WeldKey& key, const Primitive& primitive, std::size_t vertex) {
  const auto first = primitive.influences.begin() + vertex * primitive.influences_per_vertex;
  std::vector<Influence> influences(first, first + primitive.influences_per_vertex);
  std::ranges::sort(influences, {}, &Influence::joint);
  for (const auto& [joint, weight] : influences)
    if (weight != 0.0F)
      append_to_key(key, glm::dvec2(-1.0 - joint, weight)); // Negative, unlike a target's number.
}

/// Position alone is not enough: closed lips touch at rest, and must still be able to open.
std::vector<WeldKey> point_keys(const Primitive& primitive) {
  std::vector<WeldKey> keys(primitive.positions.size());
  for (std::size_t vertex = 0; vertex < keys.size(); ++vertex) {
    append_to_key(keys[vertex], primitive.positions[vertex]);
    if (!primitive.influences.empty())
      append_influences(keys[vertex], primitive, vertex);
  }
  for (std::size_t target = 0; target < primitive.morphs.size(); ++target) {
    const Morph& morph = primitive.morphs[target];
    for (std::size_t entry = 0; entry < morph.vertices.size(); ++entry)
      if (morph.positions[entry] != glm::vec3(0.0F))
        append_to_key(keys[morph.vertices[entry]], glm::dvec4(target, morph.positions[entry]));
  }
  return keys;
}

WeldKey wedge_key(const Primitive& primitive, std::size_t vertex, std::uint32_t point) {
  WeldKey key{static_cast<double>(point)};
  for (const auto& uvs : primitive.uv_sets)
    append_to_key(key, uvs[vertex]);
  if (!primitive.colors.empty())
    append_to_key(key, primitive.colors[vertex]);
  return key;
}

} // namespace

Welding weld(const Mesh& mesh) {
  Welding welding;
  std::map<WeldKey, std::uint32_t> points;
  for (const Primitive& primitive : mesh.primitives) {
    welding.first_vertex.push_back(welding.points.size());
    std::map<WeldKey, std::uint32_t> wedges;
    auto keys = point_keys(primitive);
    for (std::size_t vertex = 0; vertex < keys.size(); ++vertex) {
      const auto [point, is_new] = points.try_emplace(std::move(keys[vertex]), points.size());
      if (is_new)
        welding.positions.push_back(primitive.positions[vertex]);
      const auto wedge =
          wedges.try_emplace(wedge_key(primitive, vertex, point->second), welding.points.size());
      welding.wedges.push_back(wedge.first->second);
      welding.points.push_back(point->second);
    }
  }
  welding.first_vertex.push_back(welding.points.size());
  return welding;
}

} // namespace gloam::subdivision
