// One triangle that covers the viewport, at the far plane.
out vec2 place; // From (0, 0) at the bottom left to (1, 1).

void main() {
  place = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
  gl_Position = vec4(place * 2.0 - 1.0, 1.0, 1.0);
}
