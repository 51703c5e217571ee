#include <gloam/look.hpp>

#include <array>
#include <limits>

namespace gloam {
namespace {

constexpr float unbounded = std::numeric_limits<float>::infinity();

constexpr auto parameters = std::to_array<LookParameter>({
    {"light", "light", &Look::light, 0, 8, "strength of the panorama's light"},
    {"light", "light_turn", &Look::light_turn, -360, 360, "degrees that it is turned about +Y"},
    {"light", "background_blur", &Look::background_blur, 0, 1, "blur of the panorama behind"},
    {"light", "bounce", &Look::bounce, 0, 1, "light that blockers give back; 0 only multiplies"},
    {"light", "directional", &Look::directional, 0, 1,
     "use of the baked light, bent normals or harmonics"},
    {"light", "main_light", &Look::main_light, -1, 1,
     "direction to the key and bump light; 0,0,0 takes the panorama's"},
    {"light", "key", &Look::key, 0, 8, "strength of a key light that casts shadows"},
    {"light", "shadow_softness", &Look::shadow_softness, 0, 32, "in texels of the shadow map"},
    {"light", "floor", &Look::floor, 0, 1, "opacity of a floor that takes the shadow"},

    {"skin", "bump", &Look::bump, 0, 8, "strength of normal, offset and height maps"},
    {"skin", "bump_height", &Look::bump_height, 0, 0.1F, "white in a height map, in map widths"},
    {"skin", "main_bump", &Look::main_bump, 0, 1, "share of the bump that the main light lights"},
    {"skin", "skin_roughness", &Look::skin_roughness, 0, 1, "blur of the skin's reflection"},
    {"skin", "front_specular", &Look::front_specular, 0, 1, "reflectance facing the eye"},
    {"skin", "side_specular", &Look::side_specular, 0, 1, "reflectance at the silhouette"},
    {"skin", "facing_power", &Look::facing_power, 1, 16, "p in the facing terms f^p and (1-f)^p"},
    {"skin", "blood", &Look::blood, 0, 4, "how much the blood colour shows"},
    {"skin", "translucency", &Look::translucency, 0, 4, "light passing through the silhouette"},
    {"skin", "dapple", &Look::dapple, 0, 1, "strength of a faint mirror reflection"},
    {"skin", "dapple_turn", &Look::dapple_turn, -360, 360, "degrees from +Z to where it shows"},
    {"skin", "haze", &Look::haze, 0, 4, "bloom along the silhouette"},

    {"lens", "focus", &Look::focus, 0, unbounded,
     "distance that is sharp; 0 takes the middle of the picture"},
    {"lens", "aperture", &Look::aperture, 0, unbounded, "diameter of the lens; 0 is all sharp"},
    {"lens", "lens_layers", &Look::lens_layers, 0, 1,
     "0 blurs all depths as one: fast, but bleeds"},

    {"film", "exposure", &Look::exposure, -16, 16, "stops"},
    {"film", "tone_map", &Look::tone_map, 0, 1, "1 rolls highlights off, 0 clips them"},
    {"film", "hue", &Look::hue, -360, 360, "degrees about the grey axis; 120 takes red to green"},
    {"film", "saturation", &Look::saturation, 0, 4, "scale across the grey axis"},
    {"film", "brightness", &Look::brightness, 0, 4, "scale about black"},
    {"film", "contrast", &Look::contrast, 0, 4, "scale about mid grey"},
});

template <typename Number, typename AnyLook>
std::span<Number> numbers_of(const LookParameter& parameter, AnyLook& look) {
  if (const auto* scalar = std::get_if<float Look::*>(&parameter.member))
    return {&(look.**scalar), 1};
  return {&(look.*std::get<glm::vec3 Look::*>(parameter.member)).x, 3};
}

} // namespace

std::span<float> LookParameter::in(Look& look) const {
  return numbers_of<float>(*this, look);
}

std::span<const float> LookParameter::in(const Look& look) const {
  return numbers_of<const float>(*this, look);
}

std::span<const LookParameter> look_parameters() {
  return parameters;
}

} // namespace gloam
