// The light: a panorama as three cube maps, and a key light with a shadow map.
// Directions are unit vectors in world space; results are linear radiance.
#include "gloam/occlusion.glsl"
#include "gloam/sampling.glsl"

in vec3 scene_position;

uniform samplerCube gloam_diffuse_cube;
uniform samplerCube gloam_specular_cube;
uniform samplerCube gloam_highlight_cube;
uniform float gloam_roughest_level;
uniform mat3 gloam_to_panorama;
uniform vec3 gloam_main_light;

uniform sampler2DShadow gloam_shadow;
uniform mat4 gloam_scene_to_shadow;
uniform float gloam_shadow_texel; // In scene units.

uniform float look_light;
uniform float look_bounce;
uniform float look_key;
uniform float look_shadow_softness;

// What a white matt surface gives back.
vec3 diffuse_light(vec3 n) {
  return look_light * textureLod(gloam_diffuse_cube, gloam_to_panorama * n, 0.0).rgb;
}

vec3 specular_light(vec3 reflection, float roughness) {
  float level = roughness * gloam_roughest_level;
  return look_light * textureLod(gloam_specular_cube, gloam_to_panorama * reflection, level).rgb;
}

vec3 highlight_light(vec3 direction) {
  return look_light * textureLod(gloam_highlight_cube, gloam_to_panorama * direction, 0.0).rgb;
}

// The share of the panorama's diffuse light that arrives, by way of the blockers too.
vec3 ambient_share(float open, vec3 albedo) {
  return bounced_occlusion(open, look_bounce * albedo);
}

// How much of the key light arrives, from eight jittered taps. `n` is the smooth normal: the
// point is lifted along it by the width of the taps, so that a slope does not shade itself.
float key_visibility(vec3 n) {
  vec3 lifted = scene_position + n * gloam_shadow_texel * (1.5 + look_shadow_softness);
  vec3 place = (gloam_scene_to_shadow * vec4(lifted, 1.0)).xyz;
  vec2 reach = look_shadow_softness / vec2(textureSize(gloam_shadow, 0));
  float sum = 0.0;
  for (int tap = 0; tap < 8; ++tap)
    sum += texture(gloam_shadow, vec3(place.xy + reach * disc_tap(tap, 8), min(place.z, 0.999)));
  return sum / 8.0;
}

// What the key light adds. Its highlight is GGX with Kelemen's visibility, 1 / (4 (L.H)^2).
vec3 key_light(vec3 smooth_n, vec3 n, vec3 v, vec3 albedo, vec3 reflectance, float roughness) {
#ifdef KEY_LIGHT
  vec3 h = normalize(gloam_main_light + v + 1e-6);
  float alpha = max(roughness * roughness, 0.02);
  float root = pow(max(dot(n, h), 0.0), 2.0) * (alpha * alpha - 1.0) + 1.0;
  float lobe = alpha * alpha / (root * root) / max(4.0 * pow(abs(dot(v, h)), 2.0), 0.1);
  float arriving = look_key * max(dot(n, gloam_main_light), 0.0) * key_visibility(smooth_n);
  return arriving * (albedo + reflectance * lobe);
#else
  return vec3(0.0);
#endif
}

// A metallic-roughness surface, by its parts.
struct Finish {
  vec3 albedo;      // Of the diffuse part.
  vec3 reflectance; // Head on: 0.04 for paint or plastic, the colour for a metal.
  float roughness;
};

Finish finish_of(vec3 color, float metallic, float roughness) {
  return Finish(color * (1.0 - metallic), mix(vec3(0.04), color, metallic), roughness);
}

// Schlick's Fresnel term, with the rise toward the silhouette damped as the surface roughens.
vec3 reflected_share(Finish finish, float facing) {
  vec3 grazing = max(vec3(pow(1.0 - finish.roughness, 1.5)), finish.reflectance);
  return mix(finish.reflectance, grazing, pow(clamp(1.0 - facing, 0.0, 1.0), 5.0));
}

// All the light that leaves toward `v`. `open` is the occlusion.
vec3 lit(Finish finish, vec3 smooth_n, vec3 n, vec3 v, float open) {
  vec3 share = reflected_share(finish, abs(dot(n, v)));
  // A rough surface's lobe leans from the mirror direction toward the normal.
  vec3 reflection = normalize(mix(reflect(-v, n), n, pow(finish.roughness, 3.0)) + 1e-6);
  return diffuse_light(n) * finish.albedo * (1.0 - share) * ambient_share(open, finish.albedo) +
         specular_light(reflection, finish.roughness) * share * ambient_share(open, share) +
         key_light(smooth_n, n, v, finish.albedo, finish.reflectance, finish.roughness);
}
