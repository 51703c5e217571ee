// From a request to node transforms and target weights. deform.cpp applies them to vertices.
#include "channel.hpp"

#include <internal/transform.hpp>

#include <gloam/error.hpp>
#include <gloam/pose.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace gloam {
namespace {

std::size_t find_name(const std::vector<std::string>& names, std::string_view name,
                      std::string_view what) {
  if (const auto found = std::ranges::find(names, name); found != names.end())
    return static_cast<std::size_t>(found - names.begin());
  throw Error(ErrorKind::argument,
              names.empty() ? fmt::format("there is no {} '{}': the model has none", what, name)
                            : fmt::format("there is no {} '{}'; choose from: {}", what, name,
                                          fmt::join(names, ", ")));
}

struct LocalTransform {
  Transform parts;
  std::optional<glm::dmat4> matrix;

  [[nodiscard]] glm::dmat4 composed() const { return matrix ? *matrix : parts.matrix(); }
};

std::vector<LocalTransform> own_transforms(const Character& character) {
  std::vector<LocalTransform> locals;
  locals.reserve(character.nodes.size());
  for (const Node& node : character.nodes)
    locals.push_back({{node.translation, node.rotation, node.scale}, node.matrix});
  return locals;
}

/// Covers the nodes outside the scene too, since a skin may have its joints there.
std::vector<glm::dmat4> world_transforms(const Character& character,
                                         const std::vector<LocalTransform>& locals) {
  std::vector<glm::dmat4> world(locals.size());
  std::ranges::transform(locals, world.begin(), &LocalTransform::composed);
  std::vector<bool> is_child(locals.size());
  for (const Node& node : character.nodes)
    for (const std::size_t child : node.children)
      is_child[child] = true;
  std::vector<std::size_t> pending;
  for (std::size_t node = 0; node < locals.size(); ++node)
    if (!is_child[node])
      pending.push_back(node);
  while (!pending.empty()) {
    const std::size_t parent = pending.back();
    pending.pop_back();
    for (const std::size_t child : character.nodes[parent].children) {
      world[child] = world[parent] * world[child];
      pending.push_back(child);
    }
  }
  return world;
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

std::vector<float> strongest_weights(const Character& character, const Pose& pose) {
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

} // namespace

std::size_t find_target(const Character& character, std::string_view name) {
  return find_name(character.targets, name, "target");
}

std::size_t find_clip(const Character& character, std::string_view name) {
  std::vector<std::string> names(character.clips.size());
  std::ranges::transform(character.clips, names.begin(), &Clip::name);
  return find_name(names, name, "clip");
}

double duration_of(const Clip& clip) {
  float duration = 0.0F;
  for (const Channel& channel : clip.channels)
    duration = std::max(duration, channel.times.back());
  return duration;
}

Pose rest_pose(const Character& character) {
  Pose pose{.world = world_transforms(character, own_transforms(character)),
            .weights = std::vector<float>(character.targets.size())};
  for (const Node& node : character.nodes)
    pose.node_weights.emplace_back(node.mesh ? character.meshes[*node.mesh].targets.size() : 0);
  return pose;
}

Pose make_pose(const Character& character, const PoseRequest& request) {
  Pose pose;
  std::vector<LocalTransform> locals = own_transforms(character);
  for (const Node& node : character.nodes)
    pose.node_weights.push_back(default_weights(character, node));
  if (request.clip) {
    if (!std::isfinite(request.time))
      throw Error(ErrorKind::argument, "a clip's time must be a finite number of seconds");
    pose.clip = find_clip(character, *request.clip);
    pose.time = request.time;
    for (const Channel& channel : character.clips[*pose.clip].channels)
      apply_channel(channel, request.time, locals[channel.node], pose.node_weights[channel.node]);
  }
  pose.world = world_transforms(character, locals);
  pose.weights = strongest_weights(character, pose);
  for (const auto& [target, weight] : request.weights)
    set_weight(character, find_target(character, target), weight, pose);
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
