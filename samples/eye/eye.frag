// Paints an iris and a pupil on a blank eyeball whose front is at UV (0.5, 0.5).
#include "gloam/finish.glsl"
#include "gloam/surface.glsl"

uniform float iris_radius = 0.118;
uniform vec3 iris_color = vec3(0.13, 0.075, 0.03);

out vec4 result;

// 1 within `edge`, with a soft rim.
float inside(float radius, float edge, float softness) {
  return 1.0 - smoothstep(edge - softness, edge + softness, radius);
}

void main() {
  vec2 offset = (uv - 0.5) / iris_radius;
  float radius = length(offset);
  float angle = atan(offset.y, offset.x + 1e-6);
  float fibres = 1.0 + 0.3 * sin(37.0 * angle + 4.0 * sin(11.0 * angle));

  vec3 iris = iris_color * fibres * mix(0.25, 1.0, inside(radius, 0.82, 0.15));
  vec3 color = mix(base_color().rgb, iris, inside(radius, 1.0, 0.07));
  color *= 1.0 - inside(radius, 0.36, 0.04);

  vec3 n = smooth_normal();
  result = vec4(lit(finish_of(color, 0.0, 0.08), n, n, normalize(to_eye), occlusion), 1.0);
}
