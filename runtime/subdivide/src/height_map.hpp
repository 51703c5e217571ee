#pragma once

#include <gloam/character.hpp>

#include <span>

namespace gloam::subdivision {

/// How a height map varies over one face, in world units.
struct Relief {
  float range = 0.0F;  ///< From the lowest point to the highest.
  float reach = 0.0F;  ///< The furthest that a point moves.
  float bend = 0.0F;   ///< The largest second derivative, with the face as the unit of length.
  float texels = 0.0F; ///< Across the face.
};

/// Offsets along the normal, from the red of an image.
class HeightMap {
public:
  HeightMap(const Pixels& pixels, const Texture& texture, float displacement);

  /// Bilinear.
  [[nodiscard]] float at(const glm::vec2& uv) const;

  /// Over the box around a face's UVs.
  [[nodiscard]] Relief relief_over(std::span<const glm::vec2> uvs) const;

private:
  [[nodiscard]] glm::vec2 texel_of(const glm::vec2& uv) const;
  [[nodiscard]] float at_texel(const glm::vec2& texel) const;

  Texture texture_;
  glm::ivec2 size_;
  std::vector<float> offsets_;
};

} // namespace gloam::subdivision
