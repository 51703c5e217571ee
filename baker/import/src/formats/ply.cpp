#include "formats/formats.hpp"

#include "formats/ply_elements.hpp"
#include "materials/materials.hpp"
#include "mesh/polygons.hpp"
#include "tokens.hpp"

#include <algorithm>

namespace gloam::importing {
namespace {

const PlyElement& find_element(const PlyFile& ply, std::string_view name) {
  static const PlyElement missing;
  if (std::ranges::count(ply.elements, name, &PlyElement::name) > 1)
    fail(ErrorKind::malformed, "it has more than one '{}' element", name);
  const auto found = std::ranges::find(ply.elements, name, &PlyElement::name);
  return found != ply.elements.end() ? *found : missing;
}

/// The property that has one of the space-separated `names`, or null.
const PlyProperty* find_ply_property(const PlyElement& element, std::string_view names,
                                     bool is_list = false) {
  for (const std::string_view name : split_tokens(names))
    for (const PlyProperty& property : element.properties)
      if (property.name == name && property.length_type.has_value() == is_list)
        return &property;
  return nullptr;
}

/// A vector for each item, from one property for each component. Empty if it has none of them.
/// With `is_color`, integers are scaled to 0..1 and a missing alpha is 1.
template <typename Vector>
std::vector<Vector> ply_vectors(const PlyElement& element,
                                std::initializer_list<std::string_view> components,
                                bool is_color = false) {
  std::vector<Vector> vectors;
  for (int axis = 0; axis < Vector::length(); ++axis) {
    const PlyProperty* property = find_ply_property(element, components.begin()[axis]);
    if (property == nullptr)
      continue;
    const double full = property->type.size == 2 ? 65535.0 : 255.0;
    const double divisor = is_color && !property->type.is_float ? full : 1.0;
    vectors.resize(element.count, Vector(is_color ? 1 : 0));
    for (std::size_t i = 0; i < element.count; ++i)
      vectors[i][axis] = static_cast<typename Vector::value_type>(property->values[i] / divisor);
  }
  return vectors;
}

std::vector<glm::vec4> ply_colors(const PlyElement& element) {
  return ply_vectors<glm::vec4>(
      element,
      {"red r diffuse_red", "green g diffuse_green", "blue b diffuse_blue", "alpha diffuse_alpha"},
      true);
}

constexpr std::string_view index_lists = "vertex_indices vertex_index";

/// Each list holds strips that are parted by -1, or joined by triangles without area.
PlyElement faces_of_strips(const PlyElement& strips) {
  const PlyProperty* lists = find_ply_property(strips, index_lists, true);
  if (lists == nullptr)
    return {};
  PlyProperty indices{lists->name, lists->type, lists->length_type};
  auto next = lists->values.begin();
  for (const std::uint32_t length : lists->lengths)
    for (auto strip = next, end = next + length; next != end; ++next)
      if (*next == -1.0) {
        strip = next + 1;
      } else if (next - strip >= 2 && next[0] != next[-1] && next[0] != next[-2] &&
                 next[-1] != next[-2]) {
        const glm::uvec3 at = strip_triangle(static_cast<std::uint32_t>(next - strip));
        indices.values.insert(indices.values.end(), {strip[at.x], strip[at.y], strip[at.z]});
        indices.lengths.push_back(3);
      }
  return {.count = indices.lengths.size(), .properties = {indices}};
}

/// Faces may have colours and UVs of their own. Their UVs replace the vertices'; their colours
/// count if the vertices have none.
Submesh ply_submesh(const PlyElement& vertices, const PlyElement& faces, Context& context) {
  const PlyProperty* lists = find_ply_property(faces, index_lists, true);
  if (lists == nullptr)
    return {};
  const PlyProperty& indices = *lists;
  const auto normals = ply_vectors<glm::vec3>(vertices, {"nx", "ny", "nz"});
  const auto uvs = ply_vectors<glm::vec2>(vertices, {"u s tx texture_u", "v t ty texture_v"});
  const auto colors = ply_colors(vertices);
  const auto face_colors = ply_colors(faces);
  const PlyProperty* face_uvs = find_ply_property(faces, "texcoord", true);

  Submesh submesh;
  submesh.uv_sets.resize(face_uvs != nullptr || !uvs.empty() ? 1 : 0);
  std::size_t first = 0;
  std::size_t first_uv = 0;
  for (std::size_t face = 0; face < faces.count; ++face) {
    const std::size_t size = indices.lengths[face];
    const std::size_t uv_count = face_uvs != nullptr ? face_uvs->lengths[face] : 0;
    if (size >= 3)
      submesh.polygon_sizes.push_back(indices.lengths[face]);
    else
      context.warn_of_non_polygons();
    for (std::size_t i = 0; i < size && size >= 3; ++i) {
      const double number = indices.values[first + i];
      if (!(number >= 0.0 && number < static_cast<double>(vertices.count)))
        fail(ErrorKind::malformed, "a polygon uses vertex {} of {}", number, vertices.count);
      const std::uint32_t point = submesh.corners.emplace_back(static_cast<std::uint32_t>(number));
      if (!normals.empty())
        submesh.normals.push_back(normals[point]);
      if (!colors.empty() || !face_colors.empty())
        submesh.colors.push_back(colors.empty() ? face_colors[face] : colors[point]);
      if (uv_count >= 2 * size)
        submesh.uv_sets[0].emplace_back(face_uvs->values[first_uv + 2 * i],
                                        face_uvs->values[first_uv + 2 * i + 1]);
      else if (!submesh.uv_sets.empty())
        submesh.uv_sets[0].push_back(uvs.empty() ? glm::vec2(0.0F) : uvs[point]);
    }
    first += size;
    first_uv += uv_count;
  }
  return submesh;
}

} // namespace

Source read_ply(std::string file, Context& context) {
  if (!file.starts_with("ply"))
    file = context.decode(file);
  const PlyFile ply = parse_ply(file);
  const PlyElement& vertices = find_element(ply, "vertex");
  Source source = make_source(context.model_name());
  source.points = ply_vectors<glm::dvec3>(vertices, {"x", "y", "z"});
  if (source.points.empty())
    fail(ErrorKind::malformed, "it has no vertices with x, y and z");

  SourceMesh mesh{.name = context.model_name()};
  mesh.submeshes.push_back(ply_submesh(vertices, find_element(ply, "face"), context));
  mesh.submeshes.push_back(
      ply_submesh(vertices, faces_of_strips(find_element(ply, "tristrips")), context));
  std::erase_if(mesh.submeshes, [](const Submesh& submesh) { return submesh.corners.empty(); });
  if (mesh.submeshes.empty())
    return source;
  if (ply.textures.size() > 1)
    context.warn("only the first of its {} textures is used; export it as OBJ",
                 ply.textures.size());
  MaterialTable materials(source.scene, context);
  const std::size_t material =
      materials.add({.factors = {.name = context.model_name(), .double_sided = true},
                     .color = {ply.textures.empty() ? "" : ply.textures[0]}});
  for (Submesh& submesh : mesh.submeshes)
    materials.assign(material, submesh);
  source.meshes.push_back(std::move(mesh));
  source.scene.nodes[0].mesh = 0;
  return source;
}

} // namespace gloam::importing
