// The MSAA resolve. A sample's alpha up to 1 is coverage; the excess is the weight of the haze.

uniform sampler2DMS light_samples;
uniform sampler2DMS depth_samples;
uniform int sample_count;
uniform float near_plane;
// Samples are weighted by 1 / (1 + compression x brightness), as tone mapping will compress them.
// Otherwise one bright sample saturates its pixel, and edges against a light alias.
uniform float compression;

layout(location = 0) out vec4 light;
layout(location = 1) out vec4 haze;
layout(location = 2) out float surface_distance;

void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 weighted = vec4(0.0);
  float coverage = 0.0;
  float depth = 1.0;
  haze = vec4(0.0);
  for (int index = 0; index < sample_count; ++index) {
    vec4 value = texelFetch(light_samples, pixel, index);
    value = any(isnan(value)) ? vec4(0.0, 0.0, 0.0, 1.0) : clamp(value, 0.0, 6e4);
    float weight = 1.0 / (1.0 + compression * max(value.r, max(value.g, value.b)));
    float covered = min(value.a, 1.0);
    weighted += weight * vec4(value.rgb, covered);
    coverage += covered;
    haze.rgb += min(value.rgb, 4.0) * (value.a - covered) / float(sample_count);
    depth = min(depth, texelFetch(depth_samples, pixel, index).r);
  }
  float scale = weighted.a > 0.0 ? coverage / weighted.a : 1.0;
  light = vec4(weighted.rgb * scale, coverage) / float(sample_count);
  surface_distance = depth < 1.0 ? near_plane / (1.0 - depth) : 0.0;
}
