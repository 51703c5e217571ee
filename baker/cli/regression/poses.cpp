#include "regression/poses.hpp"

#include "wording.hpp"

#include <baker/test_poses.hpp>
#include <internal/blend.hpp>
#include <internal/skeleton.hpp>

#include <gloam/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace gloam::cli {
namespace {

constexpr std::size_t joint_pose_count = 6;
/// More would make a pose too long to paste.
constexpr std::size_t max_turned_joints = 12;

/// The targets are dealt round-robin by name, so that each is in one mix.
std::vector<PoseRequest> mix_requests(const Character& character) {
  const std::set<std::string> names(character.targets.begin(), character.targets.end());
  std::vector<PoseRequest> mixes(names.size() / 5 + 1);
  for (std::size_t dealt = 0; const std::string& name : names)
    mixes[dealt++ % mixes.size()].weights.push_back({name, 0.6F});
  return mixes;
}

/// For each node, about how many vertices move with it.
std::vector<double> carried_vertices(const Character& character) {
  std::vector<double> own(character.nodes.size());
  for (const Surface& surface : surfaces_of(character)) {
    const Primitive& primitive = primitive_of(character, surface);
    if (!is_skinned(character, surface))
      own[surface.node] += primitive.positions.size();
    else
      for (const Influence& influence : primitive.influences)
        own[character.skins[*character.nodes[surface.node].skin].joints[influence.joint]] +=
            influence.weight;
  }
  const std::vector<std::optional<std::size_t>> parents = parents_of(character);
  std::vector<double> carried(own.size());
  for (std::size_t node = 0; node < own.size(); ++node)
    for (std::optional above = node; above && own[node] > 0.0; above = parents[*above])
      carried[*above] += own[node];
  return carried;
}

/// The turns from the base pose that move the most, in whole degrees.
PoseRequest largest_turns(const Character& character, const Occlusion& occlusion, const Pose& pose,
                          const std::vector<double>& carried) {
  PoseRequest request = occlusion.settings->pose.value_or(PoseRequest());
  std::multimap<double, JointRotation, std::greater<>> turns;
  for (const JointInput& joint : occlusion.corrections.joints) {
    const std::string& name = character.nodes[joint.node].name;
    glm::dquat turn =
        decompose(glm::dmat4(joint.inverse_rest) * local_transform(pose, joint.node, joint.parent))
            .rotation;
    turn = turn.w < 0.0 ? -turn : turn;
    const glm::dvec3 degrees = glm::round(glm::degrees(glm::angle(turn)) * glm::axis(turn)) + 0.0;
    if (glm::length(degrees) > 0.0 && !name.empty() &&
        std::ranges::count(character.nodes, name, &Node::name) == 1)
      turns.insert({glm::length(degrees) * std::sqrt(carried[joint.node]), {name, degrees}});
  }
  for (std::size_t count = 0; const auto& turn : turns)
    if (count++ < max_turned_joints)
      request.joints.push_back(turn.second);
  return request;
}

std::vector<Pose> turned_skeletons(const Character& character, const BakeSettings& settings,
                                   std::size_t count) {
  try {
    return plausible_skeleton_poses(character, settings, count, 0);
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::argument)
      throw;
    return {}; // Its parts only slide.
  }
}

/// Random turns of the joints, and as many frames of the model's clips if it has any.
std::vector<PoseRequest> joint_requests(const Character& character, const Occlusion& occlusion) {
  const std::vector<Clip>& clips = character.clips;
  std::vector<PoseRequest> requests;
  if (occlusion.settings) {
    const std::vector<double> carried = carried_vertices(character);
    for (const Pose& pose : turned_skeletons(character, *occlusion.settings,
                                             joint_pose_count / (clips.empty() ? 1 : 2)))
      requests.push_back(largest_turns(character, occlusion, pose, carried));
  }
  const std::size_t frames = joint_pose_count - requests.size();
  for (std::size_t frame = 0; frame < frames; ++frame) {
    const double share = (frame + 0.5) / frames;
    if (clips.empty()) {
      requests.emplace_back();
    } else {
      const Clip& clip = clips[static_cast<std::size_t>(share * clips.size())];
      requests.push_back(
          {.clip = clip.name, .time = std::round(100 * share * duration_of(clip)) / 100});
    }
  }
  return requests;
}

bool can_take(const Character& character, const PoseRequest& request) {
  try {
    (void)make_pose(character, request);
    return true;
  } catch (const Error&) {
    return false;
  }
}

