#include "targets/topology.hpp"

#include "mesh/points.hpp"

#include <gloam/pose.hpp>

namespace gloam::importing {

Topology topology_of(const Source& source) {
  const std::size_t no_mesh = source.meshes.size();
  const LocalPoints local = localize_points(source);
  Topology topology{.has_control_points = !source.is_unindexed,
                    .transforms = std::vector(no_mesh + 1, glm::dmat4(1.0)),
                    .transform_of = local.mesh_of,
                    .origins = local.origins,
                    .metres_per_unit = source.metres_per_unit};
  for (std::size_t point = 0; point < source.points.size(); ++point)
    topology.points.push_back(local.origins[local.mesh_of[point]] +
                              glm::dvec3(local.positions[point]));
  const Character nodes{.meshes = std::vector<Mesh>(no_mesh),
                        .nodes = source.scene.nodes,
                        .roots = source.scene.roots};
  const Pose rest = rest_pose(nodes);
  for (std::size_t node = nodes.nodes.size(); node-- > 0;)
    if (const auto mesh = nodes.nodes[node].mesh)
      topology.transforms[*mesh] = rest.world[node];

  for (std::size_t mesh = 0; mesh < no_mesh; ++mesh)
    for (const Submesh& submesh : source.meshes[mesh].submeshes) {
      topology.polygon_sizes.insert(topology.polygon_sizes.end(), submesh.polygon_sizes.begin(),
                                    submesh.polygon_sizes.end());
      topology.corners.insert(topology.corners.end(), submesh.corners.begin(),
                              submesh.corners.end());
    }
  return topology;
}

Topology topology_of(const Character& character) {
  Topology topology{.transforms = std::vector(character.meshes.size(), glm::dmat4(1.0)),
                    .origins = std::vector(character.meshes.size(), glm::dvec3(0.0))};
  const Pose rest = rest_pose(character);
  const std::vector<Surface> surfaces = surfaces_of(character);
  for (std::size_t i = surfaces.size(); i-- > 0;)
    topology.transforms[surfaces[i].mesh] = surface_matrices(character, rest, surfaces[i]).front();

  for (std::size_t mesh = 0; mesh < character.meshes.size(); ++mesh)
    for (const Primitive& primitive : character.meshes[mesh].primitives) {
      const auto first = static_cast<std::uint32_t>(topology.points.size());
      topology.points.insert(topology.points.end(), primitive.positions.begin(),
                             primitive.positions.end());
      topology.transform_of.resize(topology.points.size(), mesh);
      for (const glm::uvec3& t : primitive.triangles)
        topology.corners.insert(topology.corners.end(), {first + t.x, first + t.y, first + t.z});
    }
  topology.polygon_sizes.assign(topology.corners.size() / 3, 3);
  return topology;
}

} // namespace gloam::importing
