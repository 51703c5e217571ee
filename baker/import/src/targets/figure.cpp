#include "targets/figure.hpp"

#include <gloam/pose.hpp>

namespace gloam::importing {

Figure figure_of(const Source& source) {
  const std::size_t no_mesh = source.meshes.size();
  Figure figure{.points = source.points,
                .has_true_points = !source.has_loose_corners,
                .placements = std::vector(no_mesh + 1, glm::dmat4(1.0)),
                .placement_of = std::vector(source.points.size(), no_mesh),
                .metres_per_unit = source.metres_per_unit};
  const Character nodes{.meshes = std::vector<Mesh>(no_mesh),
                        .nodes = source.scene.nodes,
                        .roots = source.scene.roots};
  const Pose rest = rest_pose(nodes);
  for (std::size_t node = nodes.nodes.size(); node-- > 0;)
    if (const auto mesh = nodes.nodes[node].mesh)
      figure.placements[*mesh] = rest.world[node];

  for (std::size_t mesh = 0; mesh < no_mesh; ++mesh)
    for (const Part& part : source.meshes[mesh].parts) {
      figure.polygon_sizes.insert(figure.polygon_sizes.end(), part.polygon_sizes.begin(),
                                  part.polygon_sizes.end());
      for (const std::uint32_t point : part.corners) {
        figure.corners.push_back(point);
        figure.placement_of[point] = mesh;
      }
    }
  return figure;
}

Figure figure_of(const Character& character) {
  Figure figure{.placements = std::vector(character.meshes.size(), glm::dmat4(1.0))};
  const Pose rest = rest_pose(character);
  const std::vector<Surface> surfaces = surfaces_of(character);
  for (std::size_t i = surfaces.size(); i-- > 0;)
    figure.placements[surfaces[i].mesh] = surface_matrices(character, rest, surfaces[i]).front();

  for (std::size_t mesh = 0; mesh < character.meshes.size(); ++mesh)
    for (const Primitive& primitive : character.meshes[mesh].primitives) {
      const auto first = static_cast<std::uint32_t>(figure.points.size());
      figure.points.insert(figure.points.end(), primitive.positions.begin(),
                           primitive.positions.end());
      figure.placement_of.resize(figure.points.size(), mesh);
      for (const glm::uvec3& t : primitive.triangles)
        figure.corners.insert(figure.corners.end(), {first + t.x, first + t.y, first + t.z});
    }
  figure.polygon_sizes.assign(figure.corners.size() / 3, 3);
  return figure;
}

} // namespace gloam::importing
