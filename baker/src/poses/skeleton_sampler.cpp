#include "poses/skeleton_sampler.hpp"

#include "poses/joint_ranges.hpp"

#include <internal/blend.hpp>

#include <algorithm>
#include <cmath>
#include <set>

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

/// A game, like --joint, may turn a leg and leave behind an IK foot that is parented elsewhere.
constexpr float detached_share = 0.4F;

/// Of the poses, those in which a limb touches the body.
constexpr float reach_share = 0.25F;

// How far a variation goes toward another pose.
constexpr float min_variation = 0.1F;
constexpr float max_variation = 0.4F;

constexpr double max_swing_degrees = 20.0;

constexpr int compared_copy_frames = 4; ///< Of each clip.
/// A scale at rest below this share of the largest in the clips hides the node.
constexpr double hidden_scale = 0.02;

Rig rig_with_animated_nodes(const Character& character, std::span<const Clip> clips,
                            const LocalPose& base) {
  Rig rig = rig_of(character);
  for (const Clip& clip : clips)
    for (const Channel& channel : clip.channels)
      if (!rig.is_joint[channel.node] && moves_node(channel, base))
        rig.is_joint[channel.node] = true;
  return rig;
}

} // namespace

SkeletonSampler::SkeletonSampler(const World& world, const BakeSettings& settings,
                                 std::vector<Clip> clips)
    : world_(world), clips_(std::move(clips)),
      base_(make_local_pose(*world.character, settings.pose.value_or(PoseRequest()))),
      rig_(rig_with_animated_nodes(*world.character, clips_, base_)),
      free_joints_(find_free_joints(world, rig_)), reaches_(world, rig_, free_joints_) {
  const Character& character = *world.character;
  // A clip moves a node by its parent, and a random turn moves it by its leader.
  const std::vector<Carried> led = carried_surfaces(world, rig_);
  const std::vector<Carried> parented =
      carried_surfaces(world, {.parents = rig_.parents, .leaders = Parents(led.size())});
  // Moving the whole character changes nothing, unless something else is in the scene.
  const bool has_surroundings = settings.ground || !settings.occluders.empty();
  const auto matters = [&](const Carried& carried) {
    return carried.weight > 0.0 && (has_surroundings || !carried.is_whole);
  };
  std::set<std::size_t> joints;
  for (Clip& clip : clips_) {
    std::erase_if(clip.channels, [&](const Channel& channel) {
      return !(matters(led[channel.node]) || matters(parented[channel.node])) ||
             !moves_node(channel, base_) ||
             (channel.property == Property::rotation && character.nodes[channel.node].constraint);
    });
    for (const Channel& channel : clip.channels)
      joints.insert(channel.node);
  }
  std::erase_if(clips_, [](const Clip& clip) { return clip.channels.empty(); });
  const auto count = static_cast<float>(clips_.size());
  clip_share_ = free_joints_.empty()
                    ? 1.0F
                    : max_clip_share * count /
                          (count + (settings.motions.empty() ? few_own_clips : few_chosen_clips));

  for (const FreeJoint& joint : free_joints_) {
    joints.insert(joint.node);
    has_springs_ |= joint.role.kind == JointKind::spring;
  }
  const std::vector<bool> redundant = faithful_copies();
  std::ranges::copy_if(joints, std::back_inserter(joints_),
                       [&](std::size_t node) { return !redundant[node]; });
}

std::vector<bool> SkeletonSampler::faithful_copies() const {
  const std::vector<glm::dmat4>& rest = world_.pose.world;
  std::vector<bool> faithful(rest.size());
  for (std::size_t node = 0; node < rest.size(); ++node)
    faithful[node] = rig_.originals[node].has_value();
  for (const Clip& clip : clips_) {
    for (int frame = 1; frame <= compared_copy_frames; ++frame) {
      LocalPose pose = base_;
      apply_clip(clip, duration_of(clip) * frame / compared_copy_frames, pose);
      const std::vector<glm::dmat4> now = compose_pose(*world_.character, std::move(pose)).world;
      for (std::size_t node = 0; node < now.size(); ++node) {
        if (!faithful[node])
          continue;
        const std::size_t original = *rig_.originals[node];
        const glm::dmat4 led = now[original] * glm::inverse(rest[original]) * rest[node];
        for (int column = 0; column < 4; ++column)
          if (!(glm::distance(led[column], now[node][column]) <=
                0.02 * (column < 3 ? glm::length(led[column]) : world_.size / world_.scale)))
            faithful[node] = false;
      }
    }
  }
  return faithful;
}

