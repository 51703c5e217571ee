// Lighting: a panorama prefiltered into three cube maps, and a key light with a shadow map.
// Directions are unit vectors in world space; results are linear radiance.
#include "gloam/occlusion.glsl"
#include "gloam/occlusion_map.glsl"
#include "gloam/open_sky.glsl"
#include "gloam/sampling.glsl"

in vec3 scene_position;
centroid in vec3 bent_normal;
centroid in mat3 sky_spread;
centroid in vec4 baked_light;
centroid in vec4 baked_tilt;

uniform samplerCube gloam_diffuse_cube;
uniform samplerCube gloam_specular_cube;
uniform samplerCube gloam_highlight_cube;
uniform float gloam_roughest_level;
uniform mat3 gloam_to_panorama;
uniform vec3 gloam_main_light;
// The panorama in three SH bands: radiance(d) = (d, 1) . M (d, 1), with one M for each colour.
uniform mat4 gloam_red_bands;
uniform mat4 gloam_green_bands;
uniform mat4 gloam_blue_bands;

uniform sampler2DShadow gloam_shadow;
uniform mat4 gloam_scene_to_shadow;
uniform float gloam_shadow_texel; // In scene units.

uniform float look_light;
uniform float look_bounce;
uniform float look_directional;
uniform float look_key;
uniform float look_shadow_softness;

// Irradiance / pi: the radiance of a white Lambertian surface.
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

// The mean of radiance(d) over directions whose means of d and d d^T are given.
float mean_radiance(mat4 bands, vec3 first, mat3 second) {
  return dot(bands[0].xyz, second[0]) + dot(bands[1].xyz, second[1]) +
         dot(bands[2].xyz, second[2]) + 2.0 * dot(bands[3].xyz, first);
}

// The mean radiance over the unoccluded directions; multiply it by the occlusion. Three bands
// cannot resolve a small light, so they only correct the irradiance map for the shape of the
// opening.
vec3 open_diffuse_light(vec3 smooth_n, vec3 n) {
#if defined(DIRECTIONAL) && !defined(FLAT_SHADED) // Interpolated moments would smooth the facets.
  vec3 bent = gl_FrontFacing ? bent_normal : -bent_normal;
  vec3 axis = normalize(bent + 1e-6);
  vec3 first = bent - 2.0 / 3.0 * axis;
  mat3 second = sky_spread - hemisphere_spread(axis);
  vec3 correction = vec3(mean_radiance(gloam_red_bands, first, second),
                         mean_radiance(gloam_green_bands, first, second),
                         mean_radiance(gloam_blue_bands, first, second));
  vec3 whole = diffuse_light(normalize(axis + n - smooth_n + 1e-6));
  // Opposite a small light the three bands ring, so they may take away at most half.
  vec3 change = look_light * correction / max(whole, 1e-20);
  vec3 eased = 0.25 * exp(4.0 * min(change + 0.25, 0.0)) - 0.5;
  return whole * (1.0 + max(change, eased));
#else
  return diffuse_light(n);
#endif
}

// With bent normals or harmonics, visibility is a cone about the bent normal that has the same
// occlusion, sin^2 of its half angle.
float gloam_cone_reflection(float open, vec3 smooth_n, vec3 reflection, float roughness) {
#ifdef DIRECTIONAL
  vec3 axis = normalize((gl_FrontFacing ? bent_normal : -bent_normal) + 1e-6);
  float seen = share_in_cone(axis, asin(sqrt(clamp(open, 0.0, 1.0))), reflection, roughness);
  float unblocked = max(share_in_cone(smooth_n, 0.5 * pi, reflection, roughness), 1e-3);
  float share = min(seen / unblocked, 1.0) * clamp(4.0 * open, 0.0, 1.0);
  return mix(open, share, look_directional * (1.0 - roughness * roughness));
#else
  return open;
#endif
}

// Specular occlusion.
float open_reflection(float open, vec3 smooth_n, vec3 reflection, float roughness) {
  open = detailed(open);
  vec3 tilt = gl_FrontFacing ? baked_tilt.xyz : vec3(0.0);
  return mix(gloam_cone_reflection(open, smooth_n, reflection, roughness),
             reflected_occlusion(open, tilt, smooth_n, reflection, roughness), baked_light.a);
}

// The fraction of the ambient light that arrives, interreflection included. Interreflection more
// than doubles the light in a white cavity, which then looks grey, so it fades out below an
// occlusion of 0.4. This is a choice of look, not physics.
vec3 ambient_share(float open, vec3 albedo) {
  return bounced_occlusion(open, look_bounce * smoothstep(0.0, 0.4, open) * albedo);
}

// The diffuse light that arrives from the panorama, bounces included. `open` may be darker than
// the bake's own occlusion. The bake's directions are those of the front side.
vec3 arriving_light(float open, vec3 smooth_n, vec3 n, vec3 albedo) {
  vec3 estimated = open_diffuse_light(smooth_n, n) * ambient_share(detailed(open), albedo);
  vec3 baked = diffuse_light(n) * detailed(baked_light.rgb * min((open + 0.01) / (baked_tilt.w + 0.01), 1.0));
  return mix(estimated, baked, gl_FrontFacing ? baked_light.a : 0.0);
}

// The shadow term, by PCF with eight jittered taps. The point is offset along the smooth normal `n`
// by the filter's width, against shadow acne.
float key_visibility(vec3 n) {
  vec3 offset_position = scene_position + n * gloam_shadow_texel * (1.5 + look_shadow_softness);
  vec3 coord = (gloam_scene_to_shadow * vec4(offset_position, 1.0)).xyz;
  vec2 extent = look_shadow_softness / vec2(textureSize(gloam_shadow, 0));
  float sum = 0.0;
  for (int tap = 0; tap < 8; ++tap)
    sum += texture(gloam_shadow, vec3(coord.xy + extent * disc_tap(tap, 8), min(coord.z, 0.999)));
  return sum / 8.0;
}

// The key light's contribution. Its specular is GGX with Kelemen's visibility, 1 / (4 (L.H)^2).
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
