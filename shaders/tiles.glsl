// Where a vertex is in the textures of summed deltas: 64 vertices make an 8 x 8 tile.

const int tile_side = 8;
const int tile_vertices = tile_side * tile_side;
const int tiles_across = 64;

ivec2 tile_corner(int tile) {
  return tile_side * ivec2(tile % tiles_across, tile / tiles_across);
}

ivec2 vertex_texel(int vertex) {
  return tile_corner(vertex / tile_vertices) +
         ivec2(vertex % tile_side, vertex % tile_vertices / tile_side);
}
