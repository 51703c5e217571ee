// No file says how a target's coordinates relate to its base's. They are the mesh's own if both
// were exported alike; but an OBJ is in world space, and in metres or in the unit of the base's
// file. Of these three interpretations, the one that moves the points least is used.
#include "targets/displacements.hpp"

#include "targets/match.hpp"

#include <algorithm>
#include <limits>

namespace gloam::importing {
namespace {

struct Displacements {
  std::vector<glm::vec3> vectors{};
  double mean_length = 0.0; ///< In the world.
};

/// With `world_scale`, compares in world space, with the target scaled by it; otherwise in mesh
/// space.
Displacements displace(const Topology& base, const Topology& target,
                       std::span<const std::optional<std::uint32_t>> matches,
                       std::optional<double> world_scale) {
  std::vector<glm::dmat4> to_mesh = base.transforms;
  for (glm::dmat4& matrix : to_mesh)
    matrix = glm::inverse(matrix);
  Displacements result{std::vector(matches.size(), glm::vec3(0.0F))};
  for (std::size_t point = 0; point < matches.size(); ++point) {
    if (!matches[point])
      continue;
    const glm::dvec3 from = base.points[point];
    glm::dvec3 to = target.points[*matches[point]];
    if (world_scale) {
      const glm::dvec3 world =
          target.transforms[target.transform_of[*matches[point]]] * glm::dvec4(to, 1.0);
      to = to_mesh[base.transform_of[point]] * glm::dvec4(world * *world_scale, 1.0);
    }
    const glm::dvec3 by = to - from;
    result.mean_length += glm::length(glm::dmat3(base.transforms[base.transform_of[point]]) * by) /
                          static_cast<double>(matches.size());
    // Ignores the rounding error that the change of space gives an unmoved point.
    const double magnitude = glm::distance(from, base.origins[base.transform_of[point]]);
    if (!world_scale || glm::length(by) > 4.0 * std::numeric_limits<float>::epsilon() * magnitude)
      result.vectors[point] = by;
  }
  return result;
}

double diagonal_of(const Topology& topology) {
  glm::dvec3 low(std::numeric_limits<double>::max());
  glm::dvec3 high = -low;
  for (const std::uint32_t point : topology.corners) {
    const glm::dvec3 world =
        topology.transforms[topology.transform_of[point]] * glm::dvec4(topology.points[point], 1.0);
    low = glm::min(low, world);
    high = glm::max(high, world);
  }
  return glm::distance(low, high);
}

} // namespace

std::vector<glm::vec3> displacements_to(const Topology& target, const Topology& base,
                                        Context& context) {
  const auto matches = match_points(base, target, context);
  Displacements best = displace(base, target, matches, std::nullopt);
  for (const double world_scale : {1.0, base.metres_per_unit})
    if (Displacements other = displace(base, target, matches, world_scale);
        other.mean_length < 0.99 * best.mean_length)
      best = std::move(other);

  const double share = best.mean_length / diagonal_of(base);
  if (share > 0.25)
    context.warn("this target moves the average vertex by {:.0f}% of the model's size; was it "
                 "exported with the base's unit, axes and origin?",
                 100.0 * share);
  if (share == 0.0)
    context.warn("this target moves nothing");
  return std::move(best.vectors);
}

} // namespace gloam::importing
