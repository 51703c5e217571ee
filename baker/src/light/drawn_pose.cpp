#include "light/drawn_pose.hpp"

#include <internal/blend.hpp>

#include <glm/gtc/type_ptr.hpp>

#include <algorithm>
#include <cstring>

namespace gloam {

DrawnPose::DrawnPose(const Character& character, const Occlusion& occlusion, const Pose& pose)
    : shadows(GLOAM_SHADOW_FLOATS * (count_vertices(occlusion) + GLOAM_BLOCK)),
      gains(count_vertices(occlusion) + GLOAM_BLOCK),
      open(unclamped_occlusion(character, occlusion, pose, {}, shadows)) {
  for (float& value : open)
    value = std::clamp(value, 0.0F, 1.0F);
  for (std::size_t first = 0; first < open.size(); first += GLOAM_BLOCK) {
    gloam_block_terms block;
    gloam_load_block(open.data(), open.size(), first / GLOAM_BLOCK, block.open);
    std::memcpy(block.shadows, &shadows[GLOAM_SHADOW_FLOATS * first], sizeof block.shadows);
    gloam_set_gains(&block);
    std::ranges::copy(block.gain, &gains[first]);
  }
}

void DrawnPose::subtract_shadows(glm::uvec3 corners, glm::vec3 barycentric,
                                 LightTerms& terms) const {
  const auto shadow = [&](int corner) {
    return &shadows[GLOAM_SHADOW_FLOATS * std::size_t{corners[corner]}];
  };
  if (corners.x >= open.size() || *shadow(0) + *shadow(1) + *shadow(2) == 0.0F)
    return;
  gloam_block_terms block{};
  for (int corner = 0; corner < 3; ++corner) {
    block.open[corner] = open[corners[corner]];
    std::copy_n(shadow(corner), GLOAM_SHADOW_FLOATS, block.shadows[corner]);
    for (std::size_t plane = GLOAM_NORMAL_PLANE; plane < GLOAM_PLANES; ++plane)
      block.terms[plane][corner] = terms[plane];
  }
  gloam_set_gains(&block);
  gloam_add_shadow_terms(&block);
  for (std::size_t plane = 1; plane < GLOAM_NORMAL_PLANE; ++plane)
    terms[plane] -= glm::dot(barycentric, glm::make_vec3(block.terms[plane]));
}

} // namespace gloam
