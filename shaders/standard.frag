// glTF's metallic-roughness material: all that is not skin.
#include "gloam/finish.glsl"
#include "gloam/surface.glsl"

uniform sampler2D metallic_roughness_map;
uniform Placement metallic_roughness_placement;
uniform sampler2D emissive_map;
uniform Placement emissive_placement;
uniform sampler2D transmission_map;
uniform Placement transmission_placement;

out vec4 result;

void main() {
  vec4 color = base_color();
#ifdef UNLIT
  result = vec4(color.rgb * detailed(occlusion), 1.0) * color.a;
#else
  vec2 factors = vec2(material_metallic, material_roughness);
  vec3 emissive = material_emissive;
  float transmission = material_transmission;
#ifdef HAS_METALLIC_ROUGHNESS_MAP
  factors *= texture(metallic_roughness_map, placed(metallic_roughness_placement)).bg;
#endif
#ifdef HAS_EMISSIVE_MAP
  emissive *= texture(emissive_map, placed(emissive_placement)).rgb;
#endif
#ifdef HAS_TRANSMISSION_MAP
  transmission *= texture(transmission_map, placed(transmission_placement)).r;
#endif
  factors = clamp(factors, 0.0, 1.0);
  Finish finish = finish_of(color.rgb, factors.x, factors.y);

  // What is transmitted is not bent or tinted: the surface only covers less.
  float transmitted = transmission * dot(finish.albedo, vec3(1.0 / 3.0));
  finish.albedo *= 1.0 - transmission;

  vec3 light = lit(finish, smooth_normal(), bumped_normal(), normalize(to_eye), occlusion);
  result = vec4(light + emissive, 1.0 - transmitted) * color.a;
#endif
}
