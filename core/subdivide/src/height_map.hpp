#pragma once

#include <gloam/character.hpp>

#include <span>

namespace gloam::subdivision {

/// How a height map varies over one face, in world units.
struct DisplacementBounds {
  float range = 0.0F;      ///< From the lowest point to the highest.
  float max_offset = 0.0F; ///< The largest absolute displacement.
  /// The largest over the face, with the face as the unit of length.
  float second_derivative = 0.0F;
  float texels = 0.0F; ///< Across the face.
};

/// A displacement map: offsets along the normal, from an image's red channel.
class HeightMap {
public:
  HeightMap(const Pixels& pixels, const Texture& texture, float displacement);

  /// Bilinear.
  [[nodiscard]] float at(const glm::vec2& uv) const;

  /// Over the box around a face's UVs.
  [[nodiscard]] DisplacementBounds bounds_over(std::span<const glm::vec2> uvs) const;

private:
  [[nodiscard]] glm::vec2 texel_of(const glm::vec2& uv) const;
  [[nodiscard]] float at_texel(const glm::vec2& texel) const;

  Texture texture_;
  glm::ivec2 size_;
  std::vector<float> offsets_;
};

} // namespace gloam::subdivision
