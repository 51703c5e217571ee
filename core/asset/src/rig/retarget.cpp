// Each of the model's joints makes, in the model's space, the turn that its match has made from
// rest. So the joints' own axes and the nodes between them do not matter, and no bone changes its
// length.
#include <internal/retarget.hpp>

#include "rig/hierarchy.hpp"
#include "rig/motion_map.hpp"

#include <internal/glob.hpp>
#include <internal/names.hpp>
#include <internal/paths.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace gloam {
namespace {

/// Turns that are composed do not interpolate as each does alone, so sparse keys are filled in.
constexpr double retargeted_rate = 30.0;
constexpr double max_fills_per_key = 256.0;
constexpr float step_ramp_seconds = 0.001F;
constexpr std::size_t max_retargeted_transforms = 20'000'000; ///< Frames x nodes, in one clip.

std::vector<float> retargeted_times(const Clip& clip) {
  std::vector<float> keys{0.0F};
  for (const Channel& channel : clip.channels) {
    for (const float time : channel.times) {
      keys.push_back(std::max(time, 0.0F));
      if (channel.interpolation == Interpolation::step && time > step_ramp_seconds)
        keys.push_back(time - step_ramp_seconds);
    }
  }
  std::ranges::sort(keys);
  std::vector<float> times{0.0F};
  for (const float key : keys) {
    const double start = times.back();
    const double parts =
        std::min(std::ceil((key - start) * retargeted_rate - 0.01), max_fills_per_key);
    for (int part = 1; part < parts; ++part)
      times.push_back(static_cast<float>(start + (key - start) * part / parts));
    times.push_back(key);
  }
  times.erase(std::unique(times.begin(), times.end()), times.end());
  return times;
}

/// Leaves two keys of a constant channel, and drops it if that is the node's rest and `optional`.
void add_retargeted(Channel channel, const glm::dvec4& rest, bool optional, Clip& clip) {
  const std::size_t width = channel.values.size() / channel.times.size();
  const double tolerance = 1e-5 * std::max(glm::length(rest), 1e-3);
  bool constant = true;
  bool at_rest = true;
  for (std::size_t index = 0; index < channel.values.size(); ++index) {
    constant &= std::abs(channel.values[index] - channel.values[index % width]) <= tolerance;
    at_rest &= std::abs(channel.values[index] - rest[static_cast<int>(index % width)]) <= tolerance;
  }
  if (constant && channel.times.size() > 2) {
    channel.times = {channel.times.front(), channel.times.back()};
    channel.values.resize(2 * width);
  }
  if (!at_rest || !optional)
    clip.channels.push_back(std::move(channel));
}

class Retargeter {
public:
  Retargeter(const RestSkeleton& model, const RestSkeleton& motion, const MotionMap& map)
      : model_(model), motion_(motion), map_(map),
        followed_(with_leaders(model.rig.parents, model.rig.leaders)), order_(top_down(followed_)) {
    for (std::size_t node = 0; node < order_.size(); ++node) {
      const bool is_constrained = model.character.nodes[node].constraint.has_value();
      has_constraints_ |= is_constrained;
      // Constrained nodes get keys too, for the readers that know no constraints.
      if (map.links[node] || model.rig.leaders[node] || is_constrained)
        keyed_.push_back(node);
    }
  }

  [[nodiscard]] Clip clip(const Clip& source, std::string name) const {
    const std::vector<float> times = retargeted_times(source);
    if (times.size() > max_retargeted_transforms / order_.size())
      throw Error(ErrorKind::limit,
                  fmt::format("the clip {} has {} frames for {} nodes, which is over the limit of "
                              "{} transforms; cut it up",
                              name, times.size(), order_.size(), max_retargeted_transforms));
    std::vector<std::vector<float>> rotations(keyed_.size());
    std::vector<std::vector<float>> translations(keyed_.size());
    LocalPose previous = model_.rest;
    for (const float time : times) {
      LocalPose pose = pose_like(motion_.world_at(source, time));
      for (std::size_t index = 0; index < keyed_.size(); ++index) {
        Transform& parts = pose.nodes[keyed_[index]].parts;
        if (glm::dot(parts.rotation, previous.nodes[keyed_[index]].parts.rotation) < 0.0)
          parts.rotation = -parts.rotation;
        const glm::quat turn(parts.rotation);
        const glm::vec3 place(parts.translation);
        rotations[index].insert(rotations[index].end(), {turn.x, turn.y, turn.z, turn.w});
        translations[index].insert(translations[index].end(), {place.x, place.y, place.z});
      }
      previous = std::move(pose);
    }
    Clip clip{std::move(name)};
    for (std::size_t index = 0; index < keyed_.size(); ++index) {
      const std::size_t node = keyed_[index];
      const Transform& rest = model_.own.nodes[node].parts;
      add_retargeted(
          {node, Property::rotation, Interpolation::linear, times, std::move(rotations[index])},
          {rest.rotation.x, rest.rotation.y, rest.rotation.z, rest.rotation.w}, !map_.links[node],
          clip);
      add_retargeted({node, Property::translation, Interpolation::linear, times,
                      std::move(translations[index])},
                     {rest.translation, 0.0}, true, clip);
      add_scales(source, node, clip);
    }
    return clip;
  }

private:
  /// What a node of the motion has done since rest, in the motion's space.
  [[nodiscard]] glm::dmat4 change_of(std::span<const glm::dmat4> now, std::size_t source) const {
    return now[source] * glm::inverse(motion_.world[source]);
  }

