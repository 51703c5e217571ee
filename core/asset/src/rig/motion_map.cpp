// Pairs the joints of a model with those of a motion, and aligns their limbs.
#include "rig/motion_map.hpp"

#include "rig/hierarchy.hpp"
#include "rig/match_names.hpp"
#include "rig/reference_pose.hpp"

#include <algorithm>
#include <cmath>

namespace gloam {
namespace {

/// The ends of two spines or necks correspond, and the joints between share the bend evenly.
JointLink link_in_trunk(const RestSkeleton& motion, std::span<const std::size_t> theirs,
                        std::size_t index, std::size_t count) {
  const double place = static_cast<double>((index + 1) * theirs.size()) / count;
  const auto next = static_cast<std::size_t>(std::ceil(place)) - 1;
  const Parents followed = with_leaders(motion.rig.parents, motion.rig.leaders);
  return {.source = theirs[next],
          .previous = next > 0 ? theirs[next - 1] : followed[theirs[0]].value_or(theirs[0]),
          .blend = std::ceil(place) - place};
}

void link_roles(const Humanoid& ours, const RestSkeleton& motion, MotionMap& map) {
  for (const auto& [role, chain] : ours) {
    const auto theirs = motion.rig.bodies[0].find(role);
    if (theirs == motion.rig.bodies[0].end())
      continue;
    const std::vector<std::size_t>& sources = theirs->second;
    for (std::size_t index = 0; index < chain.size(); ++index) {
      if (role.kind == JointKind::spine || role.kind == JointKind::neck)
        map.links[chain[index]] = link_in_trunk(motion, sources, index, chain.size());
      else
        map.links[chain[index]] = {.source = sources[std::min(index, sources.size() - 1)],
                                   .translates = role.kind == JointKind::hips};
    }
  }
}

/// What the motion's clips do to each of its nodes.
struct NodeKeys {
  bool any = false;
  bool translation = false;
  bool changing_translation = false;
};

std::vector<NodeKeys> keys_of_nodes(const Character& motion) {
  std::vector<NodeKeys> keys(motion.nodes.size());
  for (const Clip& clip : motion.clips) {
    for (const Channel& channel : clip.channels) {
      NodeKeys& own = keys[channel.node];
      own.any |= channel.property != Property::weights;
      if (channel.property != Property::translation)
        continue;
      const std::size_t stride = channel.values.size() / channel.times.size();
      own.translation = true;
      own.changing_translation |= !std::equal(channel.values.begin() + stride, channel.values.end(),
                                              channel.values.begin());
    }
  }
  return keys;
}

/// Tails, props, twist bones, and all of a skeleton that is not a humanoid.
void link_namesakes(const RestSkeleton& model, const RestSkeleton& motion, const Parents& namesakes,
                    MotionMap& map) {
  std::vector<bool> carries_body(map.links.size()); // The hips take the motion of these.
  bool has_body = false;
  for (std::size_t node = 0; node < map.links.size(); ++node) {
    if (!map.links[node] || model.rig.roles[node].kind != JointKind::hips)
      continue;
    has_body = true;
    for (auto above = model.rig.parents[node]; above; above = model.rig.parents[*above])
      carries_body[*above] = true;
  }
  const std::vector<NodeKeys> keys = keys_of_nodes(motion.character);
  for (std::size_t node = 0; node < map.links.size(); ++node) {
    const std::optional<std::size_t> source = namesakes[node];
    if (!source || !keys[*source].any || map.links[node] || carries_body[node] ||
        model.rig.originals[node])
      continue;
    // In a humanoid, a constant translation is only the other character's bone length.
    map.links[node] = {.source = *source,
                       .translates = has_body ? keys[*source].changing_translation
                                              : keys[*source].translation};
  }
}

/// The vector from one of a body's joints to another, if it has both.
std::optional<glm::dvec3> bone_between(const RestSkeleton& skeleton, const Humanoid& body,
                                       std::size_t start, const JointRole& end, std::size_t index) {
  const auto found = body.find(end);
  if (found == body.end() || index >= found->second.size())
    return std::nullopt;
  return skeleton.position(found->second[index]) - skeleton.position(start);
}

/// Each bone of a limb is turned to lie as the motion's does at rest. It starts from the turn of
/// the bone above, so that no twist comes in. The trunk keeps the model's posture.
glm::dquat align_joint(const RestSkeleton& model, const Humanoid& ours, const RestSkeleton& motion,
                       const MotionMap& map, std::size_t node) {
  using enum JointKind;
  const JointLink& link = *map.links[node];
  const JointRole& role = model.rig.roles[node];
  glm::dquat turn = link.above ? map.links[*link.above]->alignment : link.alignment;
  const auto bones_to = [&](const JointRole& end, std::size_t index = 0) {
    const auto own = bone_between(model, ours, node, end, index);
    const auto other = bone_between(motion, motion.rig.bodies[0], link.source, end, index);
    return own && other ? std::pair(turn * *own, map.rest_axes * *other)
                        : std::pair(glm::dvec3(0.0), glm::dvec3(0.0));
  };
  const auto align = [&](const std::pair<glm::dvec3, glm::dvec3>& bones) {
    turn = shortest_arc(bones.first, bones.second) * turn;
  };
  if (role.kind == shoulder || role.kind == elbow || role.kind == hip || role.kind == knee) {
    align(bones_to({static_cast<JointKind>(static_cast<int>(role.kind) + 1), role.side}));
  } else if (role.kind == finger) {
    const std::vector<std::size_t>& chain = ours.at(role);
    align(bones_to(role, std::ranges::find(chain, node) - chain.begin() + 1));
  } else if (role.kind == wrist) { // Along the middle finger, and then about it.
    const auto along = bones_to({finger, role.side, Digit::middle});
    align(along);
    const auto [own, other] = bones_to({finger, role.side, Digit::index});
    align({glm::cross(along.second, own), glm::cross(along.second, other)});
  } else if (role.kind == ankle) { // A foot rolls with a splayed leg, but keeps its pitch.
    const glm::dvec3 forward = body_axes(ours, model.world, model.character.forward)[2];
    const glm::dvec3 axis(turn.x, turn.y, turn.z);
    turn = glm::normalize(glm::dquat(turn.w, forward * glm::dot(axis, forward)));
  }
  return turn;
}

} // namespace

MotionMap map_motion(const RestSkeleton& model, RestSkeleton& motion) {
  const Parents namesakes = match_names(model.character, motion.character);
  MotionMap map{.links = std::vector<std::optional<JointLink>>(namesakes.size()),
                .has_reference_pose = choose_reference_pose(model, namesakes, motion)};
  std::vector<const Humanoid*> body_of(namesakes.size());
  for (const Humanoid& body : model.rig.bodies) {
    if (motion.rig.bodies.empty())
      break;
    link_roles(body, motion, map);
    for (const auto& [role, chain] : body)
      for (const std::size_t node : chain)
        body_of[node] = map.links[node] ? &body : nullptr;
    if (const auto hips = motion.rig.bodies[0].find({JointKind::hips});
        hips != motion.rig.bodies[0].end() && !model.rig.bodies[0].contains({JointKind::hips}))
      map.still_hips = hips->second[0];
  }
  link_namesakes(model, motion, namesakes, map);

  const Parents followed = with_leaders(model.rig.parents, model.rig.leaders);
  const std::vector<std::size_t> order = top_down(followed);
  Parents linked_above(order.size());
  for (const std::size_t node : order) {
    if (const std::optional<std::size_t> parent = followed[node])
      linked_above[node] = map.links[*parent] ? parent : linked_above[*parent];
    if (map.links[node])
      map.links[node]->above = linked_above[node];
  }
  relate_spaces(model, motion, map);
  for (const std::size_t node : order) {
    if (body_of[node] != nullptr)
      map.links[node]->alignment = align_joint(model, *body_of[node], motion, map, node);
    else if (map.links[node] && linked_above[node])
      map.links[node]->alignment = map.links[*linked_above[node]]->alignment;
  }
  return map;
}

} // namespace gloam
