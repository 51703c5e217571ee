// A Lambertian floor that receives the shadow and fades into the background.
#include "gloam/light.glsl"

in vec2 uv; // From -1 to 1.

uniform float look_floor;

out vec4 result;

void main() {
  const vec3 up = vec3(0.0, 1.0, 0.0);
  const vec3 albedo = vec3(0.2, 0.19, 0.18);
  float fade = 1.0 - smoothstep(0.0, 1.0, length(uv));
  vec3 light = albedo * diffuse_light(up) + key_light(up, up, up, albedo, vec3(0.0), 1.0);
  result = vec4(light, 1.0) * look_floor * fade * fade;
  if (fade == 0.0)
    discard;
}
