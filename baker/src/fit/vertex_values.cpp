#include "fit/vertex_values.hpp"

namespace gloam {

std::vector<Sighting> localised(const Stage& stage, const Pose& pose, const Part& part,
                                std::span<const Sighting> sightings, const BakeSettings& settings) {
  const auto minimum = static_cast<float>(settings.minimum);
  std::vector<Sighting> local;
  std::vector<std::uint32_t> vertices;
  local.reserve(sightings.size());
  for (auto [vertex, moments] : sightings) {
    if (moments.open < minimum) {
      const float share = (minimum - moments.open) / (1.0F - moments.open);
      moments = moments + (open_sky(stage.normals()[vertex]) - moments) * share;
      moments.open = minimum;
    }
    local.push_back({vertices.emplace_back(vertex - part.first_vertex), moments});
  }
  if (settings.bent_normals || settings.harmonics) {
    const auto rotations = vertex_rotations(*part.character, pose, part.surface, vertices);
    for (std::size_t entry = 0; entry < local.size(); ++entry)
      local[entry].moments = local[entry].moments.turned(glm::transpose(rotations[entry]));
  } else {
    for (Sighting& sighting : local)
      sighting.moments = {.open = sighting.moments.open};
  }
  return local;
}

void append_vertex(const Sighting& sighting, const BakeSettings& settings, VertexValues& values) {
  values.vertices.push_back(sighting.index);
  values.values.push_back(sighting.moments.open);
  if (settings.bent_normals)
    values.directional.bent_normals.push_back(sighting.moments.first);
  if (settings.harmonics)
    values.directional.harmonics.push_back(harmonics_of(sighting.moments));
}

} // namespace gloam
