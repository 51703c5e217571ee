#include <gloam/character.hpp>

namespace gloam {

std::vector<Surface> surfaces_of(const Character& character) {
  std::vector<Surface> surfaces;
  std::vector<std::size_t> pending(character.roots.rbegin(), character.roots.rend());
  while (!pending.empty()) {
    const std::size_t index = pending.back();
    pending.pop_back();
    const Node& node = character.nodes[index];
    pending.insert(pending.end(), node.children.rbegin(), node.children.rend());
    if (!node.mesh)
      continue;
    const auto& primitives = character.meshes[*node.mesh].primitives;
    for (std::size_t primitive = 0; primitive < primitives.size(); ++primitive)
      if (!primitives[primitive].triangles.empty())
        surfaces.push_back({index, *node.mesh, primitive});
  }
  return surfaces;
}

} // namespace gloam
