// Default weights and clip channels for the targets that nodes have gained.
#include "gltf/append.hpp"
#include "gltf/bake.hpp"
#include "gltf/channel_target.hpp"
#include "gltf/record.hpp"
#include "gltf/weight_curves.hpp"

#include <algorithm>

namespace gloam::gltf {
namespace {

/// The weights channel of each node that has one in a clip.
using WeightChannels = std::map<std::size_t, const Channel*>;

WeightCurve find_curve(const WeightChannels& channels, const Pose& defaults, std::size_t node,
                       std::size_t column) {
  const auto channel = channels.find(node);
  return {.channel = channel != channels.end() ? channel->second : nullptr,
          .column = column,
          .columns = defaults.node_weights[node].size(),
          .constant = defaults.node_weights[node][column]};
}

/// For each of Character::targets, its curves on the nodes that have it.
std::vector<WeightColumn> find_drivers(const Character& character, const WeightChannels& channels,
                                       const Pose& defaults) {
  std::vector<WeightColumn> drivers(character.targets.size());
  for (std::size_t node = 0; node < character.nodes.size(); ++node)
    for (std::size_t column = 0; column < defaults.node_weights[node].size(); ++column)
      drivers[character.meshes[*character.nodes[node].mesh].targets[column]].push_back(
          find_curve(channels, defaults, node, column));
  return drivers;
}

/// The channels of an animation that drive all the weights of each node, plainly or by a pointer.
std::multimap<std::size_t, std::size_t> find_file_channels(const Json& animation) {
  std::multimap<std::size_t, std::size_t> found;
  const Field channels = Field(animation)["channels"];
  for (std::size_t index = 0; index < channels.size(); ++index)
    if (const auto target = read_channel_target(channels.at(index));
        target && target->is_all_weights())
      found.emplace(target->node, index);
  return found;
}

/// Whether a new weights channel on the node would drive a target that moves something. It would
/// pin that target, against other clips and against weights that are set by hand.
bool would_pin_targets(const Character& character, const Node& node) {
  const auto has_targets = [&](const Node& one) {
    return one.mesh && !character.meshes[*one.mesh].targets.empty();
  };
  // For a mesh of several primitives, three.js applies the channel to the node's children too.
  return has_targets(node) || (character.meshes[*node.mesh].primitives.size() > 1 &&
                               std::ranges::any_of(node.children, [&](std::size_t child) {
                                 return has_targets(character.nodes[child]);
                               }));
}

void drive_in_clip(const Character& character, const GainedTargets& gained, NewTargets kind,
                   const Pose& defaults, std::size_t clip, File& file) {
  Json& animation = file.json["animations"][clip];
  WeightChannels channels;
  for (const Channel& channel : character.clips[clip].channels)
    if (channel.property == Property::weights)
      channels[channel.node] = &channel;
  const std::vector<WeightColumn> drivers = find_drivers(character, channels, defaults);
  const std::multimap<std::size_t, std::size_t> file_channels = find_file_channels(animation);
  for (std::size_t node = 0; node < gained.size(); ++node) {
    if (gained[node].empty() ||
        (kind == NewTargets::occlusion_only && !file_channels.contains(node) &&
         would_pin_targets(character, character.nodes[node])))
      continue;
    std::vector<WeightColumn> columns;
    columns.reserve(defaults.node_weights[node].size() + gained[node].size());
    for (std::size_t column = 0; column < defaults.node_weights[node].size(); ++column)
      columns.push_back({find_curve(channels, defaults, node, column)});
    for (const std::size_t target : gained[node])
      columns.push_back(drivers[target]);
    // The node's own curves keep their interpolation, so that they play exactly as before.
    const bool keeps_own = kind == NewTargets::occlusion_only && channels.contains(node);
    const Channel merged = merge_columns(
        columns, keeps_own ? std::optional(channels[node]->interpolation) : std::nullopt);
    if (merged.times.empty())
      continue;
    const std::size_t sampler = append_sampler(file, merged, animation);
    mark_added(animation["samplers"][sampler]);
    for (auto [entry, end] = file_channels.equal_range(node); entry != end; ++entry) {
      Json& channel = animation["channels"][entry->second];
      edit_record(channel)["ownSampler"] = channel["sampler"];
      channel["sampler"] = sampler;
    }
    if (!file_channels.contains(node)) {
      Json channel{{"sampler", sampler}, {"target", {{"node", node}, {"path", "weights"}}}};
      mark_added(channel);
      animation["channels"].push_back(std::move(channel));
    }
  }
}

} // namespace

void drive_gained_targets(const Character& character, const GainedTargets& gained, NewTargets kind,
                          File& file) {
  const Pose defaults = make_pose(character);
  for (std::size_t node = 0; node < gained.size(); ++node) {
    if (gained[node].empty())
      continue;
    if (const std::vector<float>& own = character.nodes[node].weights; !own.empty())
      append_weights(own, own.size(), gained[node], defaults, file.json["nodes"][node]);
    else // Weights for a mesh with no targets meant nothing, and must not set the gained ones.
      file.json["nodes"][node].erase("weights");
  }
  for (std::size_t clip = 0; clip < character.clips.size(); ++clip)
    drive_in_clip(character, gained, kind, defaults, clip, file);
}

} // namespace gloam::gltf
