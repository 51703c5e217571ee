#pragma once

#include <internal/wrap.hpp>

#include <gloam/character.hpp>

#include <cmath>

namespace gloam {

inline bool has_uvs_for(const Primitive& primitive, const Texture& texture) {
  return texture.uv_set < primitive.uv_sets.size() && !primitive.uv_sets[texture.uv_set].empty();
}

inline int wrapped_texel(float texel, int size, Wrap wrap) {
  // The comparison also maps NaN to a valid texel.
  return wrapped(std::abs(texel) < 1e9F ? static_cast<int>(texel) : 0, size, wrap);
}

inline float filtered_texel(const Pixels& pixels, const Texture& texture, glm::vec2 uv,
                            int channel) {
  const glm::vec2 position = uv * glm::vec2(pixels.width, pixels.height);
  const glm::vec2 low = glm::floor(texture.nearest ? position : position - 0.5F);
  const glm::vec2 t = texture.nearest ? glm::vec2(0.0F) : position - 0.5F - low;
  const std::size_t left = wrapped_texel(low.x, pixels.width, texture.wrap_u);
  const std::size_t right = wrapped_texel(low.x + 1, pixels.width, texture.wrap_u);
  const auto along_row = [&](float y) {
    const std::size_t row = wrapped_texel(y, pixels.height, texture.wrap_v);
    const std::uint8_t* texels = &pixels.rgba[4 * row * pixels.width + channel];
    return texels[4 * left] + t.x * (texels[4 * right] - texels[4 * left]);
  };
  const float top = along_row(low.y);
  return (top + t.y * (along_row(low.y + 1) - top)) / 255.0F;
}

template <typename T>
T interpolated(const std::vector<T>& values, glm::uvec3 corners, glm::vec3 weights) {
  return values[corners.x] * weights.x + values[corners.y] * weights.y +
         values[corners.z] * weights.z;
}

} // namespace gloam
