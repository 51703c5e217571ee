#include "poses/part_sampler.hpp"

#include "scene/removable.hpp"
#include "scene/selection.hpp"

#include <internal/bounds.hpp>

#include <algorithm>
#include <numeric>

namespace gloam {
namespace {

// The shares of the draws. In the others, each part is hidden by itself.
constexpr float all_shown_share = 0.35F;
constexpr float outfit_share = 0.4F;

constexpr float worn_share = 0.6F; ///< Of the parts that an outfit has room for.
/// Of the larger of two bounding boxes, what alternatives have in common.
constexpr double min_common_volume = 0.3;

/// The margin gives a flat part a volume.
Bounds<double> box_of(const Character& character, const Pose& pose, const RemovablePart& part) {
  const std::vector<Surface> surfaces = surfaces_of(character);
  Bounds<double> box;
  for (const std::size_t surface : part.surfaces) {
    const PosedVertices posed = pose_vertices(character, pose, surfaces[surface]);
    for (const glm::uvec3& triangle : primitive_of(character, surfaces[surface]).triangles)
      for (int corner = 0; corner < 3; ++corner)
        box.add(posed.positions[triangle[corner]]);
  }
  const double margin = 0.05 * box.diagonal();
  return {box.low - margin, box.high + margin};
}

double common_volume(const Bounds<double>& one, const Bounds<double>& other) {
  const glm::dvec3 sides =
      glm::max(glm::min(one.high, other.high) - glm::max(one.low, other.low), 0.0);
  return sides.x * sides.y * sides.z;
}

} // namespace

PartSampler::PartSampler(const Character& character, const BakeSettings& settings) {
  const Pose pose = base_pose(character, settings);
  std::vector<Bounds<double>> boxes;
  for (const RemovablePart& part : removable_parts(character, settings))
    boxes.push_back(box_of(character, pose, part));
  for (const Bounds<double>& box : boxes) {
    std::vector<std::size_t>& own = alternatives_.emplace_back();
    for (std::size_t other = 0; other < boxes.size(); ++other)
      if (common_volume(box, boxes[other]) >
          min_common_volume *
              std::max(common_volume(box, box), common_volume(boxes[other], boxes[other])))
        own.push_back(other);
  }
}

void PartSampler::draw(Random& random, std::span<float> weights) const {
  const float kind = weights.empty() ? 0.0F : random.between(0.0F, 1.0F);
  if (kind < all_shown_share)
    return;
  if (kind < all_shown_share + outfit_share) {
    draw_outfit(random, weights);
    return;
  }
  const float share = random.between(0.1F, 0.95F);
  for (float& weight : weights)
    weight = random.between(0.0F, 1.0F) < share ? 1.0F : 0.0F;
}

/// Independent draws would seldom show one of several alternatives alone, as a game always does.
void PartSampler::draw_outfit(Random& random, std::span<float> weights) const {
  std::ranges::fill(weights, 1.0F);
  std::vector<std::size_t> order(weights.size());
  std::iota(order.begin(), order.end(), 0);
  for (std::size_t next = 0; next < order.size(); ++next) {
    std::swap(order[next], order[next + random.below(order.size() - next)]);
    const auto is_worn = [&](std::size_t part) { return weights[part] == 0.0F; };
    if (std::ranges::none_of(alternatives_[order[next]], is_worn) &&
        random.between(0.0F, 1.0F) < worn_share)
      weights[order[next]] = 0.0F;
  }
}

} // namespace gloam
