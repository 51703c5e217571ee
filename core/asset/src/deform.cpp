// Morphing, then skinning: the one definition of where a posed vertex is.
#include <gloam/pose.hpp>

#include <gloam/evaluate_kernels.h>

#include <glm/geometric.hpp>
#include <glm/mat4x3.hpp>

#include <algorithm>
#include <numeric>

namespace gloam {
namespace {

/// Adds `weight` of a morph to `posed`, whose entries correspond to `vertices`.
void add_morph(const Morph& morph, float weight, std::span<const std::uint32_t> vertices,
               PosedVertices& posed) {
  std::size_t slot = 0;
  for (std::size_t entry = 0; entry < morph.vertices.size(); ++entry) {
    // Up to the first vertex that is left out, a vertex's slot is its index.
    if (const std::uint32_t vertex = morph.vertices[entry];
        vertex < vertices.size() && vertices[vertex] == vertex)
      slot = vertex;
    while (slot < vertices.size() && vertices[slot] < morph.vertices[entry])
      ++slot;
    if (slot == vertices.size())
      return;
    if (vertices[slot] != morph.vertices[entry])
      continue;
    posed.positions[slot] += double{weight} * glm::dvec3(morph.positions[entry]);
    if (!morph.normals.empty())
      posed.normals[slot] += weight * morph.normals[entry];
  }
}

/// Divides by the weights' sum: as floats they miss 1 by enough to roughen a mesh far from the
/// origin.
glm::dmat4x3 accumulated_matrix(const Primitive& primitive, std::uint32_t vertex,
                                const std::vector<glm::dmat4>& joints) {
  const std::size_t count = primitive.influences_per_vertex;
  glm::dmat4x3 sum(0.0);
  double total = 0.0;
  for (const Influence& influence :
       std::span(primitive.influences).subspan(vertex * count, count)) {
    if (influence.weight != 0.0F)
      sum += glm::dmat4x3(joints[influence.joint]) * double{influence.weight};
    total += influence.weight;
  }
  return total > 0.0 ? sum * (1.0 / total) : sum;
}

bool is_bound_alike(const Primitive& primitive, std::uint32_t first, std::uint32_t second) {
  const std::size_t count = primitive.influences_per_vertex;
  const auto of = [&](std::size_t vertex) {
    return std::span(primitive.influences).subspan(vertex * count, count);
  };
  return std::ranges::equal(of(first), of(second), [](const Influence& a, const Influence& b) {
    return a.joint == b.joint && a.weight == b.weight;
  });
}

/// The cofactor matrix: a positive multiple of the inverse transpose, defined even if singular.
glm::dmat3 normal_matrix(const glm::dmat4x3& m) {
  const glm::dmat3 cofactors(glm::cross(m[1], m[2]), glm::cross(m[2], m[0]),
                             glm::cross(m[0], m[1]));
  return glm::dot(m[0], cofactors[0]) < 0.0 ? cofactors * -1.0 : cofactors;
}

/// Falls back to `rest` where morphing or the matrix makes the normal zero.
glm::vec3 transformed_normal(const glm::dmat3& matrix, glm::vec3 normal, glm::vec3 rest) {
  const glm::dvec3 transformed = matrix * glm::dvec3(normal == glm::vec3(0.0F) ? rest : normal);
  const double length = glm::length(transformed);
  return length > 0.0 ? glm::vec3(transformed * (1.0 / length)) : rest;
}

/// `posed` has the morphed `vertices`.
GLOAM_VECTORISED void transform_vertices(const Primitive& primitive, bool skinned,
                                         const std::vector<glm::dmat4>& matrices,
                                         std::span<const std::uint32_t> vertices,
                                         PosedVertices& posed) {
  glm::dmat4x3 matrix(matrices.front());
  glm::dmat3 normal_transform = normal_matrix(matrix);
  for (std::size_t slot = 0; slot < vertices.size(); ++slot) {
    if (skinned && (slot == 0 || !is_bound_alike(primitive, vertices[slot], vertices[slot - 1]))) {
      matrix = accumulated_matrix(primitive, vertices[slot], matrices);
      normal_transform = normal_matrix(matrix);
    }
    posed.positions[slot] = matrix * glm::dvec4(posed.positions[slot], 1.0);
    posed.normals[slot] = transformed_normal(normal_transform, posed.normals[slot],
                                             primitive.normals[vertices[slot]]);
  }
}

glm::mat3 orthonormalised(const glm::dmat4x3& m) {
  const glm::dvec3 across = glm::cross(m[0], m[1]);
  if (glm::length(across) == 0.0)
    return glm::mat3(1.0F);
  const glm::dvec3 x = glm::normalize(m[0]);
  const glm::dvec3 z = glm::normalize(across);
  return {x, glm::cross(z, x), glm::dot(z, m[2]) < 0.0 ? -z : z};
}

} // namespace

bool is_skinned(const Character& character, const Surface& surface) {
  return character.nodes[surface.node].skin && !primitive_of(character, surface).influences.empty();
}

std::size_t instance_count(const Character& character, const Surface& surface) {
  const std::size_t instances = character.nodes[surface.node].instances.size();
  return instances == 0 || is_skinned(character, surface) ? 1 : instances;
}

std::vector<glm::dmat4> surface_matrices(const Character& character, const Pose& pose,
                                         const Surface& surface, std::size_t instance) {
  const Node& node = character.nodes[surface.node];
  if (!is_skinned(character, surface)) {
    const glm::dmat4& world = pose.world[surface.node];
    return {node.instances.empty() ? world : world * node.instances[instance]};
  }
  const Skin& skin = character.skins[*node.skin];
  std::vector<glm::dmat4> matrices(skin.joints.size());
  for (std::size_t joint = 0; joint < matrices.size(); ++joint)
    matrices[joint] = pose.world[skin.joints[joint]] * glm::dmat4(skin.inverse_binds[joint]);
  return matrices;
}

std::vector<glm::mat3> vertex_rotations(const Character& character, const Pose& pose,
                                        const Surface& surface,
                                        std::span<const std::uint32_t> vertices) {
  const std::vector<glm::dmat4> matrices = surface_matrices(character, pose, surface);
  std::vector<glm::mat3> rotations(vertices.size(), orthonormalised(matrices.front()));
  if (is_skinned(character, surface))
    for (std::size_t slot = 0; slot < vertices.size(); ++slot)
      rotations[slot] = orthonormalised(
          accumulated_matrix(primitive_of(character, surface), vertices[slot], matrices));
  return rotations;
}

PosedVertices pose_vertices(const Character& character, const Pose& pose, const Surface& surface,
                            std::size_t instance) {
  std::vector<std::uint32_t> all(primitive_of(character, surface).positions.size());
  std::iota(all.begin(), all.end(), 0U);
  return pose_vertices(character, pose, surface, all, instance);
}

PosedVertices pose_vertices(const Character& character, const Pose& pose, const Surface& surface,
                            std::span<const std::uint32_t> vertices, std::size_t instance) {
  const Primitive& primitive = primitive_of(character, surface);
  PosedVertices posed;
  posed.positions.resize(vertices.size());
  posed.normals.resize(vertices.size());
  for (std::size_t slot = 0; slot < vertices.size(); ++slot) {
    posed.positions[slot] = primitive.positions[vertices[slot]];
    posed.normals[slot] = primitive.normals[vertices[slot]];
  }

  const std::vector<float>& weights = pose.node_weights[surface.node];
  for (std::size_t slot = 0; slot < weights.size(); ++slot)
    if (weights[slot] != 0.0F)
      add_morph(primitive.morphs[slot], weights[slot], vertices, posed);

  transform_vertices(primitive, is_skinned(character, surface),
                     surface_matrices(character, pose, surface, instance), vertices, posed);
  return posed;
}

} // namespace gloam
