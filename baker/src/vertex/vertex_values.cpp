#include "vertex/vertex_values.hpp"

namespace gloam {

std::vector<VertexVisibility> to_stored_space(const PosedScene& scene, const Pose& pose,
                                              const Part& part,
                                              std::span<const VertexVisibility> visibilities,
                                              const BakeSettings& settings) {
  const auto minimum = static_cast<float>(settings.minimum);
  std::vector<VertexVisibility> local;
  std::vector<std::uint32_t> vertices;
  local.reserve(visibilities.size());
  for (const auto& [vertex, moments] : visibilities)
    local.push_back({vertices.emplace_back(vertex - part.first_vertex),
                     at_least(minimum, moments, scene.normals()[vertex])});
  if (settings.bent_normals || settings.harmonics) {
    const auto rotations = vertex_rotations(*part.character, pose, part.surface, vertices);
    for (std::size_t entry = 0; entry < local.size(); ++entry)
      local[entry].moments = local[entry].moments.turned(glm::transpose(rotations[entry]));
  } else {
    for (VertexVisibility& visibility : local)
      visibility.moments = {.open = visibility.moments.open};
  }
  return local;
}

void append_vertex(const VertexVisibility& visibility, const BakeSettings& settings,
                   VertexValues& values) {
  values.vertices.push_back(visibility.index);
  values.values.push_back(visibility.moments.open);
  if (settings.bent_normals)
    values.directional.bent_normals.push_back(visibility.moments.first);
  if (settings.harmonics)
    values.directional.harmonics.push_back(harmonics_of(visibility.moments));
}

} // namespace gloam
