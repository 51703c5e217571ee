// One triangle that covers the viewport, at the far plane.
out vec2 screen_uv; // From (0, 0) at the bottom left to (1, 1).

void main() {
  screen_uv = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
  gl_Position = vec4(screen_uv * 2.0 - 1.0, 1.0, 1.0);
}
