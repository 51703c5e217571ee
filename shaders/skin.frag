// Skin in one pass, after Beeson and Bjorke, "Skin in the 'Dawn' Demo" (GPU Gems, chapter 3):
//
//   occlusion x (diffuse light x albedo + specular light x strength + transmitted light)
//
// Most terms follow f = |N.V|, how squarely the surface faces the eye.
#include "gloam/light.glsl"
#include "gloam/surface.glsl"

uniform float look_main_bump;
uniform float look_skin_roughness;
uniform float look_front_specular;
uniform float look_side_specular;
uniform float look_facing_power;
uniform float look_blood;
uniform float look_translucency;
uniform float look_dapple;
uniform float look_dapple_turn;

uniform sampler2D specular_map;
uniform Placement specular_placement;
uniform sampler2D blood_map;
uniform Placement blood_placement;
uniform sampler2D blood_transmission_map;
uniform Placement blood_transmission_placement;
uniform sampler2D translucency_map;
uniform Placement translucency_placement;

out vec4 result;

vec4 facing_terms(float f) {
  return vec4(f, 1.0 - f, pow(f, look_facing_power), pow(1.0 - f, look_facing_power));
}

vec3 blood_color(vec3 color) {
#ifdef HAS_BLOOD_MAP
  return texture(blood_map, placed(blood_placement)).rgb;
#else
  return color * vec3(1.0, 0.58, 0.55);
#endif
}

// At a grazing angle, the view ray passes through more tissue.
float blood_weight(vec4 facing) {
#ifdef HAS_BLOOD_TRANSMISSION_MAP
  vec4 transmission = texture(blood_transmission_map, placed(blood_transmission_placement));
#else
  vec4 transmission = vec4(0.05, 0.25, 0.0, 0.1);
#endif
  return clamp(look_blood * dot(transmission, facing), 0.0, 1.0);
}

// Mid grey in the map leaves each strength as it is set.
float specular_strength(vec4 facing) {
  vec2 strengths = vec2(look_front_specular, look_side_specular);
#ifdef HAS_SPECULAR_MAP
  strengths *= 2.0 * texture(specular_map, placed(specular_placement)).rg;
#endif
  return mix(strengths.x, strengths.y, facing.w);
}

// Soft ambient light washes out bump detail. To restore it, the irradiance is looked up with the
// smooth normal, and the bump is lit from the main light's direction.
vec3 bump_lit_diffuse(vec3 smooth_n, vec3 n, vec3 albedo) {
  vec3 sky = arriving_light(occlusion, smooth_n, normalize(mix(n, smooth_n, look_main_bump)), albedo);
  return sky * max(1.0 + look_main_bump * dot(n - smooth_n, gloam_main_light), 0.0);
}

vec3 dapple(vec3 n, vec3 reflection) {
  float angle = radians(look_dapple_turn);
  float z = dot(n, vec3(sin(angle), 0.0, cos(angle)));
  return look_dapple * max(z, 0.0) * specular_light(reflection, 0.4);
}

// Translucency: light from behind the character shows at the silhouette.
vec3 transmitted_light(vec3 v, vec4 facing, vec3 tint) {
#ifdef HAS_TRANSLUCENCY_MAP
  float mask = texture(translucency_map, placed(translucency_placement)).r;
#else
  float mask = 0.4;
#endif
  return highlight_light(-v) * look_translucency * facing.y * facing.y * mask * tint;
}

void main() {
  vec4 color = base_color();
  vec3 v = normalize(to_eye);
  vec3 smooth_n = smooth_normal();
  vec3 n = bumped_normal();
  vec3 reflection = reflect(-v, n);
  vec4 facing = facing_terms(min(abs(dot(smooth_n, v)), 1.0));

  vec3 blood = blood_color(color.rgb);
  vec3 albedo = mix(color.rgb, blood, blood_weight(facing));
  float strength = specular_strength(facing);
  vec3 diffuse = bump_lit_diffuse(smooth_n, n, albedo) * albedo +
                 ambient_share(occlusion, albedo) * transmitted_light(v, facing, blood);
  vec3 specular = specular_light(reflection, look_skin_roughness) * strength + dapple(n, reflection);
  vec3 light = diffuse +
               open_reflection(occlusion, smooth_n, reflection, look_skin_roughness) * specular +
               key_light(smooth_n, n, v, albedo, vec3(strength), look_skin_roughness);

#if defined(ALPHA_MASK) || defined(ALPHA_BLEND)
  result = vec4(light, 1.0) * color.a;
#else
  result = vec4(light, 1.0 + facing.y * facing.y * occlusion); // Alpha above 1 is haze.
#endif
}
