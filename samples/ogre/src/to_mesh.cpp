#include "to_mesh.hpp"

#include <algorithm>

namespace gloam::ogre {
namespace {

constexpr std::size_t influences_per_vertex = 4;

/// To a micrometre or so, which drops the noise that would differ between machines.
glm::vec3 snapped(const Point& point) {
  return glm::round(point * 0x1p20) * 0x1p-20 + 0.0;
}

std::vector<Influence> influences_of(const Vertex& vertex) {
  std::vector<Influence> influences;
  influences.reserve(joint_count);
  for (std::uint32_t joint = 0; joint < joint_count; ++joint)
    influences.push_back({joint, static_cast<float>(std::round(vertex.weights[joint] * 1021))});
  std::ranges::stable_sort(influences, std::greater{}, &Influence::weight);
  influences.resize(influences_per_vertex);
  float total = 0;
  for (const Influence& influence : influences)
    total += influence.weight;
  for (Influence& influence : influences)
    influence = {influence.weight > 0 ? influence.joint : 0, influence.weight / total};
  return influences;
}

/// The primitive under construction. A source vertex is split wherever it lies on a UV seam.
struct MeshBuilder {
  Primitive primitive;
  std::vector<std::uint32_t> sources; ///< For each vertex, its source vertex.
  std::vector<glm::uvec3> triangles;  ///< Over the source vertices, so without seams.
};

void add_grid(const QuadGrid& grid, const Chart& chart, MeshBuilder& builder) {
  std::map<std::pair<int, int>, std::uint32_t> made;
  const auto vertex_at = [&](int row, int column) {
    const auto [entry, is_new] = made.try_emplace({row, column}, builder.sources.size());
    if (is_new) {
      builder.sources.push_back(grid.at(row, column));
      builder.primitive.uv_sets[0].emplace_back(chart.us[column], chart.vs[row]);
    }
    return entry->second;
  };
  for (const auto& [row, column] : grid.quads()) {
    const std::array quad{vertex_at(row, column), vertex_at(row, column + 1),
                          vertex_at(row + 1, column + 1), vertex_at(row + 1, column)};
    for (const std::size_t corner : {1, 2}) {
      const glm::uvec3 half(quad[0], quad[corner], quad[corner + 1]);
      builder.primitive.triangles.push_back(half);
      builder.triangles.emplace_back(builder.sources[half.x], builder.sources[half.y],
                                     builder.sources[half.z]);
    }
    builder.primitive.polygon_sizes.push_back(4);
  }
}

void add_vertices(const QuadMesh& shape, MeshBuilder& builder) {
  std::vector<glm::vec3> positions(shape.vertices.size());
  std::ranges::transform(shape.vertices, positions.begin(), snapped, &Vertex::position);
  const auto normals = smooth_normals(positions, builder.triangles);
  Primitive& primitive = builder.primitive;
  for (const std::uint32_t source : builder.sources) {
    const PaintMasks& masks = shape.vertices[source].masks;
    primitive.positions.push_back(positions[source]);
    primitive.normals.push_back(normals[source]);
    primitive.colors.emplace_back(masks.flush, masks.horn, masks.wet, masks.thin);
    std::ranges::copy(influences_of(shape.vertices[source]),
                      std::back_inserter(primitive.influences));
  }
}

Morph morph_of(const QuadMesh& shape, PartKind kind, const Expression& expression,
               const MeshBuilder& builder) {
  std::vector<glm::vec3> moves, moved;
  for (const Vertex& vertex : shape.vertices) {
    moves.push_back(snapped(expression.move(vertex, kind)));
    moved.push_back(snapped(vertex.position) + moves.back());
  }
  const auto normals = smooth_normals(moved, builder.triangles);
  Morph morph;
  for (std::uint32_t vertex = 0; vertex < builder.sources.size(); ++vertex) {
    const std::uint32_t source = builder.sources[vertex];
    const glm::vec3 tilt = normals[source] - builder.primitive.normals[vertex];
    if (moves[source] == glm::vec3(0) && tilt == glm::vec3(0))
      continue;
    morph.vertices.push_back(vertex);
    morph.positions.push_back(moves[source]);
    morph.normals.push_back(tilt);
  }
  return morph;
}

} // namespace

Mesh to_mesh(const QuadMesh& shape, PartKind kind, const Atlas& atlas,
             const std::vector<Expression>& expressions) {
  MeshBuilder builder;
  builder.primitive.uv_sets.resize(1);
  builder.primitive.influences_per_vertex = influences_per_vertex;
  for (const QuadGrid& grid : shape.grids)
    add_grid(grid, atlas.at(&grid), builder);
  add_vertices(shape, builder);

  Mesh mesh;
  for (std::size_t target = 0; target < expressions.size(); ++target)
    if (Morph morph = morph_of(shape, kind, expressions[target], builder);
        !morph.vertices.empty()) {
      mesh.targets.push_back(target);
      builder.primitive.morphs.push_back(std::move(morph));
    }
  mesh.primitives.push_back(std::move(builder.primitive));
  return mesh;
}

} // namespace gloam::ogre
