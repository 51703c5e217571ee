#include "mesh/points.hpp"

#include <internal/bounds.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <map>

namespace gloam::importing {
namespace {

/// In diagonals of a mesh's bounds. There a float's step is about 1/10,000 of the mesh.
constexpr double max_distance_from_origin = 1024.0;

} // namespace

LocalPoints localize_points(const Source& source) {
  const std::size_t no_mesh = source.meshes.size();
  LocalPoints local{.mesh_of = std::vector(source.points.size(), no_mesh)};
  for (std::size_t mesh = 0; mesh < no_mesh; ++mesh)
    for (const Submesh& submesh : source.meshes[mesh].submeshes)
      for (const std::uint32_t point : submesh.corners)
        local.mesh_of[point] = mesh;

  std::vector<Bounds<double>> boxes(no_mesh + 1);
  for (std::size_t point = 0; point < source.points.size(); ++point)
    boxes[local.mesh_of[point]].add(source.points[point]);
  for (const Bounds<double>& box : boxes) {
    // Rounded to floats, so that readers with float transforms place the mesh exactly.
    const glm::vec3 center = box.centre();
    const double diagonal = box.diagonal();
    const bool is_far = diagonal > 0.0 && glm::length(center) > max_distance_from_origin * diagonal;
    local.origins.emplace_back(is_far ? center : glm::vec3(0.0F));
  }
  // Meshes that share points, as instances with other materials do, share the origin too.
  for (std::size_t mesh = 0; mesh < no_mesh; ++mesh)
    local.origins[mesh] = local.origins[local.mesh_of[source.meshes[mesh].submeshes[0].corners[0]]];
  for (std::size_t point = 0; point < source.points.size(); ++point)
    local.positions.emplace_back(source.points[point] - local.origins[local.mesh_of[point]]);
  return local;
}

void merge_equal_points(Source& source, const LocalPoints& points) {
  // Partition refinement: one class for each mesh, split by position, by each shape and by weights.
  std::vector<std::size_t> class_of = points.mesh_of;
  std::size_t class_count = points.origins.size();
  std::map<std::pair<std::size_t, std::array<std::uint32_t, 3>>, std::size_t> classes;
  const auto split = [&](std::size_t point, const glm::vec3& value) {
    // Adding zero turns -0 into 0.
    const auto bits = std::bit_cast<std::array<std::uint32_t, 3>>(value + 0.0F);
    const auto [entry, is_new] = classes.try_emplace({class_of[point], bits}, class_count);
    class_count += is_new ? 1 : 0;
    class_of[point] = entry->second;
  };
  for (std::size_t point = 0; point < class_of.size(); ++point)
    split(point, points.positions[point]);
  for (const SourceMesh& mesh : source.meshes) {
    for (const Shape& shape : mesh.shapes) {
      classes.clear();
      for (const Delta& delta : shape.deltas)
        split(delta.point, delta.vector);
    }
    for (const auto& [point, influence] : mesh.weights)
      split(point, glm::vec3(mesh.joints[influence.joint].node, influence.weight, 0.0F));
  }

  std::vector<std::uint32_t> first_of_class(class_count);
  for (std::size_t point = class_of.size(); point-- > 0;)
    first_of_class[class_of[point]] = static_cast<std::uint32_t>(point);
  for (SourceMesh& mesh : source.meshes)
    for (Submesh& submesh : mesh.submeshes)
      for (std::uint32_t& corner : submesh.corners)
        corner = first_of_class[class_of[corner]];
}

} // namespace gloam::importing
