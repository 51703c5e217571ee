#include "poses/free_joints.hpp"

#include "scene/skin_weights.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gloam {
namespace {

/// A joint of unknown kind is free if it moves this share of the surface. In a humanoid the main
/// joints are known, and the others are cloth and the like, or large links of the trunk.
constexpr double min_unknown_share = 0.01;
constexpr double min_unknown_share_of_humanoid = 0.03;
constexpr double max_unknown_share_of_humanoid = 0.1;
constexpr double min_spring_share = 0.001;

/// The body's left, by where its left and right joints are, or else by the way that it faces.
glm::dvec3 left_of_body(const World& world, std::span<const JointRole> roles) {
  glm::dvec3 left(0.0);
  for (std::size_t node = 0; node < roles.size(); ++node)
    for (std::size_t other = 0; other < roles.size() && roles[node].side == Side::left; ++other)
      if (roles[other].side == Side::right && roles[other].kind == roles[node].kind &&
          (roles[node].kind == JointKind::shoulder || roles[node].kind == JointKind::hip))
        left += glm::dvec3(world.pose.world[node][3] - world.pose.world[other][3]);
  left.y = 0.0;
  return glm::length(left) > 0.0
             ? glm::normalize(left)
             : glm::cross({0.0, 1.0, 0.0}, glm::dvec3(world.character->forward));
}

bool is_free(JointKind kind, double share, bool in_humanoid) {
  if (kind == JointKind::unknown || kind == JointKind::hips)
    return in_humanoid
               ? share >= min_unknown_share_of_humanoid && share <= max_unknown_share_of_humanoid
               : share >= min_unknown_share;
  return kind == JointKind::spring ? share >= min_spring_share : kind != JointKind::helper;
}

} // namespace

void FreeJoint::turn(const glm::dquat& rotation, LocalPose& pose) const {
  const glm::dquat shorter = rotation.w < 0.0 ? -rotation : rotation;
  pose.nodes[node].rotate(to_local * glm::axis(shorter) * glm::angle(shorter));
}

std::vector<Carried> carried_surfaces(const World& world, const Rig& rig) {
  std::vector<double> areas(world.positions.size());
  for (const glm::uvec3& corners : world.receivers) {
    const glm::dvec3 apex = world.positions[corners.x];
    const double area = glm::length(glm::cross(glm::dvec3(world.positions[corners.y]) - apex,
                                               glm::dvec3(world.positions[corners.z]) - apex));
    for (int corner = 0; corner < 3; ++corner)
      areas[corners[corner]] += area;
  }
  const double total = std::accumulate(areas.begin(), areas.end(), 1e-300);
  std::vector<Carried> own(world.character->nodes.size());
  for_each_skin_weight(world, [&](std::uint32_t vertex, std::size_t node, double weight) {
    own[node].area += weight * areas[vertex] / total;
    own[node].weight += weight;
    own[node].position +=
        weight * (glm::dvec3(world.positions[vertex]) / world.scale + world.origin);
  });
  std::vector<Carried> carried(own.size());
  double whole = 0.0;
  for (std::size_t node = 0; node < own.size(); ++node) {
    if (own[node].weight == 0.0)
      continue;
    whole += own[node].weight;
    for (const std::size_t mover : movers_of(*world.character, rig, node)) {
      carried[mover].area += own[node].area;
      carried[mover].weight += own[node].weight;
      carried[mover].position += own[node].position;
    }
  }
  for (Carried& one : carried)
    one.is_whole = one.weight >= whole * (1 - 1e-6);
  return carried;
}

std::vector<FreeJoint> find_free_joints(const World& world, const Rig& rig) {
  const std::vector<Carried> carried = carried_surfaces(world, rig);
  const bool humanoid = std::ranges::count(rig.roles, JointKind::shoulder, &JointRole::kind) >= 2;
  const glm::dvec3 left = left_of_body(world, rig.roles);
  std::vector<FreeJoint> joints;
  for (std::size_t node = 0; node < carried.size(); ++node) {
    const JointRole& role = rig.roles[node];
    const glm::dmat4& frame = world.pose.world[node];
    if (!rig.is_joint[node] || carried[node].weight == 0.0 || carried[node].is_whole ||
        !std::isnormal(glm::determinant(frame)) ||
        !is_free(role.kind, carried[node].area, humanoid))
      continue;
    const glm::dvec3 bone = carried[node].position / carried[node].weight - glm::dvec3(frame[3]);
    const glm::dmat3 axes = glm::mat3_cast(decompose(frame).rotation);
    // decompose() puts a mirror on z, and a rotation vector changes sign in a mirror.
    const glm::dvec3 signs = glm::determinant(frame) < 0.0 ? glm::dvec3(-1, -1, 1) : glm::dvec3(1);
    joints.push_back(
        {node,
         role,
         {glm::length(bone) > 0.0 ? glm::normalize(bone) : axes[1],
          glm::cross(left, {0.0, 1.0, 0.0}), role.side == Side::right ? -left : left},
         glm::transpose(glm::dmat3(signs.x * axes[0], signs.y * axes[1], signs.z * axes[2]))});
  }
  return joints;
}

} // namespace gloam