  /// Sets the rotation of a node's world transform, and adds any translation of its own.
  void drive(std::size_t node, std::span<const glm::dmat4> now, glm::dmat4& world) const {
    const JointLink& link = *map_.links[node];
    glm::dquat turn = decompose(change_of(now, link.source)).rotation;
    if (link.blend > 0.0)
      turn = glm::slerp(turn, decompose(change_of(now, link.previous)).rotation, link.blend);
    glm::dmat3 axes = map_.clip_axes;
    if (map_.still_hips)
      axes = map_.rest_axes * glm::transpose(glm::dmat3(change_of(now, *map_.still_hips)));
    glm::dvec3 place = world[3];
    if (link.translates) {
      const glm::dvec4 rest = motion_.world[link.source][3];
      const std::optional<std::size_t> carrier =
          link.above ? map_.links[*link.above]->source : map_.still_hips;
      const glm::dvec3 at = now[link.source][3];
      if (carrier)
        place += map_.length_ratio * (axes * (at - glm::dvec3(change_of(now, *carrier) * rest)));
      else
        place +=
            map_.length_ratio * (axes * at - map_.rest_axes * glm::dvec3(rest)) - map_.floor_shift;
    }
    world = glm::dmat4(axes * glm::mat3_cast(turn) * glm::transpose(map_.rest_axes) *
                       glm::mat3_cast(link.alignment) * glm::dmat3(model_.world[node]));
    world[3] = {place, 1.0};
  }

  [[nodiscard]] LocalPose pose_like(std::span<const glm::dmat4> now) const {
    LocalPose pose = model_.rest;
    std::vector<glm::dmat4> world(order_.size());
    // A joint under a constrained one is set again once that has turned.
    for (int pass = 0; pass < (has_constraints_ ? 2 : 1); ++pass) {
      for (const std::size_t node : order_) {
        const std::optional<std::size_t> above = followed_[node];
        const glm::dmat4 local =
            model_.rig.leaders[node]
                ? glm::inverse(model_.world[*above]) * model_.world[node]
                : (map_.links[node] ? model_.rest : pose).nodes[node].composed();
        world[node] = above ? world[*above] * local : local;
        if (map_.links[node])
          drive(node, now, world[node]);
      }
      for (const std::size_t node : keyed_) {
        const std::optional<std::size_t> parent = model_.rig.parents[node];
        glm::dmat4 local = parent ? glm::inverse(world[*parent]) * world[node] : world[node];
        Transform& parts = pose.nodes[node].parts;
        for (int axis = 0; axis < 3; ++axis)
          local[axis] /= parts.scale[axis];
        parts.rotation = decompose(local).rotation;
        if (model_.rig.leaders[node] || (map_.links[node] && map_.links[node]->translates))
          parts.translation = local[3];
      }
      apply_constraints(model_.character, pose);
    }
    return pose;
  }

  /// A prop may be shown or hidden by its scale. A body's own joints keep theirs.
  void add_scales(const Clip& source, std::size_t node, Clip& clip) const {
    if (!map_.links[node] || model_.rig.roles[node].is_humanoid())
      return;
    const glm::dvec3 factor = model_.own.nodes[node].parts.scale /
                              motion_.own.nodes[map_.links[node]->source].parts.scale;
    for (const Channel& channel : source.channels) {
      if (channel.node != map_.links[node]->source || channel.property != Property::scale)
        continue;
      Channel& own = clip.channels.emplace_back(channel);
      own.node = node;
      for (std::size_t index = 0; index < own.values.size(); ++index)
        own.values[index] *= static_cast<float>(factor[static_cast<int>(index % 3)]);
    }
  }

