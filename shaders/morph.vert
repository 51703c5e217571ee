// Draws one tile of a target's deltas as two triangles, at that tile of the accumulation target.
#include "gloam/tiles.glsl"

uniform samplerBuffer tile_indices;
uniform vec2 size;

flat out int first_texel;

const ivec2 corners[6] =
    ivec2[](ivec2(0, 0), ivec2(1, 0), ivec2(1, 1), ivec2(0, 0), ivec2(1, 1), ivec2(0, 1));

void main() {
  first_texel = gl_VertexID / 6 * 2 * tile_vertices;
  int tile = int(texelFetch(tile_indices, gl_VertexID / 6).x);
  vec2 corner = vec2(tile_corner(tile) + tile_side * corners[gl_VertexID % 6]);
  gl_Position = vec4(2.0 * corner / size - 1.0, 0.0, 1.0);
}
