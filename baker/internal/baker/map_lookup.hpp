#pragma once

#include <gloam/occlusion.hpp>

namespace gloam {

/// What is drawn at a point of a bake with occlusion maps.
struct MapValues {
  float alone = 0.0F;  ///< By a viewer that knows only the map.
  float joined = 0.0F; ///< By gloam's runtimes.
};

/// Reads a bake's occlusion maps as a renderer does, without mip levels.
class MapLookup {
public:
  /// Keeps its arguments. Throws if an image cannot be decoded.
  MapLookup(const Character& character, const Occlusion& occlusion);

  /// `corners` are vertices of `surface`, counted through all surfaces. `value` is theirs there.
  [[nodiscard]] MapValues at(std::size_t surface, glm::uvec3 corners, glm::vec3 weights,
                             float value) const;

private:
  const Occlusion& occlusion_;
  std::vector<Pixels> images_;
  std::vector<std::optional<std::size_t>> maps_; ///< Of each surface.
  std::vector<glm::vec2> uvs_;                   ///< Of each vertex, on its map.
};

} // namespace gloam