glm::dmat4 SkeletonSampler::reference_transform(std::size_t node) const {
  glm::dvec3 largest(0.0);
  for (const Clip& clip : clips_)
    for (const Channel& channel : clip.channels)
      if (channel.node == node && channel.property == Property::scale)
        for (std::size_t index = 0; index < channel.values.size(); ++index)
          largest[int(index % 3)] =
              std::max<double>(largest[int(index % 3)], channel.values[index]);
  Transform parts = base_.nodes[node].decomposed();
  bool is_hidden = false;
  for (int axis = 0; axis < 3; ++axis) {
    if (std::abs(parts.scale[axis]) > hidden_scale * largest[axis])
      continue;
    parts.scale[axis] = largest[axis] > 0.0 ? hidden_scale * largest[axis] : 1.0;
    is_hidden = true;
  }
  return is_hidden ? parts.matrix() : local_transform(world_.pose, node, rig_.parents[node]);
}

JointInput SkeletonSampler::joint_input(std::size_t node) const {
  return {node, rig_.parents[node], glm::mat4x3(glm::inverse(reference_transform(node)))};
}

LocalPose SkeletonSampler::draw_frame(Random& random) const {
  LocalPose pose = base_;
  const Clip& clip = clips_[random.below(clips_.size())];
  // Clips often start or end on their most extreme pose.
  apply_clip(clip, duration_of(clip) * random.between(-0.03F, 1.05F), pose);
  return pose;
}

void SkeletonSampler::turn_joints(float chance, Random& random, LocalPose& pose) const {
  const SharedMotion shared{random.between(0.0F, 1.0F), has_springs_
                                                            ? random_turn(max_swing_degrees, random)
                                                            : glm::dvec3(0.0)};
  const bool swings = has_springs_ && random.between(0.0F, 1.0F) < chance;
  for (const FreeJoint& joint : free_joints_)
    if (joint.role.kind == JointKind::spring ? swings : random.between(0.0F, 1.0F) < chance)
      joint.turn(random_joint_rotation(joint, shared, random), pose);
}

LocalPose SkeletonSampler::draw(Random& random) const {
  LocalPose pose = base_;
  const bool detaches =
      rig_.leaders != rig_.originals && random.between(0.0F, 1.0F) < detached_share;
  const Parents& leaders = detaches ? rig_.originals : rig_.leaders;
  if (!clips_.empty() && random.between(0.0F, 1.0F) < clip_share_) {
    pose = draw_frame(random);
    if (const float kind = random.between(0.0F, 1.0F); kind < blend_share) {
      const LocalPose other = kind < rest_blend_share ? base_ : draw_frame(random);
      blend_toward(other, random.between(0.0F, 1.0F), pose);
    }
    LocalPose frame = pose;
    const double degrees = random.between(0.0F, max_added_degrees);
    for (const FreeJoint& joint : free_joints_)
      pose.nodes[joint.node].rotate(
          random_turn(joint.role.kind == JointKind::jaw ? degrees / 6 : degrees, random));
    follow_leaders(*world_.character, leaders, std::move(frame), pose);
  } else {
    // From a few joints, as when only the jaw or the arms move, to nearly all.
    turn_joints(random.between(0.15F, 1.0F), random, pose);
    follow_leaders(*world_.character, leaders, base_, pose);
  }
  if (!reaches_.empty() && random.between(0.0F, 1.0F) < reach_share) {
    LocalPose before = pose;
    reaches_.reach(base_, random, pose);
    follow_leaders(*world_.character, leaders, std::move(before), pose);
  }
  return pose;
}

LocalPose SkeletonSampler::variation_of(LocalPose pose, Random& random) const {
  const LocalPose other = draw(random);
  blend_toward(other, random.between(min_variation, max_variation), pose);
  return pose;
}

Pose SkeletonSampler::compose(LocalPose pose) const {
  pose.node_weights = world_.pose.node_weights;
  return compose_pose(*world_.character, std::move(pose));
}

} // namespace gloam
