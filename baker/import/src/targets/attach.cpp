#include "targets/attach.hpp"

#include "mesh/normal_deltas.hpp"

#include <algorithm>
#include <map>

namespace gloam::importing {
namespace {

bool is_nonzero(const glm::vec3& displacement) {
  return displacement != glm::vec3(0.0F);
}

} // namespace

void attach_target(Source& source, const std::string& name,
                   std::span<const glm::vec3> displacements) {
  const bool is_empty = std::ranges::none_of(displacements, is_nonzero);
  for (std::size_t mesh = 0; mesh < source.meshes.size(); ++mesh) {
    Shape shape{.name = name};
    std::vector<bool> is_listed(displacements.size());
    for (const Submesh& submesh : source.meshes[mesh].submeshes)
      for (const std::uint32_t point : submesh.corners)
        if (is_nonzero(displacements[point]) && !is_listed[point]) {
          shape.deltas.push_back({point, displacements[point]});
          is_listed[point] = true;
        }
    if (!shape.deltas.empty() || (is_empty && mesh == 0))
      add_shape(source, mesh, std::move(shape));
  }
}

NewTarget target_for_gltf(const Character& character, const std::string& name,
                          std::span<const glm::vec3> displacements) {
  const bool is_empty = std::ranges::none_of(displacements, is_nonzero);
  const std::vector<Mesh>& meshes = character.meshes;
  std::map<std::size_t, std::vector<Morph>> morphs;
  for (std::size_t mesh = 0; mesh < meshes.size(); ++mesh) {
    std::size_t count = 0;
    for (const Primitive& primitive : meshes[mesh].primitives)
      count += primitive.positions.size();
    if (std::ranges::any_of(displacements.first(count), is_nonzero) || (is_empty && mesh == 0))
      morphs[mesh] = MorphBuilder(meshes[mesh].primitives).build(displacements.first(count));
    displacements = displacements.subspan(count);
  }
  return {name, std::move(morphs)};
}

} // namespace gloam::importing
