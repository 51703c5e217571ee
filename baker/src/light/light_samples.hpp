#pragma once

#include "light/light_fit.hpp"
#include "samples/surface_mesh.hpp"

namespace gloam {

/// The transfer at one point in one pose, turned back to the baked pose. Millions are held.
struct LightSample {
  static constexpr float step = 1.0F / 8192;

  std::uint32_t triangle = 0;
  float weight = 0.0F;
  glm::vec3 barycentric{};
  glm::vec3 occlusion{}; ///< What the bake gives the triangle's corners.
  std::array<std::int16_t, GLOAM_PLANES> packed_terms{};

  [[nodiscard]] float term(std::size_t index) const { return packed_terms[index] * step; }
  /// What the terms of each corner are multiplied by, where they are drawn at this point.
  [[nodiscard]] glm::vec3 factors() const {
    return barycentric * glm::vec3(gloam_light_gain(occlusion.x), gloam_light_gain(occlusion.y),
                                   gloam_light_gain(occlusion.z));
  }
};

struct LightPose {
  std::vector<LightSample> samples;
  std::vector<float> patch_sums; ///< Of the occlusion, times the vertices' weights.
};

} // namespace gloam
