#pragma once

#include <gloam/character.hpp>

namespace gloam {

/// Scales, then rotates, then translates.
struct Transform {
  glm::dvec3 translation{0.0};
  glm::dquat rotation{1.0, 0.0, 0.0, 0.0};
  glm::dvec3 scale{1.0};

  [[nodiscard]] glm::dmat4 matrix() const;
  void put_in(Node& node) const;
};

/// Uses Gram-Schmidt, so any shear is lost. A mirror becomes a negative scale along z.
[[nodiscard]] Transform decompose(const glm::dmat4& matrix);

} // namespace gloam
