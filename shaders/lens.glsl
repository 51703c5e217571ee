// Shared by the depth-of-field passes. Radii are circles of confusion in pixels, negative in front
// of the focal plane.

in vec2 screen_uv;

uniform sampler2D distances;
uniform vec3 circle; // Scale, bias and the widest radius.
uniform float layer;
uniform bool layered;

// The background has distance 0, and is infinitely far.
float pixel_radius() {
  float z = texelFetch(distances, ivec2(gl_FragCoord.xy), 0).r;
  return clamp(circle.y + (z > 0.0 ? circle.x / z : 0.0), -circle.z, circle.z);
}

// Whole numbers fall on radii of 0, 1.5, 6, 19.5 and so on.
float layer_of(float radius) {
  return sign(radius) * log2(1.0 + abs(radius) / 0.75) / log2(3.0);
}

float radius_of(float any_layer) {
  return 0.75 * (pow(3.0, abs(any_layer)) - 1.0);
}
