#pragma once

#include "texture/texel_tracer.hpp"

namespace gloam {

/// A square map that repeats, as it is put together. It shows offset + detail.
class TexelGrid {
public:
  /// A texel with several points gets their mean, weighted by how often each is seen.
  TexelGrid(int size, const UvLayout& layout, std::span<const TexelPoint> points,
            std::span<const TexelValue> values);

  /// Lowers the noise of `rays` a texel. A buried texel takes after its open neighbours, so that
  /// its black does not leak out under bilinear filtering.
  void denoise(std::uint32_t rays);

  /// Replaces the offsets by values that the vertices have. The other arguments are as above.
  void set_offsets(const UvLayout& layout, std::span<const TexelPoint> points,
                   std::span<const TexelValue> values, const std::vector<float>& at_vertices);

  /// Gives a texel that has no points this value.
  void fill(std::uint32_t texel, float value);

  /// Spreads the islands over all other texels, so that no mip level shows a seam.
  void pad();

  /// Filtered bilinearly.
  [[nodiscard]] TexelValue at(glm::vec2 uv) const;

  [[nodiscard]] Image image(float minimum) const;

private:
  [[nodiscard]] TexelValue denoised(glm::ivec2 place, float noise) const;

  int size_;
  std::vector<TexelValue> values_;
  std::vector<std::uint32_t> islands_; ///< no_index where there is no value yet.
};

} // namespace gloam
