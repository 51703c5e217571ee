#include "fbx/points.hpp"

#include <glm/gtc/type_ptr.hpp>

#include <algorithm>

namespace gloam::importing::fbx {
namespace {

/// The point at each corner, in parts as assimp makes them: by material, in order of first use.
std::vector<std::vector<std::uint32_t>> corners_by_part(const Geometry& geometry, bool is_split) {
  const Record& record = *geometry.record;
  const std::vector<double>& materials = record["LayerElementMaterial"]["Materials"].array;
  std::map<double, std::size_t> part_of_material;
  std::vector<std::vector<std::uint32_t>> submeshes;
  std::vector<std::uint32_t> polygon;
  std::size_t polygon_count = 0;
  for (const double number : record["PolygonVertexIndex"].array) {
    // A polygon's last corner is written as -1 - index.
    const bool is_last = number < 0.0;
    polygon.push_back(geometry.first_point +
                      to_index(is_last ? -1.0 - number : number, geometry.point_count, record));
    if (!is_last)
      continue;
    const double material =
        is_split && polygon_count < materials.size() ? materials[polygon_count] : 0.0;
    const std::size_t submesh =
        part_of_material.try_emplace(material, submeshes.size()).first->second;
    submeshes.resize(part_of_material.size());
    if (polygon.size() >= 3)
      submeshes[submesh].insert(submeshes[submesh].end(), polygon.begin(), polygon.end());
    polygon.clear();
    ++polygon_count;
  }
  std::erase_if(submeshes, [](const auto& corners) { return corners.empty(); });
  return submeshes;
}

Geometry add_points(const Record& record, std::vector<glm::vec3>& points) {
  const std::vector<double>& numbers = record["Vertices"].array;
  const Geometry geometry{&record, static_cast<std::uint32_t>(points.size()), numbers.size() / 3};
  for (std::size_t i = 0; i < geometry.point_count; ++i)
    points.emplace_back(glm::make_vec3(&numbers[3 * i]));
  return geometry;
}

/// Gives the mesh's corners their numbers in `points`, unless assimp saw other polygons than we do.
bool renumber_corners(const Geometry& geometry, std::span<const glm::vec3> assimp_points,
                      std::span<const glm::vec3> points, SourceMesh& mesh) {
  const auto is_same_place = [&](std::uint32_t ours, std::uint32_t theirs) {
    return !(glm::distance(points[ours], assimp_points[theirs]) >
             1e-4F * glm::length(points[ours]) + 1e-12F);
  };
  auto submeshes = corners_by_part(geometry, mesh.submeshes.size() > 1);
  if (submeshes.size() != mesh.submeshes.size())
    return false;
  for (std::size_t i = 0; i < submeshes.size(); ++i) {
    if (submeshes[i].size() != mesh.submeshes[i].corners.size())
      return false;
    // Not all need agree: assimp reads a number of very many digits as 0.
    std::size_t agreeing = 0;
    for (std::size_t corner = 0; corner < submeshes[i].size(); ++corner)
      agreeing += is_same_place(submeshes[i][corner], mesh.submeshes[i].corners[corner]) ? 1 : 0;
    if (2 * agreeing < submeshes[i].size())
      return false;
    mesh.submeshes[i].corners = std::move(submeshes[i]);
  }
  return true;
}

} // namespace

std::vector<Geometry> restore_points(const Objects& objects, std::span<const Model> models,
                                     Source& source) {
  std::vector<Geometry> geometries(source.meshes.size());
  std::vector<glm::vec3> points;
  for (const Model& model : models) {
    const std::optional<std::size_t> mesh = source.scene.nodes[model.node].mesh;
    const auto records = objects.children(*model.record, "Geometry", "Mesh");
    if (!mesh && !records.empty() &&
        !corners_by_part(add_points(*records[0], points), false).empty())
      fail(ErrorKind::malformed, "the mesh of '{}' is damaged; export it again",
           name_of(*model.record));
    if (!mesh || geometries[*mesh].record != nullptr)
      continue;
    if (records.size() != 1)
      fail(ErrorKind::unsupported, "model '{}' holds {} meshes; combine or separate them",
           name_of(*model.record), records.size());
    geometries[*mesh] = add_points(*records[0], points);
    if (!renumber_corners(geometries[*mesh], source.points, points, source.meshes[*mesh]))
      fail(ErrorKind::malformed, "the polygons or materials of '{}' are damaged; export it again",
           name_of(*model.record));
  }
  if (std::ranges::find(geometries, nullptr, &Geometry::record) != geometries.end())
    fail(ErrorKind::malformed, "a mesh belongs to no model; export the file again");
  source.points = std::move(points);
  return geometries;
}

} // namespace gloam::importing::fbx
