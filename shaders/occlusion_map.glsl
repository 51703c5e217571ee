// The fine detail of a bake's occlusion map.

centroid in vec3 map_place; // The UV, and the value at which the vertices show the map unchanged.

uniform sampler2D gloam_occlusion_texture;
uniform float gloam_map_strength;

// The vertices' occlusion, or their factor on a light, with that detail. It fades as a pose closes
// or opens the surface.
vec3 detailed(vec3 value) {
#ifdef OCCLUSION_MAP
  float detail = gloam_map_strength * (texture(gloam_occlusion_texture, map_place.xy).r - map_place.z);
  vec3 share = min((value + 0.02) / (map_place.z + 0.02), max(1.25 - value, 0.0) / (1.25 - map_place.z));
  return clamp(value + detail * share, vec3(0.0), max(value, 1.0));
#else
  return value;
#endif
}

float detailed(float value) {
  return detailed(vec3(value)).x;
}
