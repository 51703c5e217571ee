#include "joints/skeleton_sampler.hpp"

#include "joints/skin_weights.hpp"

#include <algorithm>
#include <cmath>

namespace gloam {
namespace {

/// The share of the poses that come from clips. It is halved at these counts of clips: a few that
/// happen to be in the file say little of how the character will move.
constexpr float max_clip_share = 0.85F;
constexpr float few_own_clips = 6.0F;
constexpr float few_chosen_clips = 0.3F;

// Games blend, aim and solve IK, so frames are widened in the same ways.
constexpr float blend_share = 0.4F;
constexpr float rest_blend_share = 0.05F;
constexpr float max_added_degrees = 25.0F;

/// A joint of unknown kind takes random turns if it moves this share of the surface. In a humanoid
/// the main joints are known, and the others are hair, cloth and the like, or large links of the
/// trunk.
constexpr double min_unknown_share = 0.01;
constexpr double min_unknown_share_of_humanoid = 0.03;
constexpr double max_unknown_share_of_humanoid = 0.1;

/// The surface that a node and its descendants carry.
struct Carried {
  double area = 0.0;
  double weight = 0.0;      ///< The sum of their skin weights.
  glm::dvec3 position{0.0}; ///< Summed with those weights.
};

std::vector<Carried> carried_surfaces(const World& world) {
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
  const std::vector<std::optional<std::size_t>> parents = parents_of(*world.character);
  std::vector<Carried> carried(own.size());
  for (std::size_t node = 0; node < own.size(); ++node) {
    for (std::optional above = node; above && own[node].weight > 0.0; above = parents[*above]) {
      carried[*above].area += own[node].area;
      carried[*above].weight += own[node].weight;
      carried[*above].position += own[node].position;
    }
  }
  return carried;
}

/// Whether a channel ever takes its node away from the baked pose.
bool moves_node(const Channel& channel, const LocalPose& base) {
  if (channel.property == Property::weights)
    return false;
  const Transform& parts = base.nodes[channel.node].parts;
  const glm::dvec4 own =
      channel.property == Property::rotation
          ? glm::dvec4(parts.rotation.x, parts.rotation.y, parts.rotation.z, parts.rotation.w)
          : glm::dvec4(channel.property == Property::scale ? parts.scale : parts.translation, 0.0);
  const std::size_t width = channel.property == Property::rotation ? 4 : 3;
  const std::size_t stride = channel.values.size() / channel.times.size();
  const std::size_t first = channel.interpolation == Interpolation::cubic ? width : 0;
  for (std::size_t key = first; key < channel.values.size(); key += stride)
    for (std::size_t axis = 0; axis < width; ++axis)
      if (std::abs(channel.values[key + axis] - own[static_cast<int>(axis)]) >
          1e-4 * glm::length(own))
        return true;
  return false;
}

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

} // namespace

SkeletonSampler::SkeletonSampler(const World& world, const BakeSettings& settings,
                                 std::vector<Clip> clips)
    : world_(world), clips_(std::move(clips)),
      base_(make_local_pose(*world.character, settings.pose.value_or(PoseRequest()))) {
  const Character& character = *world.character;
  const std::vector<Carried> carried = carried_surfaces(world);
  // Moving the whole character changes nothing, unless something else is in the scene.
  const bool has_surroundings = settings.ground || !settings.occluders.empty();
  double whole = 0.0;
  for_each_skin_weight(world, [&](std::uint32_t, std::size_t, double weight) { whole += weight; });
  const auto moves_part = [&](std::size_t node) {
    return carried[node].weight < whole * (1 - 1e-6);
  };
  const auto matters = [&](std::size_t node) {
    return carried[node].weight > 0.0 && (has_surroundings || moves_part(node)) &&
           std::isnormal(glm::determinant(world.pose.world[node]));
  };

  std::vector<bool> animated(character.nodes.size());
  for (Clip& clip : clips_) {
    std::erase_if(clip.channels, [&](const Channel& channel) {
      return !matters(channel.node) || !moves_node(channel, base_);
    });
    for (const Channel& channel : clip.channels)
      animated[channel.node] = true;
  }
  std::erase_if(clips_, [](const Clip& clip) { return clip.channels.empty(); });
  const auto count = static_cast<float>(clips_.size());
  clip_share_ = max_clip_share * count /
                (count + (settings.motions.empty() ? few_own_clips : few_chosen_clips));

  std::vector<bool> is_joint = animated;
  for (const Skin& skin : character.skins)
    for (const std::size_t joint : skin.joints)
      is_joint[joint] = true;
  const std::vector<JointRole> roles = joint_roles(character);
  const bool humanoid = std::ranges::count(roles, JointKind::shoulder, &JointRole::kind) >= 2;
  const glm::dvec3 left = left_of_body(world, roles);
  for (std::size_t node = 0; node < character.nodes.size(); ++node) {
    if (!is_joint[node] || !matters(node))
      continue;
    const JointKind kind = roles[node].kind;
    const double min_share = humanoid ? min_unknown_share_of_humanoid : min_unknown_share;
    const bool free = moves_part(node) && kind != JointKind::helper &&
                      (kind != JointKind::unknown ||
                       (carried[node].area >= min_share &&
                        !(humanoid && carried[node].area > max_unknown_share_of_humanoid)));
    if (free || animated[node])
      joints_.push_back(node);
    if (!free)
      continue;
    const glm::dmat4& frame = world.pose.world[node];
    const glm::dvec3 bone = carried[node].position / carried[node].weight - glm::dvec3(frame[3]);
    const glm::dmat3 axes = glm::mat3_cast(decompose(frame).rotation);
    // decompose() puts a mirror on z, and a rotation vector changes sign in a mirror.
    const glm::dvec3 signs = glm::determinant(frame) < 0.0 ? glm::dvec3(-1, -1, 1) : glm::dvec3(1);
    free_joints_.push_back(
        {node,
         kind,
         {glm::length(bone) > 0.0 ? glm::normalize(bone) : axes[1],
          glm::cross(left, {0.0, 1.0, 0.0}), roles[node].side == Side::right ? -left : left},
         glm::transpose(glm::dmat3(signs.x * axes[0], signs.y * axes[1], signs.z * axes[2]))});
  }
  if (free_joints_.empty())
    clip_share_ = 1.0F;
}

LocalPose SkeletonSampler::draw_frame(Random& random) const {
  LocalPose pose = base_;
  const Clip& clip = clips_[random.below(clips_.size())];
  // Clips often start or end on their most extreme pose.
  apply_clip(clip, duration_of(clip) * random.between(-0.03F, 1.05F), pose);
  return pose;
}

void SkeletonSampler::turn_joints(float chance, Random& random, LocalPose& pose) const {
  const double curl = random.between(0.0F, 1.0F);
  for (const FreeJoint& joint : free_joints_) {
    if (random.between(0.0F, 1.0F) >= chance)
      continue;
    const glm::dquat rotation = random_joint_rotation(joint.kind, joint.axes, curl, random);
    const glm::dquat shorter = rotation.w < 0.0 ? -rotation : rotation;
    pose.nodes[joint.node].rotate(joint.to_local * glm::axis(shorter) * glm::angle(shorter));
  }
}

Pose SkeletonSampler::draw(Random& random) const {
  LocalPose pose = base_;
  if (!clips_.empty() && random.between(0.0F, 1.0F) < clip_share_) {
    pose = draw_frame(random);
    if (const float kind = random.between(0.0F, 1.0F); kind < blend_share) {
      const LocalPose other = kind < rest_blend_share ? base_ : draw_frame(random);
      blend_toward(other, random.between(0.0F, 1.0F), pose);
    }
    const double degrees = random.between(0.0F, max_added_degrees);
    for (const FreeJoint& joint : free_joints_)
      pose.nodes[joint.node].rotate(
          random_turn(joint.kind == JointKind::jaw ? degrees / 6 : degrees, random));
  } else {
    // From a few joints, as when only the jaw or the arms move, to nearly all.
    turn_joints(random.between(0.15F, 1.0F), random, pose);
  }
  pose.node_weights = world_.pose.node_weights;
  return compose_pose(*world_.character, std::move(pose));
}

} // namespace gloam
