#include "rays/region.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace gloam {
namespace {

struct BoxCluster {
  std::span<Bounds<float>> members;
  Bounds<float> bounds;
  bool splits = true;

  explicit BoxCluster(std::span<Bounds<float>> boxes) : members(boxes) {
    for (const Bounds<float>& box : boxes)
      bounds.add(box);
  }
};

/// Moves the far half of a cluster, along its longest side, into a new one.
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
  while (clusters.size() < most_boxes) {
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
  for (const BoxCluster& cluster : clusters)
    boxes_.push_back(cluster.bounds);
}

RegionView::RegionView(const Region& region, const Site& site, float ray_length) {
  // Wider than any rounding here or in the tracer.
  const float margin =
      1e-5F * (glm::distance(region.whole_.centre(), site.origin) + region.diagonal());
  const glm::vec3 normal = site.normal();
  Bounds<float> seen;
  for (const Bounds<float>& box : region.boxes_) {
    const glm::vec3 low = box.low - site.origin - margin;
    const glm::vec3 high = box.high - site.origin + margin;
    const glm::vec3 heights = glm::max(low * normal, high * normal);
    const glm::vec3 nearest = glm::clamp(glm::vec3(0.0F), low, high);
    if (heights.x + heights.y + heights.z < 0.0F ||
        glm::dot(nearest, nearest) > ray_length * ray_length)
      continue;
    encloses_site_ = encloses_site_ || nearest == glm::vec3(0.0F);
    for (int axis = 0; axis < 3; ++axis) {
      low_[axis][count_] = low[axis];
      high_[axis][count_] = high[axis];
    }
    ++count_;
    seen.add({low, high});
  }
  const float radius = seen.diagonal() / 2;
  const float distance = glm::length(seen.centre());
  if (count_ > 0 && radius < 0.99F * distance) {
    axis_ = seen.centre() * site.frame / distance;
    least_cosine_ = std::sqrt(1.0F - radius * radius / (distance * distance)) - 1e-5F;
  }
}

bool RegionView::is_crossed(glm::vec3 direction) const {
  if (encloses_site_)
    return true;
  Lanes enter{};
  Lanes leave{};
  leave.fill(std::numeric_limits<float>::infinity());
  for (int axis = 0; axis < 3; ++axis) {
    const float inverse = 1.0F / (direction[axis] != 0.0F ? direction[axis] : 1e-20F);
    const Lanes& near = inverse > 0.0F ? low_[axis] : high_[axis];
    const Lanes& far = inverse > 0.0F ? high_[axis] : low_[axis];
    for (std::size_t box = 0; box < Region::most_boxes; ++box) {
      enter[box] = std::max(enter[box], near[box] * inverse);
      leave[box] = std::min(leave[box], far[box] * inverse);
    }
  }
  // An unused lane is a box of no size at the origin, which a ray leaves as it enters.
  int crossed = 0;
  for (std::size_t box = 0; box < Region::most_boxes; ++box)
    crossed += enter[box] < leave[box] ? 1 : 0;
  return crossed > 0;
}

} // namespace gloam
