#pragma once

#include "scene/world.hpp"

namespace gloam {

/// The linear base colour of a world's surfaces: the material's factor, times its map, times the
/// vertex colours.
class Albedo {
public:
  /// Keeps `world`. A map that cannot be read counts as white, with a warning.
  Albedo(const World& world, const WarningCallback& warn);

  /// `corners` are the world's vertices of one triangle.
  [[nodiscard]] glm::vec3 at(glm::uvec3 corners, glm::vec3 barycentric) const;

private:
  const World& world_;
  std::vector<std::shared_ptr<const Pixels>> maps_; ///< For each part, or null.
};

} // namespace gloam
