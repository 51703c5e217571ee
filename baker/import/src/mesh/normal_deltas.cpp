#include "mesh/normal_deltas.hpp"

#include <glm/geometric.hpp>

#include <array>
#include <map>

namespace gloam::importing {
namespace {

/// The change in `normal` under the shortest rotation from `from` to `to` (Rodrigues).
glm::vec3 rotation_delta(const glm::dvec3& normal, const glm::dvec3& from, const glm::dvec3& to) {
  const double lengths = glm::length(from) * glm::length(to);
  if (from == to || lengths == 0.0)
    return glm::vec3(0.0F);
  const glm::dvec3 axis = glm::cross(from, to) / lengths;
  const double cosine = glm::dot(from, to) / lengths;
  if (cosine < -0.999999)
    return -2.0 * normal;
  const glm::dvec3 delta =
      glm::cross(axis, normal) + glm::cross(axis, glm::cross(axis, normal)) / (1.0 + cosine);
  constexpr double rounding = 1e-6;
  return glm::length(delta) < rounding ? glm::dvec3(0.0) : delta;
}

} // namespace

MorphBuilder::MorphBuilder(std::span<const Primitive> primitives) : primitives_(primitives) {
  std::map<std::array<float, 6>, std::size_t> firsts;
  for (const Primitive& primitive : primitives)
    for (std::size_t vertex = 0; vertex < primitive.positions.size(); ++vertex) {
      const glm::vec3 p = primitive.positions[vertex];
      const glm::vec3 n = primitive.normals[vertex];
      representatives_.push_back(
          firsts.try_emplace({p.x, p.y, p.z, n.x, n.y, n.z}, representatives_.size())
              .first->second);
    }
  rest_normals_ = area_normals(std::vector(representatives_.size(), glm::vec3(0.0F)));
}

std::vector<glm::dvec3> MorphBuilder::area_normals(std::span<const glm::vec3> displacements) const {
  std::vector<glm::dvec3> sums(representatives_.size(), glm::dvec3(0.0));
  std::size_t first = 0;
  for (const Primitive& primitive : primitives_) {
    const auto at = [&](std::uint32_t vertex) {
      return glm::dvec3(primitive.positions[vertex]) + glm::dvec3(displacements[first + vertex]);
    };
    for (const glm::uvec3& t : primitive.triangles) {
      const glm::dvec3 area = glm::cross(at(t.y) - at(t.x), at(t.z) - at(t.x));
      for (const std::uint32_t vertex : {t.x, t.y, t.z})
        sums[representatives_[first + vertex]] += area;
    }
    first += primitive.positions.size();
  }
  return sums;
}

std::vector<Morph> MorphBuilder::build(std::span<const glm::vec3> displacements) const {
  const std::vector<glm::dvec3> moved_normals = area_normals(displacements);
  std::vector<Morph> morphs;
  std::size_t index = 0;
  for (const Primitive& primitive : primitives_) {
    Morph& morph = morphs.emplace_back();
    for (std::uint32_t vertex = 0; vertex < primitive.positions.size(); ++vertex, ++index) {
      const std::size_t representative = representatives_[index];
      const glm::vec3 normal_delta = rotation_delta(
          primitive.normals[vertex], rest_normals_[representative], moved_normals[representative]);
      if (displacements[index] == glm::vec3(0.0F) && normal_delta == glm::vec3(0.0F))
        continue;
      morph.vertices.push_back(vertex);
      morph.positions.push_back(displacements[index]);
      morph.normals.push_back(normal_delta);
    }
  }
  return morphs;
}

} // namespace gloam::importing
