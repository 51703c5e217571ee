#include "gltf/accessor.hpp"
#include "gltf/record.hpp"

#include <fmt/core.h>
#include <glm/geometric.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gloam::gltf {
namespace {

// glTF's `mode`. Lower numbers are points and lines.
constexpr std::uint64_t triangle_list = 4;
constexpr std::uint64_t triangle_strip = 5;
constexpr std::uint64_t triangle_fan = 6;

std::vector<std::uint32_t> read_corners(Reader& reader, const Field& indices,
                                        std::size_t vertex_count) {
  if (!indices) {
    std::vector<std::uint32_t> corners(vertex_count);
    std::iota(corners.begin(), corners.end(), 0U);
    return corners;
  }
  const Accessor accessor(reader, indices);
  std::vector<std::uint32_t> corners = accessor.read_integers();
  for (std::size_t corner = 0; corner < corners.size(); ++corner)
    if (corners[corner] >= vertex_count)
      accessor.field().fail(
          fmt::format("has the index {} in element {}, which is out of range for {} vertices",
                      corners[corner], corner, vertex_count));
  return corners;
}

std::vector<glm::uvec3> read_triangles(Reader& reader, const Field& primitive, std::uint64_t mode,
                                       std::size_t vertex_count) {
  const std::vector<std::uint32_t> corners =
      read_corners(reader, primitive["indices"], vertex_count);
  if (mode == triangle_list && corners.size() % 3 != 0)
    reader.warn(primitive, "has corners left over after its last triangle; they are ignored");
  const std::size_t step = mode == triangle_list ? 3 : 1;
  reader.charge(primitive, corners.size() / step, sizeof(glm::uvec3));
  std::vector<glm::uvec3> triangles;
  triangles.reserve(corners.size() / step);
  for (std::size_t first = 0; first + 2 < corners.size(); first += step) {
    if (mode == triangle_fan)
      triangles.emplace_back(corners[first + 1], corners[first + 2], corners[0]);
    else if (mode == triangle_strip && first % 2 == 1)
      triangles.emplace_back(corners[first], corners[first + 2], corners[first + 1]);
    else
      triangles.emplace_back(corners[first], corners[first + 1], corners[first + 2]);
  }
  return triangles;
}

/// Lists the vertices that the triangles use, and renumbers the triangles to match.
void keep_used_vertices(std::size_t vertex_count, Primitive& primitive) {
  std::vector<std::uint32_t> used;
  for (const glm::uvec3& triangle : primitive.triangles)
    used.insert(used.end(), {triangle.x, triangle.y, triangle.z});
  std::ranges::sort(used);
  used.erase(std::unique(used.begin(), used.end()), used.end());
  if (used.size() == vertex_count)
    return;
  for (glm::uvec3& triangle : primitive.triangles)
    for (int corner = 0; corner < 3; ++corner)
      triangle[corner] = static_cast<std::uint32_t>(
          std::ranges::lower_bound(used, triangle[corner]) - used.begin());
  primitive.source_vertices = std::move(used);
  primitive.source_vertex_count = vertex_count;
}

/// Replaces NaN and infinity by 0, for attributes that do not affect the geometry.
template <class Element>
std::vector<Element> read_sanitised(Reader& reader, const Field& field,
                                    const Primitive& primitive) {
  auto elements = Accessor(reader, field, primitive).read_unchecked<Element>();
  bool repaired = false;
  for (Element& element : elements)
    for (int axis = 0; axis < Element::length(); ++axis)
      if (!std::isfinite(element[axis])) {
        element[axis] = 0.0F;
        repaired = true;
      }
  if (repaired)
    reader.warn(field, "has numbers that are not finite; they are read as 0");
  return elements;
}

void read_shading_attributes(Reader& reader, const Field& attributes, Primitive& primitive) {
  primitive.normals = read_normals(reader, attributes["NORMAL"], primitive);
  primitive.flat_shaded = !attributes["NORMAL"];
  if (attributes["TANGENT"] && attributes["NORMAL"])
    primitive.tangents = read_sanitised<glm::vec4>(reader, attributes["TANGENT"], primitive);
  while (const Field set = attributes[fmt::format("TEXCOORD_{}", primitive.uv_sets.size())])
    primitive.uv_sets.push_back(read_sanitised<glm::vec2>(reader, set, primitive));
  if (attributes["COLOR_0"])
    primitive.colors = Accessor(reader, attributes["COLOR_0"], primitive).read_colors(1.0F);
}

Morph read_morph(Reader& reader, const Field& target, const Primitive& primitive) {
  const auto read_deltas = [&](const Field& field) {
    return field ? Accessor(reader, field, primitive).read_nonzero<glm::vec3>()
                 : Sparse<glm::vec3>{};
  };
  const Sparse<glm::vec3> positions = read_deltas(target["POSITION"]);
  const Sparse<glm::vec3> normals =
      primitive.flat_shaded ? Sparse<glm::vec3>{} : read_deltas(target["NORMAL"]);
  Morph morph{.vertices = union_of(positions.indices, normals.indices)};
  morph.positions = scatter_to(morph.vertices, positions);
  if (!normals.indices.empty()) // Exporters write all zeros for "no deltas".
    morph.normals = scatter_to(morph.vertices, normals);
  return morph;
}

std::vector<std::uint32_t> read_polygon_sizes(Reader& reader, const Field& field,
                                              std::size_t triangle_count) {
  if (!field)
    return {};
  std::vector<std::uint32_t> sizes = Accessor(reader, field).read_integers();
  const std::uint64_t corners = std::accumulate(sizes.begin(), sizes.end(), std::uint64_t{0});
  if (corners == triangle_count + 2 * sizes.size() && std::ranges::min(sizes) >= 3)
    return sizes;
  reader.warn(field, "no longer fits the triangles; the polygons are ignored");
  return {};
}

} // namespace

