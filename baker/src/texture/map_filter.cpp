#include "texture/map_filter.hpp"

#include "parallel.hpp"
#include "scene/texture.hpp"

#include <internal/disjoint_sets.hpp>
#include <internal/occlusion_maps.hpp>

#include <cmath>
#include <map>
#include <utility>

namespace gloam {
namespace {

constexpr int filter_radius = 2;
constexpr std::array<float, filter_radius + 1> filter_taps{1.0F, 0.85F, 0.5F};
// Both are divided by the root of the rays.
constexpr float filter_range = 1.2F; ///< A neighbour whose detail is this far off counts for half.
constexpr float noise_left = 0.01F;  ///< After the filter, where the surface is nearly open.
/// A texel that is this open, and has no neighbour that is, keeps half of its detail.
constexpr float unseen_weight = 0.004F;

TexelValue mixed(TexelValue from, TexelValue to, float share) {
  return {glm::mix(from.detail, to.detail, share), glm::mix(from.offset, to.offset, share),
          glm::mix(from.seen, to.seen, share)};
}

/// Calls `mix(index, share)` with the share of each point in a running mean over its texel.
template <typename Mix>
void average_points(std::size_t texels, std::span<const TexelPoint> points,
                    std::span<const TexelValue> values, const Mix& mix) {
  std::vector<float> weights(texels);
  for (std::size_t index = 0; index < points.size(); ++index) {
    const float weight = values[index].seen + 1e-4F;
    mix(index, weight / (weights[points[index].texel] += weight));
  }
}

} // namespace

TexelGrid::TexelGrid(int size, const UvLayout& layout, std::span<const TexelPoint> points,
                     std::span<const TexelValue> values)
    : size_(size), values_(static_cast<std::size_t>(size) * size),
      islands_(values_.size(), no_index) {
  // Vertices with the same UV are joined too, or a flat-shaded mesh would be all small islands.
  DisjointSets joined(layout.uvs.size());
  std::map<std::pair<float, float>, std::size_t> owners;
  for (std::size_t triangle = 0; triangle < layout.uvs.size(); ++triangle)
    for (const glm::vec2 uv : layout.uvs[triangle])
      joined.join(triangle, owners.try_emplace({uv.x, uv.y}, triangle).first->second);
  average_points(values_.size(), points, values, [&](std::size_t index, float share) {
    const auto& [texel, point] = points[index];
    values_[texel] = mixed(values_[texel], values[index], share);
    islands_[texel] = static_cast<std::uint32_t>(joined.find(point.triangle));
  });
}

void TexelGrid::set_offsets(const UvLayout& layout, std::span<const TexelPoint> points,
                            std::span<const TexelValue> values,
                            const std::vector<float>& at_vertices) {
  average_points(values_.size(), points, values, [&](std::size_t index, float share) {
    const auto& [texel, point] = points[index];
    const float own =
        interpolated(at_vertices, layout.corners[point.triangle], point.barycentric());
    values_[texel].offset = glm::mix(values_[texel].offset, own, share);
  });
}

// A bilateral filter (Tomasi and Manduchi, 1998) of what the vertices leave wrong.
TexelValue TexelGrid::denoised(glm::ivec2 place, float noise) const {
  const std::uint32_t centre = texel_index(place, size_);
  const TexelValue own = values_[centre];
  glm::vec2 sum(0.0F);
  float total = unseen_weight;
  for (int y = -filter_radius; y <= filter_radius; ++y) {
    for (int x = -filter_radius; x <= filter_radius; ++x) {
      const std::uint32_t texel = texel_index(place + glm::ivec2(x, y), size_);
      if (islands_[texel] != islands_[centre])
        continue;
      const TexelValue other = values_[texel];
      const float apart = (other.detail - own.detail) / (filter_range * noise);
      const float weight = filter_taps[std::abs(x)] * filter_taps[std::abs(y)] * other.seen /
                           (own.seen > 0.0F ? 1.0F + apart * apart : 1.0F);
      sum += weight * glm::vec2(other.detail, other.offset);
      total += weight;
    }
  }
  sum /= total;
  // What is no larger than the noise that is left is mostly noise.
  const float square = sum.x * sum.x;
  return {sum.x * square / (square + noise_left * noise_left * noise * noise), sum.y, own.seen};
}

void TexelGrid::denoise(std::uint32_t rays) {
  const float noise = 1.0F / std::sqrt(static_cast<float>(rays));
  std::vector<TexelValue> filtered = values_;
  for_each_index(values_.size(), [&](std::uint32_t texel) {
    if (islands_[texel] != no_index)
      filtered[texel] = denoised({texel % size_, texel / size_}, noise);
  });
  values_ = std::move(filtered);
}

void TexelGrid::fill(std::uint32_t texel, float value) {
  if (std::exchange(islands_[texel], 0) == no_index)
    values_[texel] = {0.0F, value, value};
}

void TexelGrid::pad() {
  std::vector<std::uint32_t> queue;
  queue.reserve(values_.size());
  for (std::uint32_t texel = 0; texel < values_.size(); ++texel)
    if (islands_[texel] != no_index)
      queue.push_back(texel);
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const glm::ivec2 place(queue[next] % size_, queue[next] / size_);
    for (const glm::ivec2 step : {glm::ivec2(1, 0), {-1, 0}, {0, 1}, {0, -1}}) {
      if (const std::uint32_t texel = texel_index(place + step, size_);
          std::exchange(islands_[texel], 0) == no_index) {
        values_[texel] = values_[queue[next]];
        queue.push_back(texel);
      }
    }
  }
}

TexelValue TexelGrid::at(glm::vec2 uv) const {
  const glm::vec2 place = glm::fract(uv) * static_cast<float>(size_) - 0.5F;
  const glm::vec2 share = glm::fract(place);
  const auto along_row = [&](int row) {
    const glm::ivec2 left = glm::ivec2(glm::floor(place)) + glm::ivec2(0, row);
    return mixed(values_[texel_index(left, size_)],
                 values_[texel_index(left + glm::ivec2(1, 0), size_)], share.x);
  };
  return mixed(along_row(0), along_row(1), share.y);
}

Image TexelGrid::image(float minimum) const {
  std::vector<std::uint8_t> texels(values_.size());
  std::ranges::transform(values_, texels.begin(), [&](TexelValue value) {
    return static_cast<std::uint8_t>(
        std::lround(255.0F * std::clamp(value.offset + value.detail, minimum, 1.0F)));
  });
  return encode_grey_png(size_, texels);
}

} // namespace gloam
