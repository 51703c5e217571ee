// Poses in which to test joint corrections. The bake turns each joint at random within its range.
// These are built another way, from everyday stances, so that a gap in those ranges shows.
#include <baker/test_poses.hpp>

#include "poses/free_joints.hpp"
#include "random.hpp"
#include "rays/outline_shells.hpp"

#include <gloam/error.hpp>

#include <algorithm>
#include <array>

namespace gloam {
namespace {

/// Where the two bones of a limb point: outward, up and forward.
using Stance = std::array<glm::dvec3, 2>;

const std::array<Stance, 8> arm_stances{{
    {{{0.2, -1, 0}, {0.1, -1, 0.2}}},         // Hanging.
    {{{0.2, -1, 0.5}, {0, -0.3, 1}}},         // Swung forward.
    {{{0.2, -1, -0.5}, {0.1, -1, 0}}},        // Swung back.
    {{{0.25, -1, 0.1}, {-0.3, 0, 1}}},        // Carrying.
    {{{0.8, -0.8, -0.3}, {-0.4, -0.8, 0.4}}}, // On the hip.
    {{{0.2, 0, 1}, {0, 0.1, 1}}},             // Reaching.
    {{{1, 0, 0.3}, {0.2, 1, 0.3}}},           // Waving.
    {{{0.6, 1, 0.2}, {0.2, 1, 0.2}}},         // Overhead.
}};
const std::array<Stance, 6> leg_stances{{
    {{{0.05, -1, 0}, {0, -1, 0}}},       // Standing.
    {{{0.05, -1, 0.5}, {0, -1, 0.1}}},   // A step forward.
    {{{0.05, -1, -0.3}, {0, -1, -0.8}}}, // A step back.
    {{{0.45, -1, 0}, {0.3, -1, 0}}},     // Astride.
    {{{0.15, -0.1, 1}, {0, -1, 0}}},     // Sitting.
    {{{0.3, -0.5, 1}, {0, -1, -0.7}}},   // Crouching.
}};

/// One stance, up to halfway toward another.
Stance draw_stance(std::span<const Stance> stances, Random& random) {
  const Stance& first = stances[random.below(stances.size())];
  const Stance& second = stances[random.below(stances.size())];
  const double fraction = random.between(0.0F, 0.5F);
  return {glm::mix(first[0], second[0], fraction), glm::mix(first[1], second[1], fraction)};
}

/// The largest angle about each axis, in degrees, of a joint that is not in a stance.
float tilt_limit(JointKind kind) {
  switch (kind) {
  case JointKind::spine:
  case JointKind::clavicle:
  case JointKind::toe:
    return 8.0F;
  case JointKind::neck:
  case JointKind::ankle:
  case JointKind::spring:
    return 12.0F;
  default:
    return 20.0F;
  }
}

/// The stances of one pose, and the turns that they have given the upper bones so far.
class StancePose {
public:
  explicit StancePose(Random& random) : random_(random), grip_(random.between(0.0F, 60.0F)) {
    for (const JointKind limb : {JointKind::shoulder, JointKind::hip}) {
      const auto stances = limb == JointKind::hip ? std::span<const Stance>(leg_stances)
                                                  : std::span<const Stance>(arm_stances);
      const Stance left = stances_[{limb, Side::left}] = draw_stance(stances, random);
      stances_[{limb, Side::right}] = random.below(3) == 0 ? left : draw_stance(stances, random);
    }
  }

  /// In world space. A limb's upper bone must come before its lower one.
  glm::dquat rotation_of(const FreeJoint& joint) {
    using enum JointKind;
    const glm::dvec3 up(0.0, 1.0, 0.0);
    const auto& [bone, forward, outward] = joint.axes;
    const JointKind kind = joint.role.kind;
    if (kind == shoulder || kind == elbow || kind == hip || kind == knee) {
      const JointRole limb{kind == shoulder || kind == elbow ? shoulder : hip, joint.role.side};
      const glm::dvec3 goal =
          glm::dmat3(outward, up, forward) * stances_[limb][kind == limb.kind ? 0 : 1];
      if (kind == limb.kind)
        return uppers_[limb] = shortest_arc(bone, goal);
      const auto upper = uppers_.find(limb);
      return shortest_arc(bone, upper != uppers_.end() ? glm::inverse(upper->second) * goal : goal);
    }
    if (kind == jaw)
      return shortest_arc(forward, forward - up * double{random_.between(0.0F, 0.35F)});
    if (const glm::dvec3 knuckle = glm::cross(up, bone);
        kind == finger && joint.role.digit != Digit::thumb && glm::length(knuckle) > 0.0)
      return glm::angleAxis(glm::radians(grip_), glm::normalize(knuckle));
    glm::dvec3 degrees(0.0);
    for (int axis = 0; axis < 3; ++axis)
      degrees[axis] = random_.between(-tilt_limit(kind), tilt_limit(kind));
    return glm::dquat(glm::radians(degrees));
  }

private:
  Random& random_;
  double grip_; ///< Degrees, at each joint of the fingers.
  std::map<JointRole, Stance> stances_;
  std::map<JointRole, glm::dquat> uppers_;
};

/// The whole character in the baked pose, whatever else the settings say.
World bare_world(const Character& character, const BakeSettings& settings) {
  return without_outline_shells(make_world(character, {.pose = settings.pose}, {}), {});
}

} // namespace

bool has_free_joints(const Character& character, const BakeSettings& settings) {
  return !find_free_joints(bare_world(character, settings), rig_of(character)).empty();
}

std::vector<Pose> plausible_skeleton_poses(const Character& character, const BakeSettings& settings,
                                           std::size_t count, std::uint64_t seed) {
  const World world = bare_world(character, settings);
  const Rig rig = rig_of(character);
  std::vector<FreeJoint> joints = find_free_joints(world, rig);
  if (joints.empty())
    throw Error(ErrorKind::argument, "the model has no joints to turn at random; try --clip");
  std::ranges::stable_sort(joints, {}, &FreeJoint::role);
  LocalPose base = make_local_pose(character, settings.pose.value_or(PoseRequest()));
  base.node_weights = world.pose.node_weights;
  Random random(seed, UINT64_MAX);
  std::vector<Pose> poses;
  while (poses.size() < count) {
    LocalPose pose = base;
    StancePose stance(random);
    for (const FreeJoint& joint : joints)
      joint.turn(stance.rotation_of(joint), pose);
    follow_leaders(character, rig.leaders, base, pose);
    poses.push_back(compose_pose(character, std::move(pose)));
  }
  return poses;
}

} // namespace gloam
