// The debug views. Their output reaches the image unchanged.
#include "gloam/flat.glsl"
#include "gloam/material.glsl"
#include "gloam/occlusion_map.glsl"

centroid in vec3 normal;
centroid in vec3 bent_normal;
centroid in float occlusion;
centroid in float rest_occlusion;
in vec3 to_eye;

out vec4 result;

vec3 shown() {
#if defined(SHOW_NORMALS) && defined(FLAT_SHADED)
  return gloam_face_normal(to_eye) * 0.5 + 0.5;
#elif defined(SHOW_NORMALS)
  return normalize(normal) * 0.5 + 0.5;
#elif defined(SHOW_BENT_NORMALS)
  return normalize(bent_normal + 1e-6) * 0.5 + 0.5;
#elif defined(SHOW_CHANGE)
  // Half the colour at a change of 0.1, so that small changes show and large ones still differ.
  float change = occlusion - rest_occlusion;
  vec3 hue = change > 0.0 ? vec3(1.0, 0.5, 0.05) : vec3(0.05, 0.35, 1.0);
  return mix(vec3(0.3 + 0.4 * rest_occlusion), hue, 1.0 - exp2(-10.0 * abs(change)));
#elif defined(SHOW_UNDER_WIRES)
  return vec3(0.35 + 0.6 * occlusion);
#elif defined(SHOW_WIRES)
  return (0.35 + 0.6 * occlusion) * vec3(0.22, 0.34, 0.55);
#else
  return vec3(detailed(occlusion));
#endif
}

void main() {
  result = vec4(shown(), 1.0) * base_color().a;
}
