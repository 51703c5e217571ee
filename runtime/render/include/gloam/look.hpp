#pragma once

#include <gloam/corrections.hpp>

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace gloam {

/// +Y is up in the picture.
struct Camera {
  glm::dvec3 eye{0.0, 0.0, 1.0};
  glm::dvec3 look_at{0.0};
  double field_of_view = 24.0; ///< Degrees, from the bottom of the picture to its top.

  bool operator==(const Camera&) const = default;
};

/// All but `shaded` are debug views: they skip exposure, depth of field, tone mapping, sRGB and
/// grading.
enum class View {
  shaded,
  occlusion,    ///< The value itself as the grey level.
  normals,      ///< World-space normal x 0.5 + 0.5.
  bent_normals, ///< Likewise for the mean open direction; the normal, unless that was baked.
  change,       ///< Occlusion less its rest value: orange is more open, blue more closed.
  wireframe,    ///< The triangles' edges over the occlusion.
};

enum class OcclusionMode {
  none,    ///< 1 everywhere.
  rest,    ///< The rest value, whatever the pose.
  linear,  ///< Rest + sum(weight x delta), as any engine can draw it.
  blended, ///< That, plus the corrections that the bake holds.
};

/// How a frame is drawn. look_parameters() describes each number.
struct Look {
  View view = View::shaded;
  OcclusionMode occlusion = OcclusionMode::blended;
  CorrectionChoice corrections{}; ///< Those that OcclusionMode::blended adds.
  /// Two fractions of the width: no occlusion left of x, rest occlusion from there to y.
  std::optional<glm::vec2> wipe{};
  bool transparent = false; ///< Leave the background out.
  /// Values for the uniforms of custom shaders.
  std::map<std::string, std::vector<float>> uniforms{};

  float light = 1.0F;
  float light_turn = 0.0F;
  float background_blur = 0.3F;
  float bounce = 0.6F;
  float directional = 1.0F;
  glm::vec3 main_light{0.0F};
  float key = 0.0F;
  float shadow_softness = 3.0F;
  float floor = 0.0F;

  float bump = 1.0F;
  float bump_height = 0.004F;
  float main_bump = 0.6F;
  float skin_roughness = 0.55F;
  float front_specular = 0.03F;
  float side_specular = 0.35F;
  float facing_power = 4.0F;
  float blood = 1.0F;
  float translucency = 0.7F;
  float dapple = 0.02F;
  float dapple_turn = 0.0F;
  float haze = 0.2F;

  float focus = 0.0F;
  float aperture = 0.0F;
  float lens_layers = 1.0F;

  float exposure = 0.0F;
  float tone_map = 1.0F;
  float hue = 0.0F;
  float saturation = 1.0F;
  float brightness = 1.0F;
  float contrast = 1.0F;

  bool operator==(const Look&) const = default;
};

/// One number or vector of a Look, for command lines and panels. Shaders see it as `look_NAME`.
struct LookParameter {
  std::string_view group{};
  std::string_view name{};
  std::variant<float Look::*, glm::vec3 Look::*> member{};
  float least = 0.0F;
  float most = 1.0F; ///< Infinite for a length in scene units.
  std::string_view description{};

  [[nodiscard]] std::span<float> in(Look& look) const;
  [[nodiscard]] std::span<const float> in(const Look& look) const;
};

[[nodiscard]] std::span<const LookParameter> look_parameters();

} // namespace gloam
