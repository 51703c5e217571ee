// Sample patterns and texture filters.

const float pi = 3.14159265;

// In [0, 1), and far from its neighbours' values: the R2 sequence over the pixel grid.
float pixel_jitter() {
  return fract(dot(floor(gl_FragCoord.xy), vec2(0.75487767, 0.56984029)));
}

// One of `count` points spread evenly over the unit disc by the golden angle, rotated per pixel.
vec2 disc_tap(int index, int count) {
  float angle = 2.39996323 * float(index) + 2.0 * pi * pixel_jitter();
  return sqrt((float(index) + 0.5) / float(count)) * vec2(cos(angle), sin(angle));
}

// A cubic B-spline through one mip level. Its four weights an axis are positive, so each pair is
// one bilinear tap.
vec4 bicubic(sampler2D image, vec2 coord, int level) {
  vec2 size = vec2(max(textureSize(image, 0) >> level, 1));
  vec2 texel = coord * size - 0.5;
  vec2 t = fract(texel);
  vec2 s = 1.0 - t;
  vec2 second = (4.0 + t * t * (3.0 * t - 6.0)) / 6.0;
  vec2 low_weight = s * s * s / 6.0 + second;
  vec2 low = (floor(texel) - 0.5 + second / low_weight) / size;
  vec2 high = (floor(texel) + 1.5 + t * t * t / 6.0 / (1.0 - low_weight)) / size;
  float lod = float(level);
  return mix(mix(textureLod(image, high, lod), textureLod(image, vec2(low.x, high.y), lod), low_weight.x),
             mix(textureLod(image, vec2(high.x, low.y), lod), textureLod(image, low, lod), low_weight.x),
             low_weight.y);
}
