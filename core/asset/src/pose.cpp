// Computes node transforms and morph weights from a PoseRequest. deform.cpp applies them to
// vertices.
#include "channel.hpp"

#include <internal/find_name.hpp>
#include <internal/names.hpp>
#include <internal/removable.hpp>
#include <internal/rig.hpp>
#include <internal/transform.hpp>

#include <gloam/error.hpp>
#include <gloam/pose.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

namespace gloam {
namespace {

std::vector<LocalTransform> own_transforms(const Character& character) {
  std::vector<LocalTransform> locals;
  locals.reserve(character.nodes.size());
  for (const Node& node : character.nodes)
    locals.push_back({{node.translation, node.rotation, node.scale}, node.matrix});
  return locals;
}

void apply_channel(const Channel& channel, double time, LocalTransform& local,
                   std::vector<float>& weights) {
  const std::vector<double> value = sample_channel(channel, time);
  if (channel.property == Property::weights) {
    weights.assign(value.begin(), value.end());
    return;
  }
  local.matrix.reset();
  if (channel.property == Property::rotation)
    local.parts.rotation = glm::dquat(value[3], value[0], value[1], value[2]);
  else if (channel.property == Property::translation)
    local.parts.translation = {value[0], value[1], value[2]};
  else
    local.parts.scale = {value[0], value[1], value[2]};
}

std::vector<float> default_weights(const Character& character, const Node& node) {
  if (!node.mesh)
    return {};
  const Mesh& mesh = character.meshes[*node.mesh];
  std::vector<float> weights = node.weights.empty() ? mesh.weights : node.weights;
  weights.resize(mesh.targets.size());
  return weights;
}

std::vector<float> max_magnitude_weights(const Character& character, const Pose& pose) {
  std::vector<float> strongest(character.targets.size());
  for (std::size_t node = 0; node < character.nodes.size(); ++node) {
    for (std::size_t slot = 0; slot < pose.node_weights[node].size(); ++slot) {
      float& weight = strongest[character.meshes[*character.nodes[node].mesh].targets[slot]];
      if (std::abs(pose.node_weights[node][slot]) > std::abs(weight))
        weight = pose.node_weights[node][slot];
    }
  }
  return strongest;
}

/// The time in the clip that a request fades to: as far through it as through the first.
double fade_time(const Character& character, const PoseRequest& request) {
  const double duration = duration_of(character.clips[find_clip(character, request.fade->clip)]);
  if (!request.clip)
    return request.time;
  const double first = duration_of(character.clips[find_clip(character, *request.clip)]);
  return first > 0.0 ? request.time / first * duration : 0.0;
}

const FacialExpression* expression_named(const Character& character, std::string_view name) {
  const std::vector<FacialExpression>& all = character.expressions;
  auto found = std::ranges::find(all, name, &FacialExpression::name);
  if (found == all.end())
    found = std::ranges::find_if(all, [&](const FacialExpression& expression) {
      return std::ranges::count(expression.synonyms, name) > 0;
    });
  return found != all.end() ? &*found : nullptr;
}

/// As VRM 1.0 has it: overrides add up, and any of them switches a binary expression off.
void apply_overrides(const Character& character,
                     std::map<const FacialExpression*, float>& expressions) {
  std::map<const FacialExpression*, float> amounts;
  for (const auto& [expression, weight] : expressions)
    for (const ExpressionOverride& other : expression->overrides)
      if (weight > 0.0F)
        amounts[&character.expressions[other.expression]] += other.blocks ? 1.0F : weight;
  for (const auto& [expression, amount] : amounts)
    if (expressions.contains(expression))
      expressions[expression] *= expression->binary ? 0.0F : std::max(1.0F - amount, 0.0F);
}

void fade_materials(const Character& character,
                    const std::map<const FacialExpression*, float>& expressions, Pose& pose) {
  std::vector<float> opacities;
  opacities.reserve(character.materials.size());
  for (const Material& material : character.materials)
    opacities.push_back(material.base_color.a);
  for (const auto& [expression, weight] : expressions)
    for (std::size_t entry = 0; entry < expression->faded_opacities.size(); ++entry) {
      const std::size_t material = expression->faded_materials[entry];
      opacities[material] += weight * (expression->faded_opacities[entry] -
                                       character.materials[material].base_color.a);
    }
  pose.hidden = hidden_surfaces(character, pose, opacities);
}

void apply_weights(const Character& character, std::span<const NamedWeight> weights, Pose& pose) {
  std::map<const FacialExpression*, float> expressions;
  std::map<std::size_t, float> targets;
  for (const auto& [name, weight] : weights) {
    if (!std::isfinite(weight))
      throw Error(ErrorKind::argument, fmt::format("the weight of '{}' must be finite", name));
    if (const std::optional<std::size_t> target = target_named(character, name)) {
      targets[*target] = weight;
    } else if (const FacialExpression* expression = expression_named(character, name)) {
      expressions[expression] = !expression->binary ? weight : weight > 0.5F ? 1.0F : 0.0F;
    } else {
      std::vector<std::string> names = character.targets;
      std::ranges::transform(character.expressions, std::back_inserter(names),
                             &FacialExpression::name);
      static_cast<void>(find_name(names, name, "target")); // Throws, with the nearest names.
    }
  }
  apply_overrides(character, expressions);
  if (!expressions.empty())
    fade_materials(character, expressions, pose);
  std::map<std::size_t, float> sums;
  for (const auto& [expression, weight] : expressions)
    for (const ExpressionBind& bind : expression->binds)
      sums[bind.target] += weight * bind.weight;
  targets.merge(sums);
  for (const auto& [target, weight] : targets)
    set_weight(character, target, weight, pose);
}

void turn_joints(const Character& character, std::span<const JointRotation> joints,
                 LocalPose& pose) {
  const Parents originals = find_originals(character);
  LocalPose before = pose;
  for (const auto& [joint, degrees] : joints) {
    if (!std::isfinite(glm::length(degrees)))
      throw Error(ErrorKind::argument, fmt::format("the rotation of '{}' must be finite", joint));
    const std::size_t node = find_joint(character, joint);
    const bool is_namesake = originals[node] && character.nodes[*originals[node]].name == joint;
    pose.nodes[is_namesake ? *originals[node] : node].rotate(glm::radians(degrees));
  }
  follow_leaders(character, originals, std::move(before), pose);
}

} // namespace

std::optional<std::size_t> target_named(const Character& character, std::string_view name) {
  if (const auto own = std::ranges::find(character.targets, name); own != character.targets.end())
    return own - character.targets.begin();
  const auto other = std::ranges::find(character.target_synonyms, name, &TargetSynonym::name);
  return other != character.target_synonyms.end() ? std::optional(other->target) : std::nullopt;
}

std::size_t find_target(const Character& character, std::string_view name) {
  const std::optional<std::size_t> target = target_named(character, name);
  return target ? *target : find_name(character.targets, name, "target");
}

std::size_t find_clip(const Character& character, std::string_view name) {
  std::vector<std::string> names(character.clips.size());
  std::ranges::transform(character.clips, names.begin(), &Clip::name);
  return find_name(names, name, "clip");
}

std::size_t find_joint(const Character& character, std::string_view name) {
  std::vector<std::size_t> nodes;
  for (const Skin& skin : character.skins)
    nodes.insert(nodes.end(), skin.joints.begin(), skin.joints.end());
  for (std::size_t node = 0; node < character.nodes.size(); ++node)
    nodes.push_back(node);
  std::vector<std::string> names;
  std::set<std::string_view> seen{""};
  std::erase_if(nodes,
                [&](std::size_t node) { return !seen.insert(character.nodes[node].name).second; });
  std::ranges::transform(nodes, std::back_inserter(names),
                         [&](std::size_t node) { return character.nodes[node].name; });
  return nodes[find_name(names, name, "joint")];
}

Parents parents_of(const Character& character) {
  Parents parents(character.nodes.size());
  for (std::size_t node = 0; node < parents.size(); ++node)
    for (const std::size_t child : character.nodes[node].children)
      parents[child] = node;
  for (std::size_t node = 0; node < parents.size(); ++node)
    for (const std::size_t level : character.nodes[node].lower_levels)
      parents[level] = parents[node];
  return parents;
}

double duration_of(const Clip& clip) {
  float duration = 0.0F;
  for (const Channel& channel : clip.channels)
    duration = std::max(duration, channel.times.back());
  return duration;
}

Pose rest_pose(const Character& character) {
  LocalPose pose{own_transforms(character), {}};
  for (const Node& node : character.nodes)
    pose.node_weights.emplace_back(node.mesh ? character.meshes[*node.mesh].targets.size() : 0);
  return compose_pose(character, std::move(pose));
}

void LocalTransform::rotate(const glm::dvec3& radians) {
  const double angle = glm::length(radians);
  if (angle == 0.0)
    return;
  if (matrix)
    parts = decompose(*std::exchange(matrix, std::nullopt));
  const glm::dquat turn = glm::angleAxis(angle, radians / angle);
  parts.rotation *= turn;
  turned *= turn;
}

void apply_clip(const Clip& clip, double time, LocalPose& pose) {
  for (const Channel& channel : clip.channels)
    apply_channel(channel, time, pose.nodes[channel.node], pose.node_weights[channel.node]);
}

bool moves_node(const Channel& channel, const LocalPose& pose) {
  if (channel.property == Property::weights)
    return false;
  const Transform& parts = pose.nodes[channel.node].parts;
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

void blend_toward(const LocalPose& other, double fraction, LocalPose& pose) {
  for (std::size_t node = 0; node < pose.nodes.size(); ++node) {
    for (std::size_t slot = 0; slot < pose.node_weights[node].size(); ++slot)
      pose.node_weights[node][slot] =
          std::lerp(pose.node_weights[node][slot], other.node_weights[node][slot], float(fraction));
    LocalTransform& own = pose.nodes[node];
    const Transform& goal = other.nodes[node].parts;
    if (own.composed() != other.nodes[node].composed())
      own = {{glm::mix(own.parts.translation, goal.translation, fraction),
              glm::slerp(own.parts.rotation, goal.rotation, fraction),
              glm::mix(own.parts.scale, goal.scale, fraction)},
             std::nullopt};
  }
}

LocalPose make_local_pose(const Character& character, const PoseRequest& request) {
  LocalPose pose{own_transforms(character), {}};
  for (const Node& node : character.nodes)
    pose.node_weights.push_back(default_weights(character, node));
  if ((request.clip || request.fade) && !std::isfinite(request.time))
    throw Error(ErrorKind::argument, "a clip's time must be a finite number of seconds");
  if (request.clip)
    apply_clip(character.clips[find_clip(character, *request.clip)], request.time, pose);
  if (request.fade) {
    if (!(request.fade->fraction >= 0.0 && request.fade->fraction <= 1.0))
      throw Error(ErrorKind::argument, "a cross-fade's fraction must be from 0 to 1");
    const PoseRequest other{.clip = request.fade->clip, .time = fade_time(character, request)};
    blend_toward(make_local_pose(character, other), request.fade->fraction, pose);
  }
  if (!request.joints.empty())
    turn_joints(character, request.joints, pose);
  return pose;
}

std::vector<glm::dmat4> world_transforms(const Parents& parents, const LocalPose& pose) {
  const std::vector<LocalTransform>& locals = pose.nodes;
  std::vector<glm::dmat4> world(locals.size());
  std::ranges::transform(locals, world.begin(), &LocalTransform::composed);
  std::vector<bool> composed(locals.size());
  std::vector<std::size_t> chain;
  for (std::size_t first = 0; first < locals.size(); ++first) {
    for (std::size_t node = first; parents[node] && !composed[node]; node = *parents[node])
      chain.push_back(node);
    for (; !chain.empty(); chain.pop_back()) {
      world[chain.back()] = world[*parents[chain.back()]] * world[chain.back()];
      composed[chain.back()] = true;
    }
  }
  return world;
}

Pose compose_pose(const Character& character, LocalPose local) {
  apply_constraints(character, local);
  Pose pose{world_transforms(parents_of(character), local), std::move(local.node_weights)};
  std::ranges::transform(local.nodes, std::back_inserter(pose.local), &LocalTransform::composed);
  pose.weights = max_magnitude_weights(character, pose);
  pose.hidden = hidden_surfaces(character, pose);
  return pose;
}

Pose make_pose(const Character& character, const PoseRequest& request) {
  Pose pose = compose_pose(character, make_local_pose(character, request));
  if (request.clip) {
    pose.clip = find_clip(character, *request.clip);
    pose.time = request.time;
  }
  if (request.fade) {
    pose.fade_clip = find_clip(character, request.fade->clip);
    pose.fade_time = fade_time(character, request);
    pose.fade = static_cast<float>(request.fade->fraction);
  }
  apply_weights(character, request.weights, pose);
  hide_surfaces(character, request.hidden, pose);
  return pose;
}

void set_weight(const Character& character, std::size_t target, float weight, Pose& pose) {
  if (!std::isfinite(weight))
    throw Error(ErrorKind::argument,
                fmt::format("the weight of '{}' must be finite", character.targets[target]));
  pose.weights[target] = weight;
  for (std::size_t node = 0; node < character.nodes.size(); ++node)
    for (std::size_t slot = 0; slot < pose.node_weights[node].size(); ++slot)
      if (character.meshes[*character.nodes[node].mesh].targets[slot] == target)
        pose.node_weights[node][slot] = weight;
}

std::vector<float> target_weights(const Character& character, const Pose& pose, std::size_t node) {
  std::vector<float> weights = pose.weights;
  for (std::size_t slot = 0; slot < pose.node_weights[node].size(); ++slot)
    weights[character.meshes[*character.nodes[node].mesh].targets[slot]] =
        pose.node_weights[node][slot];
  return weights;
}

} // namespace gloam