  const RestSkeleton& model_;
  const RestSkeleton& motion_;
  const MotionMap& map_;
  Parents followed_;
  std::vector<std::size_t> order_;
  std::vector<std::size_t> keyed_;
  bool has_constraints_ = false;
};

bool is_limb(JointKind kind) {
  return kind == JointKind::shoulder || kind == JointKind::elbow || kind == JointKind::hip ||
         kind == JointKind::knee;
}

/// For each node of the motion, whether the model takes its motion. A joint passes on that of its
/// ancestors.
std::vector<bool> used_sources(const RestSkeleton& motion, const MotionMap& map) {
  std::vector<bool> used(motion.world.size());
  for (const std::optional<JointLink>& link : map.links)
    for (auto node = link ? std::optional(link->source) : std::nullopt; node && !used[*node];
         node = motion.rig.parents[*node])
      used[*node] = true;
  return used;
}

/// Warns of the joints that are left out, and throws if the limbs would stay still.
void check_matches(const std::string& file, const RestSkeleton& model, const RestSkeleton& motion,
                   const MotionMap& map, const WarningCallback& warn) {
  const std::vector<bool> used = used_sources(motion, map);
  std::vector<std::string> lost;
  std::vector<std::string> lost_limbs;
  bool moves_any = false;
  for (const Clip& clip : motion.character.clips) {
    for (const Channel& channel : clip.channels) {
      const std::size_t node = channel.node;
      moves_any |= used[node] && channel.property != Property::weights;
      if (used[node] || motion.rig.roles[node].kind == JointKind::helper ||
          !moves_node(channel, motion.own))
        continue;
      lost.push_back(motion.character.nodes[node].name);
      if (is_limb(motion.rig.roles[node].kind))
        lost_limbs.push_back(lost.back());
    }
  }
  std::array<std::size_t, 2> limbs{}; // Of the model: those that stay still, and those that move.
  bool has_unknown = false;
  for (std::size_t node = 0; node < map.links.size(); ++node) {
    const JointKind kind = model.rig.roles[node].kind;
    limbs[map.links[node] ? 1 : 0] += is_limb(kind) ? 1 : 0;
    has_unknown |= kind == JointKind::unknown && model.rig.is_joint[node] && !map.links[node];
  }
  if (!moves_any ||
      (limbs[1] == 0 && ((limbs[0] > 0 && !lost.empty()) || (has_unknown && !lost_limbs.empty()))))
    throw Error(
        ErrorKind::argument,
        fmt::format("the motion file {} moves none of the model's {}; it moves {}. 'gloam "
                    "info' shows the roles of each file's joints; rename those that lack one",
                    file, moves_any ? "limbs" : "joints",
                    lost.empty() ? "no joint" : quoted_list(lost)));
  if (warn && !lost.empty())
    warn(fmt::format("{}: these of its joints have no match in the model, and are left out: {}",
                     file, quoted_list(lost)));
}

std::string retargeted_name(const MotionSource& source, const Clip& clip) {
  const std::string stem = to_utf8(from_utf8(source.name).stem());
  const bool generic =
      std::ranges::any_of(std::array{"*mixamo.com*", "*Take 001", "clip?"},
                          [&](auto glob) { return glob_matches(glob, clip.name); });
  if (!generic)
    return clip.name;
  return source.character->clips.size() == 1 ? stem : stem + "/" + clip.name;
}

} // namespace

RetargetedMotion retarget(const MotionSource& source, const Character& character,
                          const WarningCallback& warn) {
  validate(*source.character);
  if (source.character->clips.empty())
    throw Error(ErrorKind::argument, fmt::format("the motion file {} has no clips", source.name));
  const RestSkeleton model(character);
  RestSkeleton motion(*source.character);
  const MotionMap map = map_motion(model, motion);
  check_matches(source.name, model, motion, map, warn);

  RetargetedMotion result;
  result.matched_joints = map.links.size() - std::ranges::count_if(map.links, std::logical_not());
  const Retargeter retargeter(model, motion, map);
  bool drives_targets = false;
  for (const Clip& clip : source.character->clips) {
    const std::size_t weights =
        std::ranges::count(clip.channels, Property::weights, &Channel::property);
    drives_targets |= weights > 0;
    if (weights < clip.channels.size())
      result.clips.push_back(retargeter.clip(clip, retargeted_name(source, clip)));
  }
  if (warn && !map.has_reference_pose)
    warn(fmt::format("{}: its rest pose is not a T-pose or an A-pose, so the trunk and the twist "
                     "of the limbs may be off; export it in its rest pose, or with its skin",
                     source.name));
  if (warn && drives_targets)
    warn(fmt::format("{}: its morph target weights are left out; only joints are taken",
                     source.name));
  return result;
}

} // namespace gloam
