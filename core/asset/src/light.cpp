#include <internal/light.hpp>

#include <gloam/evaluate_light.h>
#include <internal/blend.hpp>
#include <internal/panorama.hpp>

#include <gloam/error.hpp>

#include <algorithm>

namespace gloam {

static_assert(sizeof(VertexLight) == GLOAM_LIT_FLOATS * sizeof(float));

LightHarmonics harmonics_of(glm::vec3 toward_light, float irradiance) {
  LightHarmonics terms{};
  if (gloam_normalise(&toward_light.x) != 0)
    gloam_harmonics(&toward_light.x, terms.data());
  for (float& term : terms)
    term *= irradiance;
  return terms;
}

LightHarmonics harmonics_of(const Panorama& panorama) {
  const Panorama sky = resampled(sanitised(panorama), 128, 64);
  LightHarmonics sums{};
  for (int row = 0; row < sky.height; ++row) {
    const double area =
        band_solid_angle(1.0 * row / sky.height, (row + 1.0) / sky.height) / sky.width;
    for (int column = 0; column < sky.width; ++column) {
      const glm::vec2 uv = (glm::vec2(column, row) + 0.5F) / glm::vec2(sky.width, sky.height);
      const float power =
          static_cast<float>(area) * luminance(sky.pixels[row * sky.width + column]);
      std::ranges::transform(sums, harmonics_of(panorama_direction(uv), power), sums.begin(),
                             std::plus());
    }
  }
  return sums;
}

LightHarmonics turned(const LightHarmonics& light, const glm::mat3& rotation) {
  const glm::mat3 inverse = glm::transpose(rotation);
  LightHarmonics result{};
  gloam_turn_harmonics(&inverse[0].x, light.data(), 1, result.data());
  return result;
}

bool light_fits(const Occlusion& occlusion) {
  return occlusion.light.empty() ||
         gloam_light_fits(occlusion.light.data(), occlusion.light.size(), count_vertices(occlusion),
                          occlusion.corrections.joints.size()) != 0;
}

std::vector<std::vector<VertexLight>> blend_light(const Character& character,
                                                  const Occlusion& occlusion, const Pose& pose,
                                                  const SceneLight& lights,
                                                  CorrectionChoice choice) {
  if (!light_fits(occlusion))
    throw Error(ErrorKind::argument, "the bake's light does not fit its other values; bake again");
  std::vector<VertexLight> lit(count_vertices(occlusion),
                               {glm::vec3(0.0F), 0.0F, glm::vec3(0.0F), 0.0F});
  auto* values = reinterpret_cast<float*>(lit.data());
  std::vector<float> open = unclamped_occlusion(character, occlusion, pose, choice,
                                                {values, GLOAM_SHADOW_FLOATS * lit.size()});
  for (float& value : open)
    value = gloam_clamp(value, 0.0F, 1.0F);
  if (gloam_light_section light;
      gloam_find_light(occlusion.light.data(), occlusion.light.size(), &light) != 0) {
    std::vector<glm::mat4x3> joints;
    joints.reserve(occlusion.corrections.joints.size());
    for (const JointInput& joint : occlusion.corrections.joints)
      joints.emplace_back(local_transform(pose, joint.node, joint.parent));
    std::vector<float> work(gloam_light_work_floats(&light));
    gloam_light_vertices(&light, reinterpret_cast<const float*>(joints.data()), lights.sky.data(),
                         lights.direct.data(), nullptr, open.data(), 1, work.data(), values);
  } else {
    gloam_light_evenly(open.data(), open.size(), values);
  }
  std::vector<std::vector<VertexLight>> surfaces;
  auto next = lit.begin();
  for (const SurfaceOcclusion& surface : occlusion.surfaces) {
    surfaces.emplace_back(next, next + std::ssize(surface.rest));
    next += std::ssize(surface.rest);
  }
  return surfaces;
}

} // namespace gloam
