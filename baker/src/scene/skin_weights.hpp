#pragma once

#include "scene/world.hpp"

namespace gloam {

/// Calls `visit(vertex, node, weight)` for each node that carries a vertex of the world: the joints
/// of its skin, or else its own node. Occluders are left out.
template <typename Visit>
void for_each_skin_weight(const World& world, const Visit& visit) {
  const Character& character = *world.character;
  for (const Part& part : world.parts) {
    if (part.character != &character || !(part.blocks || part.receives))
      continue;
    const Primitive& primitive = part.primitive();
    const bool skinned = is_skinned(character, part.surface);
    const std::size_t count = primitive.influences_per_vertex;
    for (std::uint32_t vertex = 0; vertex < primitive.positions.size(); ++vertex) {
      if (!skinned) {
        visit(part.first_vertex + vertex, part.surface.node, 1.0F);
        continue;
      }
      const Skin& skin = character.skins[*character.nodes[part.surface.node].skin];
      for (const Influence& influence :
           std::span(primitive.influences).subspan(vertex * count, count))
        if (influence.weight > 0.0F)
          visit(part.first_vertex + vertex, skin.joints[influence.joint], influence.weight);
    }
  }
}

} // namespace gloam
