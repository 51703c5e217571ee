#include "scene/limit_surface.hpp"

#include <gloam/refine.hpp>

namespace gloam {

Character limit_surface_of(const Character& cage) {
  // Each level quarters the distance from the limit, and a coarser cage starts further from it.
  constexpr std::size_t enough_triangles = 30'000;
  constexpr int most_levels = 3;
  std::size_t triangles = 0;
  for (const Mesh& mesh : cage.meshes)
    for (const Primitive& primitive : mesh.primitives)
      triangles += primitive.triangles.size();
  int levels = 1;
  while (levels < most_levels && triangles << 2 * levels < enough_triangles)
    ++levels;
  return refine(cage, levels);
}

} // namespace gloam
