#include <gloam/occlusion.hpp>

#include <algorithm>

namespace gloam {

std::vector<std::vector<float>> blend_occlusion(const Character& character,
                                                const Occlusion& occlusion, const Pose& pose) {
  const std::vector<Surface> surfaces = surfaces_of(character);
  std::vector<std::vector<float>> blended(surfaces.size());
  for (std::size_t surface = 0; surface < surfaces.size(); ++surface) {
    const SurfaceOcclusion& baked = occlusion.surfaces.at(surface);
    const std::vector<float> weights = target_weights(character, pose, surfaces[surface].node);
    std::vector<float>& values = blended[surface];
    values.reserve(baked.rest.size());
    for (const glm::vec4& rest : baked.rest)
      values.push_back(rest.w);
    for (const OcclusionDeltas& target : baked.targets)
      if (const float weight = weights[target.target]; weight != 0.0F)
        for (std::size_t entry = 0; entry < target.vertices.size(); ++entry)
          values[target.vertices[entry]] += weight * target.deltas[entry].w;
    for (float& value : values)
      value = std::clamp(value, 0.0F, 1.0F);
  }
  return blended;
}

} // namespace gloam
