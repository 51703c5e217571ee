#pragma once

#include "light/light_fit.hpp"

namespace gloam {

/// A character's scalar bake in one pose, as the light's kernels get it. The arrays are for the
/// vertices of its surfaces.
struct DrawnPose {
  DrawnPose(const Character& character, const Occlusion& occlusion, const Pose& pose);

  /// 0 on a triangle of a further instance.
  [[nodiscard]] glm::vec3 at(std::span<const float> values, glm::uvec3 corners) const {
    return corners.x < open.size()
               ? glm::vec3(values[corners.x], values[corners.y], values[corners.z])
               : glm::vec3(0.0F);
  }

  /// Takes from the terms of a point what the runtime adds for the contact shadows.
  void subtract_shadows(glm::uvec3 corners, glm::vec3 barycentric, LightTerms& terms) const;

  std::vector<float> shadows; ///< As gloam_add_contacts gives them.
  std::vector<float> gains;
  std::vector<float> open;
};

} // namespace gloam
