#include "poses/reach.hpp"

#include "poses/joint_ranges.hpp"
#include "scene/skin_weights.hpp"

#include <algorithm>

namespace gloam {
namespace {

constexpr std::size_t goal_count = 2000;
constexpr int tries_per_reach = 24;
constexpr float back_share = 0.15F; ///< Of the goals behind the body, those that are kept.
constexpr float leg_odds = 0.25F;   ///< Against 1 for an arm.
constexpr float second_limb_share = 0.5F;
/// Above the surface, as a share of the model's size.
constexpr float max_clearance = 0.04F;
constexpr int max_bend_degrees = 150;

/// The component of a vector across a unit axis.
glm::dvec3 across(const glm::dvec3& vector, const glm::dvec3& axis) {
  return vector - axis * glm::dot(vector, axis);
}

} // namespace

ReachSampler::ReachSampler(const World& world, const Rig& rig, std::span<const FreeJoint> joints)
    : world_(world), rig_(rig) {
  using enum JointKind;
  const std::vector<Carried> carried = carried_surfaces(world, rig);
  const Parents parents = with_leaders(rig.parents, rig.leaders);
  const auto above = [&](std::optional<std::size_t> node, JointKind kind) -> const FreeJoint* {
    for (; node; node = parents[*node])
      if (const auto found = std::ranges::find(joints, *node, &FreeJoint::node);
          found != joints.end() && found->role.kind == kind)
        return &*found;
    return nullptr;
  };
  for (const FreeJoint& joint : joints) {
    const bool is_arm = joint.role.kind == elbow;
    const FreeJoint* upper = above(joint.node, is_arm ? shoulder : hip);
    if ((!is_arm && joint.role.kind != knee) || upper == nullptr)
      continue;
    Limb limb{upper, &joint, joint.node};
    for (const FreeJoint& end : joints)
      if (end.role.kind == wrist && above(end.node, elbow) == &joint)
        limb.end = end.node;
    limb.tip = glm::inverse(world.pose.world[limb.end]) *
               glm::dvec4(carried[limb.end].position / carried[limb.end].weight, 1.0);
    for (std::size_t node = 0; node < parents.size(); ++node)
      limb.moves.push_back(above(node, upper->role.kind) == upper);
    limbs_.push_back(std::move(limb));
  }

  std::vector<std::pair<float, std::size_t>> strongest(world.positions.size());
  for_each_skin_weight(world, [&](std::uint32_t vertex, std::size_t node, float weight) {
    strongest[vertex] = std::max(strongest[vertex], {weight, node});
  });
  std::vector<double> sums{0.0}; // Of the areas, so that goals are spread evenly.
  for (const glm::uvec3 corners : world.receivers) {
    const glm::vec3 apex = world.positions[corners.x];
    sums.push_back(sums.back() + glm::length(glm::cross(world.positions[corners.y] - apex,
                                                        world.positions[corners.z] - apex)));
  }
  for (std::size_t goal = 0; goal < goal_count && sums.back() > 0.0; ++goal) {
    const auto next = std::ranges::upper_bound(sums, sums.back() * (goal + 0.5) / goal_count);
    const std::uint32_t vertex = world.receivers[next - sums.begin() - 1][goal % 3];
    const std::size_t node = strongest[vertex].second;
    const glm::dmat4 to_node = glm::inverse(world.pose.world[node]);
    const glm::dvec3 position = glm::dvec3(world.positions[vertex]) / world.scale + world.origin;
    if (std::isfinite(glm::determinant(to_node)))
      goals_.push_back({node, to_node * glm::dvec4(position, 1.0),
                        to_node * glm::dvec4(world.normals[vertex], 0.0)});
  }
  if (goals_.empty())
    limbs_.clear();
}

void ReachSampler::reach(const LocalPose& base, Random& random, LocalPose& pose) const {
  std::vector<float> odds(limbs_.size());
  std::ranges::transform(limbs_, odds.begin(), [](const Limb& limb) {
    return limb.lower->role.kind == JointKind::knee ? leg_odds : 1.0F;
  });
  const std::size_t count = random.between(0.0F, 1.0F) < second_limb_share ? 2 : 1;
  for (std::size_t done = 0; done < std::min(count, limbs_.size()); ++done) {
    const std::size_t limb = random.pick(odds);
    odds[limb] = 0.0F;
    reach_with(limbs_[limb], base, random, pose);
  }
}

void ReachSampler::reach_with(const Limb& limb, const LocalPose& base, Random& random,
                              LocalPose& pose) const {
  const LocalPose before = pose;
  for (const FreeJoint* joint : {limb.upper, limb.lower})
    pose.nodes[joint->node] = base.nodes[joint->node];
  const std::vector<glm::dmat4> now = world_transforms(rig_.parents, pose);
  // All that follows is in the baked pose's place, where FreeJoint::turn takes its rotations.
  const glm::dmat4 back = world_.pose.world[limb.upper->node] * glm::inverse(now[limb.upper->node]);
  const glm::dvec3 root = back * now[limb.upper->node][3];
  const glm::dvec3 upper = glm::dvec3(back * now[limb.lower->node][3]) - root;
  const glm::dvec3 lower =
      glm::dvec3(back * now[limb.end] * glm::dvec4(limb.tip, 1.0)) - root - upper;
  const JointAxes& axes = limb.lower->axes;
  const bool is_leg = limb.lower->role.kind == JointKind::knee;
  const glm::dvec3 hinge =
      glm::normalize(glm::cross(axes.bone, is_leg ? -axes.forward : axes.forward));

  for (int attempt = 0; attempt < tries_per_reach; ++attempt) {
    const Goal& goal = goals_[random.below(goals_.size())];
    const glm::dvec3 normal = back * now[goal.node] * glm::dvec4(goal.normal, 0.0);
    const double clearance =
        random.between(0.2F, 1.0F) * max_clearance * world_.size / world_.scale;
    const glm::dvec3 wanted = glm::dvec3(back * now[goal.node] * glm::dvec4(goal.position, 1.0)) +
                              clearance * normal - root;
    if (limb.moves[goal.node] || !(glm::length(wanted) < glm::length(upper) + glm::length(lower)) ||
        !std::isfinite(hinge.x) ||
        (glm::dot(normal, axes.forward) < -0.3 && random.between(0.0F, 1.0F) > back_share))
      continue;
    glm::dquat bend(1.0, 0.0, 0.0, 0.0);
    for (int degrees = -30; degrees <= max_bend_degrees; degrees += 3) {
      bend = glm::angleAxis(glm::radians<double>(degrees), hinge);
      if (degrees >= 0 && glm::length(upper + bend * lower) <= glm::length(wanted))
        break;
    }
    // An elbow points down and outward, and a knee forward.
    const glm::dvec3 pole = (is_leg ? axes.forward : glm::dvec3(0.0, -1.0, 0.0)) +
                            0.6 * axes.outward + random_turn(45, random);
    const glm::dvec3 line = glm::normalize(wanted);
    const glm::dquat aim = shortest_arc(upper + bend * lower, line);
    const glm::dvec3 from = across(aim * upper, line);
    const glm::dvec3 to = across(pole, line);
    const double swivel = std::atan2(glm::dot(glm::cross(from, to), line), glm::dot(from, to));
    limb.lower->turn(bend, pose);
    limb.upper->turn(glm::angleAxis(swivel, line) * aim, pose);
    return;
  }
  pose = before;
}

} // namespace gloam
