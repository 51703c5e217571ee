// Rotations are retargeted as changes from a rest pose. A motion file's own is not always a T-pose
// or an A-pose in the space of its clips: it may be a frame, lie on its back, or be no pose at all.
#include "rig/reference_pose.hpp"

#include "rig/hierarchy.hpp"

#include <algorithm>

namespace gloam {
namespace {

constexpr double max_asymmetry = 0.05;   ///< Of a limb's joint, as a share of the body's size.
constexpr double same_axes_cosine = 0.8; ///< Between a bone's offsets in two skeletons.
constexpr double same_axes_share = 0.9;  ///< Of the bones.
constexpr double same_pose_cosine = 0.995;
constexpr double max_root_tilt = 1.0; ///< Radians. More is another convention, and not a pose.
constexpr int probed_frames = 8;      ///< Of each clip.

glm::dmat3 axes_at_rest(const RestSkeleton& skeleton) {
  return body_axes(skeleton.rig.bodies[0], skeleton.world, skeleton.character.forward);
}

/// The direction from the first kind of joint to the second, or 0.
glm::dvec3 direction_between(const Humanoid& body, JointKind from, JointKind to,
                             std::span<const glm::dmat4> world) {
  const std::optional<glm::dvec3> start = position_of(body, from, world);
  const std::optional<glm::dvec3> end = position_of(body, to, world);
  return start && end && *start != *end ? glm::normalize(*end - *start) : glm::dvec3(0.0);
}

bool is_symmetric_body(const RestSkeleton& skeleton) {
  if (skeleton.rig.bodies.empty())
    return false;
  const Humanoid& body = skeleton.rig.bodies[0];
  const glm::dmat3 to_body = glm::transpose(axes_at_rest(skeleton));
  const glm::dvec3 centre = skeleton.position(body.begin()->second[0]);
  double size = 0.0;
  double asymmetry = 0.0;
  for (const auto& [role, chain] : body) {
    size = std::max(size, glm::distance(skeleton.position(chain[0]), centre));
    if (const auto twin = body.find({role.kind, Side::right});
        role.side == Side::left && twin != body.end()) {
      const glm::dvec3 across =
          to_body * (skeleton.position(chain[0]) - skeleton.position(twin->second[0]));
      asymmetry = std::max(asymmetry, std::hypot(across.y, across.z));
    }
  }
  return asymmetry <= max_asymmetry * size;
}

/// Whether the two are one skeleton in two poses: the bones agree in their parents' frames, and not
/// in the world.
bool is_same_skeleton_posed(const RestSkeleton& model, const Parents& namesakes,
                            const RestSkeleton& motion) {
  const auto cosine = [](const glm::dvec3& a, const glm::dvec3& b) {
    return glm::dot(a, b) / (glm::length(a) * glm::length(b));
  };
  double bones = 0.0;
  double alike = 0.0;
  bool is_posed = false;
  for (std::size_t node = 0; node < namesakes.size(); ++node) {
    const std::optional<std::size_t> parent = model.rig.parents[node];
    const std::optional<std::size_t> other = namesakes[node];
    if (!other || !parent || !namesakes[*parent] ||
        namesakes[*parent] != motion.rig.parents[*other])
      continue;
    const double local = cosine(model.rest.nodes[node].parts.translation,
                                motion.rest.nodes[*other].parts.translation);
    bones += std::isfinite(local) ? 1.0 : 0.0;
    alike += local > same_axes_cosine ? 1.0 : 0.0;
    is_posed |= cosine(model.position(node) - model.position(*parent),
                       motion.position(*other) - motion.position(*namesakes[*parent])) <
                std::min(local, 1.0) * same_pose_cosine;
  }
  return is_posed && alike >= same_axes_share * bones;
}

/// Poses the motion's skeleton as the model is. The armatures above them may differ by a turn, so
/// a root is matched in the world.
void take_model_pose(const RestSkeleton& model, const Parents& namesakes, RestSkeleton& motion) {
  LocalPose pose = motion.rest;
  for (const std::size_t node : top_down(model.rig.parents)) {
    const std::optional<std::size_t> other = namesakes[node];
    if (!other || !model.rig.is_joint[node] || model.rig.originals[node])
      continue;
    glm::dquat& rotation = pose.nodes[*other].parts.rotation;
    if (const auto parent = model.rig.parents[node];
        parent && model.rig.is_joint[*parent] && namesakes[*parent]) {
      rotation = model.rest.nodes[node].parts.rotation;
    } else if (const glm::dquat turn = glm::inverse(decompose(motion.world[*other]).rotation) *
                                       decompose(model.world[node]).rotation;
               std::abs(turn.w) > std::cos(max_root_tilt / 2)) {
      rotation *= turn;
    }
  }
  motion.set_pose(std::move(pose));
}

/// Takes the pose that the motion's skins were bound in, if that is symmetric.
bool take_bind_pose(RestSkeleton& motion) {
  std::map<std::size_t, glm::dmat4> inverse_binds;
  for (const Skin& skin : motion.character.skins)
    for (std::size_t joint = 0; joint < skin.joints.size(); ++joint)
      inverse_binds.emplace(skin.joints[joint], skin.inverse_binds[joint]);
  LocalPose before = motion.rest;
  LocalPose bound = motion.rest;
  for (const auto& [node, inverse_bind] : inverse_binds)
    if (const auto parent = motion.rig.parents[node];
        parent && inverse_binds.contains(*parent) && std::isnormal(glm::determinant(inverse_bind)))
      bound.nodes[node].parts.rotation =
          decompose(inverse_binds[*parent] * glm::inverse(inverse_bind)).rotation;
  motion.set_pose(std::move(bound));
  if (is_symmetric_body(motion))
    return true;
  motion.set_pose(std::move(before));
  return false;
}

/// The model's bones over the motion's: the legs' sum, which sets the stride, or else the median.
double length_ratio_of(const RestSkeleton& model, const RestSkeleton& motion,
                       const MotionMap& map) {
  std::vector<double> ratios;
  glm::dvec2 legs(0.0);
  for (std::size_t node = 0; node < map.links.size(); ++node) {
    const std::optional<JointLink>& link = map.links[node];
    if (!link || !link->above)
      continue;
    const glm::dvec2 lengths(glm::distance(model.position(node), model.position(*link->above)),
                             glm::distance(motion.position(link->source),
                                           motion.position(map.links[*link->above]->source)));
    if (!std::isnormal(lengths.x * lengths.y))
      continue;
    ratios.push_back(lengths.x / lengths.y);
    if (const JointKind kind = model.rig.roles[node].kind;
        kind == JointKind::knee || kind == JointKind::ankle)
      legs += lengths;
  }
  std::ranges::sort(ratios);
  return legs.y > 0.0 ? legs.x / legs.y : ratios.empty() ? 1.0 : ratios[ratios.size() / 2];
}

} // namespace

RestSkeleton::RestSkeleton(const Character& of)
    : character(of), rig(rig_of(of)), own(make_local_pose(of, {})) {
  for (LocalTransform& node : own.nodes) {
    node = {node.decomposed(), std::nullopt};
    node.parts.scale += glm::dvec3(glm::equal(node.parts.scale, glm::dvec3(0.0)));
  }
  set_pose(own);
}

void RestSkeleton::set_pose(LocalPose pose) {
  rest = std::move(pose);
  apply_constraints(character, rest);
  world = world_transforms(rig.parents, rest);
}

std::vector<glm::dmat4> RestSkeleton::world_at(const Clip& clip, double time) const {
  LocalPose pose = own;
  apply_clip(clip, time, pose);
  for (std::size_t node = 0; node < pose.nodes.size(); ++node)
    pose.nodes[node].parts.scale = own.nodes[node].parts.scale;
  apply_constraints(character, pose);
  return world_transforms(rig.parents, pose);
}

bool choose_reference_pose(const RestSkeleton& model, const Parents& namesakes,
                           RestSkeleton& motion) {
  // Some BVH files lay every bone along one axis, so that the legs point the way the spine does.
  if (!motion.rig.bodies.empty()) {
    const Humanoid& body = motion.rig.bodies[0];
    if (glm::dot(direction_between(body, JointKind::hip, JointKind::knee, motion.world),
                 direction_between(body, JointKind::hips, JointKind::head, motion.world)) > 0.5) {
      LocalPose first = motion.own;
      apply_clip(motion.character.clips.front(), 0.0, first);
      motion.set_pose(std::move(first));
    }
  }
  if (!(is_symmetric_body(model) && is_symmetric_body(motion)) &&
      is_same_skeleton_posed(model, namesakes, motion)) {
    take_model_pose(model, namesakes, motion);
    return true;
  }
  // A file with the model's own rest pose needs no other, whatever that pose is.
  return motion.rig.bodies.empty() || !is_symmetric_body(model) || is_symmetric_body(motion) ||
         take_bind_pose(motion);
}

void relate_spaces(const RestSkeleton& model, const RestSkeleton& motion, MotionMap& map) {
  map.length_ratio = length_ratio_of(model, motion, map);
  if (model.rig.bodies.empty() || motion.rig.bodies.empty())
    return;
  const Humanoid& body = motion.rig.bodies[0];
  const glm::dmat3 ours = axes_at_rest(model);
  const glm::dmat3 theirs = axes_at_rest(motion);
  map.rest_axes = map.clip_axes = ours * glm::transpose(theirs);
  const auto hips = body.find({JointKind::hips});
  if (hips == body.end())
    return;
  const glm::dmat4& rest = motion.world[hips->second[0]];
  glm::dvec3 mean_up(0.0);
  glm::dvec3 mean_place(0.0);
  for (const Clip& clip : motion.character.clips) {
    for (int frame = 0; frame < probed_frames; ++frame) {
      const glm::dmat4 now =
          motion.world_at(clip, duration_of(clip) * frame / probed_frames)[hips->second[0]];
      mean_up += glm::dmat3(now * glm::inverse(rest)) * theirs[1];
      mean_place += glm::dvec3(now[3]) / (1.0 * probed_frames * motion.character.clips.size());
    }
  }
  if (mean_up.y > glm::dot(mean_up, theirs[1])) // It lies at rest, and its clips stand it up.
    map.clip_axes = ours;

  // A BVH skeleton has its hips at the origin at rest, and its feet on the floor in the clip.
  const double height = glm::dot(glm::dvec3(rest[3]), theirs[1]);
  double lowest = height;
  for (const auto& [role, chain] : body)
    lowest = std::min(lowest, glm::dot(motion.position(chain[0]), theirs[1]));
  if (-lowest > 0.25 * (height - lowest) &&
      glm::dot(map.clip_axes * mean_place, ours[1]) - height > -lowest / 2)
    map.floor_shift = -lowest * map.length_ratio * ours[1];
}

} // namespace gloam
