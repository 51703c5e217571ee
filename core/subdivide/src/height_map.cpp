#include "height_map.hpp"

#include <internal/wrap.hpp>

#include <glm/common.hpp>

#include <algorithm>
#include <limits>

namespace gloam::subdivision {
namespace {

constexpr float max_texel = 0x1p24F; // Keeps extreme UVs within an int.
constexpr float max_steps = 64.0F;

} // namespace

HeightMap::HeightMap(const Pixels& pixels, const Texture& texture, float displacement)
    : texture_(texture), size_(pixels.width, pixels.height), offsets_(pixels.rgba.size() / 4) {
  for (std::size_t texel = 0; texel < offsets_.size(); ++texel)
    offsets_[texel] = (pixels.rgba[4 * texel] / 255.0F - 0.5F) * displacement;
}

float HeightMap::at(const glm::vec2& uv) const {
  return at_texel(texel_of(uv));
}

DisplacementBounds HeightMap::bounds_over(std::span<const glm::vec2> uvs) const {
  glm::vec2 low = texel_of(uvs.front());
  glm::vec2 high = low;
  for (const glm::vec2& uv : uvs) {
    low = glm::min(low, texel_of(uv));
    high = glm::max(high, texel_of(uv));
  }
  DisplacementBounds displaced{.texels = std::max({high.x - low.x, high.y - low.y, 1.0F})};
  const float step = std::max(1.0F, displaced.texels / max_steps);
  const glm::ivec2 steps = glm::ceil((high - low) / step);
  float lowest = std::numeric_limits<float>::max();
  float highest = -lowest;
  for (int row = 0; row <= steps.y; ++row)
    for (int column = 0; column <= steps.x; ++column) {
      const glm::vec2 texel = low + step * glm::vec2(column, row);
      const float here = at_texel(texel);
      const auto second_difference = [&](const glm::vec2& offset) {
        return std::abs(at_texel(texel - offset) - 2.0F * here + at_texel(texel + offset));
      };
      lowest = std::min(lowest, here);
      highest = std::max(highest, here);
      displaced.second_derivative =
          std::max({displaced.second_derivative, second_difference({step, 0.0F}),
                    second_difference({0.0F, step})});
    }
  displaced.range = highest - lowest;
  displaced.max_offset = std::max(highest, -lowest);
  displaced.second_derivative *= (displaced.texels / step) * (displaced.texels / step);
  return displaced;
}

glm::vec2 HeightMap::texel_of(const glm::vec2& uv) const {
  const glm::vec2 texel = glm::vec2(texture_.transform * glm::vec3(uv, 1.0F)) * glm::vec2(size_);
  const auto bounded = [](float value) {
    return std::fmin(std::fmax(value - 0.5F, -max_texel), max_texel);
  };
  return {bounded(texel.x), bounded(texel.y)};
}

float HeightMap::at_texel(const glm::vec2& texel) const {
  const glm::ivec2 corner = glm::floor(texel);
  const glm::vec2 blend = texel - glm::vec2(corner);
  const int left = wrapped(corner.x, size_.x, texture_.wrap_u);
  const int right = wrapped(corner.x + 1, size_.x, texture_.wrap_u);
  const auto along = [&](int y) {
    const std::size_t row = std::size_t{1} * wrapped(y, size_.y, texture_.wrap_v) * size_.x;
    return glm::mix(offsets_[row + left], offsets_[row + right], blend.x);
  };
  return glm::mix(along(corner.y), along(corner.y + 1), blend.y);
}

} // namespace gloam::subdivision
