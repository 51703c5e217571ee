#include "cast.hpp"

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

/// A primitive has a vertex for each place that one of the clay's has in the atlas.
struct Casting {
  Primitive primitive;
  std::vector<std::uint32_t> sources; ///< For each vertex, the clay's.
  std::vector<glm::uvec3> triangles;  ///< Over the clay's vertices, so without seams.
};

void add_sheet(const Sheet& sheet, const Chart& chart, Casting& casting) {
  std::map<std::pair<int, int>, std::uint32_t> made;
  const auto vertex_at = [&](int row, int column) {
    const auto [entry, is_new] = made.try_emplace({row, column}, casting.sources.size());
    if (is_new) {
      casting.sources.push_back(sheet.at(row, column));
      casting.primitive.uv_sets[0].emplace_back(chart.us[column], chart.vs[row]);
    }
    return entry->second;
  };
  for (const auto& [row, column] : sheet.quads()) {
    const std::array quad{vertex_at(row, column), vertex_at(row, column + 1),
                          vertex_at(row + 1, column + 1), vertex_at(row + 1, column)};
    for (const std::size_t corner : {1, 2}) {
      const glm::uvec3 half(quad[0], quad[corner], quad[corner + 1]);
      casting.primitive.triangles.push_back(half);
      casting.triangles.emplace_back(casting.sources[half.x], casting.sources[half.y],
                                     casting.sources[half.z]);
    }
    casting.primitive.polygon_sizes.push_back(4);
  }
}

void add_vertices(const Clay& clay, Casting& casting) {
  std::vector<glm::vec3> positions(clay.vertices.size());
  std::ranges::transform(clay.vertices, positions.begin(), snapped, &Vertex::position);
  const auto normals = smooth_normals(positions, casting.triangles);
  Primitive& primitive = casting.primitive;
  for (const std::uint32_t source : casting.sources) {
    const Pigment& pigment = clay.vertices[source].pigment;
    primitive.positions.push_back(positions[source]);
    primitive.normals.push_back(normals[source]);
    primitive.colors.emplace_back(pigment.flush, pigment.horn, pigment.wet, pigment.thin);
    std::ranges::copy(influences_of(clay.vertices[source]),
                      std::back_inserter(primitive.influences));
  }
}

Morph morph_of(const Clay& clay, Tissue tissue, const Expression& expression,
               const Casting& casting) {
  std::vector<glm::vec3> moves, moved;
  for (const Vertex& vertex : clay.vertices) {
    moves.push_back(snapped(expression.move(vertex, tissue)));
    moved.push_back(snapped(vertex.position) + moves.back());
  }
  const auto normals = smooth_normals(moved, casting.triangles);
  Morph morph;
  for (std::uint32_t vertex = 0; vertex < casting.sources.size(); ++vertex) {
    const std::uint32_t source = casting.sources[vertex];
    const glm::vec3 tilt = normals[source] - casting.primitive.normals[vertex];
    if (moves[source] == glm::vec3(0) && tilt == glm::vec3(0))
      continue;
    morph.vertices.push_back(vertex);
    morph.positions.push_back(moves[source]);
    morph.normals.push_back(tilt);
  }
  return morph;
}

} // namespace

Mesh cast_mesh(const Clay& clay, Tissue tissue, const Atlas& atlas,
               const std::vector<Expression>& expressions) {
  Casting casting;
  casting.primitive.uv_sets.resize(1);
  casting.primitive.influences_per_vertex = influences_per_vertex;
  for (const Sheet& sheet : clay.sheets)
    add_sheet(sheet, atlas.at(&sheet), casting);
  add_vertices(clay, casting);

  Mesh mesh;
  for (std::size_t target = 0; target < expressions.size(); ++target)
    if (Morph morph = morph_of(clay, tissue, expressions[target], casting);
        !morph.vertices.empty()) {
      mesh.targets.push_back(target);
      casting.primitive.morphs.push_back(std::move(morph));
    }
  mesh.primitives.push_back(std::move(casting.primitive));
  return mesh;
}

} // namespace gloam::ogre