/// A baseline of version 2 does not keep its joints' poses. They turn and move each joint toward a
/// point of its sampled range that depends on its name alone.
Pose version_2_pose(const Character& character, const Corrections& corrections,
                    std::uint32_t number) {
  LocalPose local = make_local_pose(character, {});
  for (const JointInput& joint : corrections.joints) {
    std::uint32_t hash = number;
    for (const char letter : character.nodes[joint.node].name)
      hash = (hash ^ static_cast<unsigned char>(letter)) * 16777619U;
    const auto draw = [&](std::size_t entry) {
      hash = hash * 1664525U + 1013904223U;
      return std::lerp(joint.low[entry], joint.high[entry], 0.15 + 0.7 * hash * 0x1p-32);
    };
    // For small angles, these entries of a rotation matrix are those of its rotation vector.
    const glm::dvec3 radians{draw(5), draw(6), draw(1)};
    const glm::dvec3 shift{draw(9), draw(10), draw(11)};
    LocalTransform& own = local.nodes[joint.node];
    own = {decompose(glm::inverse(glm::dmat4(joint.inverse_rest))), std::nullopt};
    own.parts.translation = own.composed() * glm::dvec4(shift, 1.0);
    own.rotate(radians);
  }
  return compose_pose(character, std::move(local));
}

} // namespace

std::vector<Layer> correction_poses(const Character& character, const Occlusion& occlusion,
                                    const Globs& hidden, const Snapshot& other) {
  const Corrections& corrections = occlusion.corrections;
  std::vector<Layer> layers;
  const auto add_numbered = [&](LayerKind kind, const std::vector<PoseRequest>& requests) {
    for (std::size_t number = 0; const PoseRequest& request : requests)
      layers.push_back({.kind = kind, .name = std::to_string(++number), .pose = request});
  };
  // A fit may find nothing worth correcting, and is then judged by its error like any other.
  const auto was_fitted = [&](bool BakeSettings::* flag, LayerKind kind) {
    return occlusion.settings && *occlusion.settings.*flag &&
           find_layer(other, kind, "1") != nullptr;
  };
  const auto is_mix = [](const CorrectionNetwork& one) {
    return one.joint_inputs.empty() && !one.targets.empty();
  };
  if (was_fitted(&BakeSettings::mixes, LayerKind::mix) || !corrections.mixes.empty() ||
      std::ranges::any_of(corrections.networks, is_mix))
    add_numbered(LayerKind::mix, mix_requests(character));
  if (was_fitted(&BakeSettings::joints, LayerKind::joints) || !corrections.joints.empty())
    add_numbered(LayerKind::joints, joint_requests(character, occlusion));
  for (const ClipCorrection& baked : corrections.clips) {
    const Clip& clip = character.clips[baked.clip];
    for (const int percent : {10, 30, 50, 70, 90})
      layers.push_back(
          {.kind = LayerKind::clip,
           .name = fmt::format("{} at {}%", clip.name, percent),
           .pose = PoseRequest{.clip = clip.name, .time = duration_of(clip) * percent / 100}});
  }
  PoseRequest base = occlusion.settings.value_or(BakeSettings()).pose.value_or(PoseRequest());
  if (!hidden.empty() || find_layer(other, LayerKind::mix, hidden_layer) != nullptr)
    layers.push_back({.kind = LayerKind::mix, .name = hidden_layer, .pose = base});
  for (const RemovablePart& part : corrections.parts) {
    base.hidden = {part.name};
    const std::string name = "without " + part.name;
    // --best may find parts that an earlier bake of the same model did not have.
    const bool is_compared =
        other.layers.empty() || find_layer(other, LayerKind::mix, name) != nullptr;
    if (is_compared && !part.hidden && can_take(character, base) &&
        std::ranges::count(layers, name, &Layer::name) == 0)
      layers.push_back({.kind = LayerKind::mix, .name = name, .pose = base});
  }
  for (Layer& layer : layers)
    layer.pose->hidden.insert(layer.pose->hidden.end(), hidden.begin(), hidden.end());
  for (Layer& layer : layers)
    if (const Layer* theirs = find_layer(other, layer.kind, layer.name))
      if (theirs->pose ? can_take(character, *theirs->pose) : layer.kind == LayerKind::joints)
        layer.pose = theirs->pose;
  return layers;
}

Pose pose_of_layer(const Character& character, const Occlusion& occlusion, const Layer& layer) {
  return layer.pose ? make_pose(character, *layer.pose)
                    : version_2_pose(character, occlusion.corrections, std::stoul(layer.name));
}

std::string pose_flags_text(const PoseRequest& pose) {
  std::vector<std::string> flags;
  if (pose.clip)
    flags.push_back(fmt::format("--clip {} --time {:.6g}", shell_word(*pose.clip), pose.time));
  std::vector<std::string> weights;
  weights.reserve(pose.weights.size());
  for (const auto& [target, weight] : pose.weights)
    weights.push_back(fmt::format("{}={}", target, weight));
  if (!weights.empty())
    flags.push_back("--weights " + shell_word(fmt::format("{}", fmt::join(weights, ","))));
  for (const auto& [joint, turn] : pose.joints)
    flags.push_back("--joint " +
                    shell_word(fmt::format("{}={},{},{}", joint, turn.x, turn.y, turn.z)));
  for (const std::string& glob : pose.hidden)
    flags.push_back("--hide " + shell_word(glob));
  return fmt::format("{}", fmt::join(flags, " "));
}

} // namespace gloam::cli
