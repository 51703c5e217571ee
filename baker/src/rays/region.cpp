#include "rays/region.hpp"

#include <algorithm>
#include <cmath>

namespace gloam {
namespace {

/// A relative margin, larger than any rounding error here or in the tracer.
constexpr float rounding_margin = 1e-5F;

struct BoxCluster {
  std::span<Bounds<float>> members;
  Bounds<float> bounds;
  bool splits = true;

  explicit BoxCluster(std::span<Bounds<float>> boxes) : members(boxes) {
    for (const Bounds<float>& box : boxes)
      bounds.add(box);
  }
};

/// Splits a cluster at the midpoint of its longest axis, and returns the upper half.
std::optional<BoxCluster> split_cluster(BoxCluster& cluster) {
  const glm::vec3 size = cluster.bounds.high - cluster.bounds.low;
  const int axis = size.x >= std::max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
  const float middle = cluster.bounds.centre()[axis];
  const auto far = std::ranges::partition(
      cluster.members, [&](const Bounds<float>& box) { return box.centre()[axis] < middle; });
  if (far.empty() || far.size() == cluster.members.size())
    return std::nullopt;
  cluster = BoxCluster(cluster.members.first(cluster.members.size() - far.size()));
  return BoxCluster({far.begin(), far.end()});
}

} // namespace

Region::Region(std::vector<Bounds<float>> boxes) {
  if (boxes.empty())
    return;
  std::vector<BoxCluster> clusters{BoxCluster(boxes)};
  whole_ = clusters.front().bounds;
  while (clusters.size() < box_count) {
    BoxCluster& largest = *std::ranges::max_element(clusters, {}, [](const BoxCluster& one) {
      return one.splits ? one.bounds.diagonal() : -1;
    });
    if (!largest.splits)
      break;
    if (const std::optional<BoxCluster> half = split_cluster(largest))
      clusters.push_back(*half);
    else
      largest.splits = false;
  }
  diagonal_ = whole_.diagonal();
  for (std::size_t box = 0; box < box_count; ++box) {
    for (int axis = 0; axis < 3; ++axis) {
      low_[axis][box] = clusters[box % clusters.size()].bounds.low[axis];
      high_[axis][box] = clusters[box % clusters.size()].bounds.high[axis];
    }
  }
}

Cone Region::seen_from(const Hemisphere& hemisphere, float ray_length) const {
  const Cone nothing{.min_cosine = 2.0F};
  if (whole_.empty())
    return nothing;
  const glm::vec3 low = whole_.low - hemisphere.origin;
  const glm::vec3 high = whole_.high - hemisphere.origin;
  const glm::vec3 centre = (low + high) * 0.5F;
  const float distance = glm::length(centre);
  const float margin = rounding_margin * (distance + diagonal_);
  const float radius = diagonal_ / 2 + margin;
  const glm::vec3 heights = glm::max(low * hemisphere.normal(), high * hemisphere.normal());
  if (heights.x + heights.y + heights.z < -margin || distance - radius > ray_length)
    return nothing;
  if (radius > 0.99F * distance)
    return Cone{};
  const float sine = radius / distance;
  return Cone{centre * hemisphere.frame / distance,
              std::sqrt(1.0F - sine * sine) - rounding_margin};
}

bool Region::is_crossed_by(const Hemisphere& hemisphere,
                           const Lattice::SampleDirection& sample) const {
  const glm::vec3 origin = hemisphere.origin;
  // The small term avoids a division by 0.
  const glm::vec3 inverse = 1.0F / (hemisphere.frame * sample.direction + 1e-20F);
  int crossed = 0;
  // Slab test. GCC vectorises the loop only if it is not unrolled first.
#pragma GCC unroll 1
  for (std::size_t box = 0; box < box_count; ++box) {
    float enter = 0.0F;
    float leave = sample.length;
    for (int axis = 0; axis < 3; ++axis) {
      const float low = (low_[axis][box] - origin[axis]) * inverse[axis];
      const float high = (high_[axis][box] - origin[axis]) * inverse[axis];
      enter = std::max(enter, std::min(low, high));
      leave = std::min(leave, std::max(low, high));
    }
    crossed += enter <= leave * (1.0F + rounding_margin) ? 1 : 0;
  }
  return crossed > 0;
}

} // namespace gloam
