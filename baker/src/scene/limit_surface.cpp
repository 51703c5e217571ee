#include "scene/limit_surface.hpp"

#include "scene/morph_normals.hpp"

#include <gloam/refine.hpp>

#include <algorithm>

namespace gloam {

Character limit_surface_of(const Character& cage) {
  // Each level quarters the distance from the limit, and a coarser cage starts further from it.
  constexpr std::size_t enough_triangles = 30'000;
  constexpr int max_levels = 3;
  std::size_t triangles = 0;
  for (const Mesh& mesh : cage.meshes)
    for (const Primitive& primitive : mesh.primitives)
      triangles += primitive.triangles.size();
  int levels = 1;
  while (levels < max_levels && triangles << 2 * levels < enough_triangles)
    ++levels;
  return refine(cage, levels);
}

std::optional<Character> shaded_proxy(const Character& character, const BakeSettings& settings) {
  if (!settings.subdivide)
    return with_morph_normals(character);
  Character proxy = character;
  Character refined = refine(character, 1);
  for (std::size_t mesh = 0; mesh < proxy.meshes.size(); ++mesh) {
    for (std::size_t index = 0; index < proxy.meshes[mesh].primitives.size(); ++index) {
      Primitive& own = proxy.meshes[mesh].primitives[index];
      Primitive& limit = refined.meshes[mesh].primitives[index];
      const std::size_t count = own.positions.size();
      std::copy_n(limit.positions.begin(), count, own.positions.begin());
      std::copy_n(limit.normals.begin(), count, own.normals.begin());
      own.morphs = std::move(limit.morphs);
      for (Morph& morph : own.morphs) {
        morph.vertices.erase(std::ranges::lower_bound(morph.vertices, count), morph.vertices.end());
        morph.positions.resize(morph.vertices.size());
        morph.normals.resize(std::min(morph.normals.size(), morph.vertices.size()));
      }
    }
  }
  return proxy;
}

} // namespace gloam