std::vector<glm::vec3> read_normals(Reader& reader, const Field& field,
                                    const Primitive& primitive) {
  constexpr double rounding = 5e-4;
  reader.charge(field, primitive.positions.size(), sizeof(glm::dvec3));
  if (!field)
    return smooth_normals(primitive.positions, primitive.triangles);
  auto normals = Accessor(reader, field, primitive).read_unchecked<glm::vec3>();
  std::vector<glm::vec3> smooth;
  for (std::size_t vertex = 0; vertex < normals.size(); ++vertex) {
    const glm::dvec3 normal(normals[vertex]);
    const double length = glm::length(normal);
    if (length == 0.0 || !std::isfinite(length)) {
      if (smooth.empty())
        smooth = smooth_normals(primitive.positions, primitive.triangles);
      normals[vertex] = smooth[vertex];
    } else if (std::abs(length - 1.0) > rounding) {
      normals[vertex] = normal / length;
    }
  }
  if (!smooth.empty())
    reader.warn(field, "has normals that are zero or not finite; the triangles' are used there");
  return normals;
}

Primitive read_primitive(Reader& reader, const Field& field, std::size_t target_count,
                         bool used_only) {
  const std::uint64_t mode = field["mode"].integer(triangle_list);
  if (mode > triangle_fan)
    field["mode"].fail(fmt::format("is {}, which is no mode of glTF", mode));
  reader.charge(field, target_count, sizeof(Morph));
  const Field attributes = field["attributes"];
  Primitive primitive;
  if (mode >= triangle_list && attributes["POSITION"]) {
    const Accessor positions(reader, attributes["POSITION"]);
    const bool trims = used_only && field["indices"];
    if (!trims)
      primitive.positions = positions.read<glm::vec3>();
    primitive.triangles = read_triangles(reader, field, mode, positions.count());
    if (trims && !primitive.triangles.empty()) {
      keep_used_vertices(positions.count(), primitive);
      primitive.positions =
          (primitive.source_vertices.empty() ? positions
                                             : Accessor(reader, attributes["POSITION"], primitive))
              .read<glm::vec3>();
    }
  }
  if (primitive.triangles.empty())
    return {.morphs = std::vector<Morph>(target_count)};
  read_shading_attributes(reader, attributes, primitive);
  read_influences(reader, attributes, primitive);
  for (std::size_t target = 0; target < target_count; ++target)
    primitive.morphs.push_back(read_morph(reader, field["targets"].at(target), primitive));
  primitive.polygon_sizes =
      read_polygon_sizes(reader, record_of(field)["polygonSizes"], primitive.triangles.size());
  primitive.material = field["material"].optional_index_into("materials");
  return primitive;
}

} // namespace gloam::gltf
