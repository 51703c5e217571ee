#include "scene/morph_normals.hpp"

#include "directions.hpp"
#include "scene/weld.hpp"

#include <internal/corner_normal.hpp>

#include <glm/geometric.hpp>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

namespace gloam {
namespace {

bool lacks_normals(const Morph& morph) {
  return morph.normals.empty() && !morph.vertices.empty();
}

bool has_morph_without_normals(const Mesh& mesh) {
  return std::ranges::any_of(mesh.primitives, [](const Primitive& primitive) {
    return std::ranges::any_of(primitive.morphs, lacks_normals);
  });
}

/// A mesh's primitives concatenated, so that normals rotate equally on both sides of a material
/// boundary.
struct JoinedMesh {
  std::vector<std::uint32_t> first_vertices;
  std::vector<glm::vec3> positions;
  std::vector<glm::vec3> normals;
  std::vector<glm::uvec3> triangles;

  explicit JoinedMesh(const Mesh& mesh) {
    for (const Primitive& primitive : mesh.primitives) {
      const std::uint32_t first = first_vertices.emplace_back(positions.size());
      positions.insert(positions.end(), primitive.positions.begin(), primitive.positions.end());
      normals.insert(normals.end(), primitive.normals.begin(), primitive.normals.end());
      for (const glm::uvec3& triangle : primitive.triangles)
        triangles.push_back(triangle + first);
    }
  }
};

std::vector<glm::vec3> displacements_of(const Mesh& mesh, const JoinedMesh& joined,
                                        std::size_t slot) {
  std::vector<glm::vec3> displacements(joined.positions.size(), glm::vec3(0.0F));
  for (std::size_t primitive = 0; primitive < mesh.primitives.size(); ++primitive) {
    const Morph& morph = mesh.primitives[primitive].morphs[slot];
    for (std::size_t entry = 0; entry < morph.vertices.size(); ++entry)
      displacements[joined.first_vertices[primitive] + morph.vertices[entry]] =
          morph.positions[entry];
  }
  return displacements;
}

/// An edge from a vertex, before and after a morph.
struct MorphedEdge {
  glm::dvec3 before;
  glm::dvec3 after;
};

/// Rotates `vector` by the rotation from the normal `from` to `to`, followed by the twist about
/// `to` that best aligns the edges with their morphed directions. Exact for a rigid motion.
glm::vec3 rotate_with_fan(glm::vec3 from, glm::vec3 to, std::span<const MorphedEdge> edges,
                          glm::vec3 vector) {
  glm::vec2 twist(0.0F); // The twist's cosine and sine, unnormalised.
  for (const auto& [before, after] : edges) {
    if (glm::length(before) == 0.0 || glm::length(after) == 0.0)
      continue;
    const glm::vec3 rotated = glm::cross(to, rotate_between(from, to, glm::normalize(before)));
    const glm::vec3 goal = glm::cross(to, glm::vec3(glm::normalize(after)));
    twist += glm::vec2(glm::dot(rotated, goal), glm::dot(glm::cross(rotated, goal), to));
  }
  return glm::angleAxis(std::atan2(twist.y, twist.x), to) * rotate_between(from, to, vector);
}

glm::vec3 normal_delta(const JoinedMesh& mesh, const Weld& weld,
                       const std::vector<glm::vec3>& displacements, std::uint32_t vertex) {
  const std::uint32_t welded = weld.welded_of(vertex);
  const auto is_deformed = [&](std::uint32_t triangle) {
    const glm::uvec3 corners = mesh.triangles[triangle];
    return displacements[corners.x] != displacements[corners.y] ||
           displacements[corners.x] != displacements[corners.z];
  };
  if (std::ranges::none_of(weld.triangles(welded), is_deformed))
    return glm::vec3(0.0F);

  glm::dvec3 before(0.0);
  glm::dvec3 after(0.0);
  std::vector<MorphedEdge> edges;
  for (const std::uint32_t triangle : weld.triangles(welded)) {
    glm::uvec3 corners = mesh.triangles[triangle];
    while (weld.welded_of(corners.x) != welded)
      corners = {corners.y, corners.z, corners.x};
    if (displacements[corners.x] != displacements[vertex])
      continue; // The seam has opened, and this triangle is on its other side.
    for (const std::uint32_t end : {corners.y, corners.z}) {
      const glm::dvec3 edge = glm::dvec3(mesh.positions[end]) - glm::dvec3(mesh.positions[vertex]);
      edges.push_back({edge, edge + glm::dvec3(displacements[end] - displacements[vertex])});
    }
    const MorphedEdge& next = edges[edges.size() - 2];
    before += corner_normal(next.before, edges.back().before);
    after += corner_normal(next.after, edges.back().after);
  }
  if (glm::length(before) < 1e-9 || glm::length(after) < 1e-9)
    return glm::vec3(0.0F);
  const glm::vec3 normal = mesh.normals[vertex];
  const glm::vec3 rotated =
      rotate_with_fan(glm::normalize(before), glm::normalize(after), edges, normal);
  // An in-plane stretch leaves the normal unchanged up to rounding error.
  return glm::distance(rotated, normal) < 1e-6F ? glm::vec3(0.0F) : rotated - normal;
}

void add_normal_deltas(const JoinedMesh& joined, const Weld& weld, std::size_t slot, Mesh& mesh) {
  const std::vector<glm::vec3> displacements = displacements_of(mesh, joined, slot);
  for (std::size_t index = 0; index < mesh.primitives.size(); ++index) {
    Primitive& primitive = mesh.primitives[index];
    if (!primitive.morphs[slot].normals.empty())
      continue;
    Morph morph;
    for (std::uint32_t vertex = 0; vertex < primitive.positions.size(); ++vertex) {
      const std::uint32_t joined_vertex = joined.first_vertices[index] + vertex;
      const glm::vec3 delta = normal_delta(joined, weld, displacements, joined_vertex);
      if (delta == glm::vec3(0.0F) && displacements[joined_vertex] == glm::vec3(0.0F))
        continue;
      morph.vertices.push_back(vertex);
      morph.positions.push_back(displacements[joined_vertex]);
      morph.normals.push_back(delta);
    }
    primitive.morphs[slot] = std::move(morph);
  }
}

void add_morph_normals(Mesh& mesh) {
  const JoinedMesh joined(mesh);
  std::vector<std::uint32_t> vertices(joined.positions.size());
  std::iota(vertices.begin(), vertices.end(), 0U);
  const Weld weld(joined.positions, joined.normals, vertices, joined.triangles);
  tbb::parallel_for(std::size_t{0}, mesh.targets.size(), [&](std::size_t slot) {
    if (std::ranges::any_of(mesh.primitives,
                            [&](auto& one) { return lacks_normals(one.morphs[slot]); }))
      add_normal_deltas(joined, weld, slot, mesh);
  });
}

} // namespace

std::optional<Character> with_morph_normals(const Character& character) {
  if (std::ranges::none_of(character.meshes, has_morph_without_normals))
    return std::nullopt;
  Character rotated = character;
  for (Mesh& mesh : rotated.meshes)
    if (has_morph_without_normals(mesh))
      add_morph_normals(mesh);
  return rotated;
}

} // namespace gloam
