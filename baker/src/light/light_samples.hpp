#pragma once

#include "light/light_fit.hpp"
#include "samples/surface_mesh.hpp"

namespace gloam {

/// The transfer at one point in one pose, turned back to the baked pose, less what the contact
/// shadows add. Millions are held.
struct LightSample {
  static constexpr float step = 1.0F / 8192;

  std::uint32_t triangle = 0;
  float weight = 0.0F;
  glm::vec3 barycentric{};
  glm::vec3 occlusion{}; ///< What the bake gives the triangle's corners.
  glm::vec3 gains{};     ///< What their terms are multiplied by.
  std::array<std::int16_t, GLOAM_PLANES> packed_terms{};

  [[nodiscard]] float term(std::size_t index) const { return packed_terms[index] * step; }
  [[nodiscard]] glm::vec3 factors() const { return barycentric * gains; }
};

struct LightPose {
  std::vector<LightSample> samples;
  std::vector<float> patch_sums; ///< Of the occlusion, times the vertices' weights.
};

} // namespace gloam
