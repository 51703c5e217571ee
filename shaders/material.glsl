// The glTF material of the surface being drawn.

in vec2 uv;
in vec2 second_uv;
in mat2x4 further_uvs;
centroid in vec4 vertex_color;

uniform vec4 material_color;
uniform float material_metallic;
uniform float material_roughness;
uniform float material_normal_scale;
uniform float material_transmission;
uniform vec3 material_emissive;
uniform float material_alpha_cutoff;

// For each `uniform sampler2D NAME_map`, the renderer fills `uniform Placement NAME_placement`
// and, if the material has that map, defines HAS_NAME_MAP. A map that it lacks is white.
struct Placement {
  mat3 transform;
  bool second_set;
  int further_slot; // Which of the four in further_uvs, or -1.
};

vec2 placed(Placement placement) {
  vec2 coord = placement.second_set ? second_uv : uv;
#ifdef FURTHER_UVS
  vec4 pair = placement.further_slot < 2 ? further_uvs[0] : further_uvs[1];
  if (placement.further_slot >= 0)
    coord = placement.further_slot % 2 == 0 ? pair.xy : pair.zw;
#endif
  return (placement.transform * vec3(coord, 1.0)).xy;
}

uniform sampler2D color_map;
uniform Placement color_placement;

// The fraction of the pixel that passes the alpha test, from four subpixel taps. One test of the
// filtered alpha would clump fine hair.
float mask_coverage() {
  vec2 coord = placed(color_placement);
  mat2 pixel = mat2(dFdx(coord), dFdy(coord));
  vec2 offset = vec2(0.375, 0.125);
  float coverage = 0.0;
  for (int tap = 0; tap < 4; ++tap, offset = vec2(-offset.y, offset.x)) {
    float alpha = texture(color_map, coord + pixel * offset, -1.5).a;
    coverage += 0.25 * step(material_alpha_cutoff, material_color.a * vertex_color.a * alpha);
  }
  return coverage;
}

// After a discard, GLSL leaves derivatives undefined in the rest of the pixel quad, and with them
// mip levels. So base_color() only sets a flag, and this main() runs the including shader's before
// it discards.
#ifdef ALPHA_MASK
bool gloam_masked_out = false;
void gloam_main();

void main() {
  gloam_main();
  if (gloam_masked_out)
    discard;
}
#define main gloam_main
#endif

// Linear, with straight alpha. What the alpha mask cuts away is discarded when main() returns.
vec4 base_color() {
  vec4 color = material_color * vertex_color;
#ifdef HAS_COLOR_MAP
  color *= texture(color_map, placed(color_placement));
#endif
#if defined(ALPHA_MASK)
  color.a = mask_coverage();
  gloam_masked_out = color.a == 0.0;
#elif !defined(ALPHA_BLEND)
  color.a = 1.0;
#endif
  return color;
}
