#include "gltf/accessor.hpp"
#include "gltf/channel_target.hpp"
#include "gltf/weight_curves.hpp"

#include <internal/gltf_names.hpp>

#include <fmt/core.h>

namespace gloam::gltf {
namespace {

template <class Element>
std::vector<float> read_flat(const Accessor& accessor) {
  const std::vector<Element> elements = accessor.read<Element>();
  const std::span<const float> floats = floats_of(elements);
  return {floats.begin(), floats.end()};
}

void read_keys(Reader& reader, const Field& sampler, std::size_t target_count, Channel& channel) {
  const auto interpolation =
      find_named<Interpolation>(interpolation_names, sampler["interpolation"].text("LINEAR"));
  if (!interpolation)
    sampler["interpolation"].fail("is not STEP, LINEAR or CUBICSPLINE");
  channel.interpolation = *interpolation;
  channel.times = Accessor(reader, sampler["input"]).read<float>();
  if (!std::ranges::is_sorted(channel.times))
    sampler["input"].fail("has times that do not ascend");
  const Accessor output(reader, sampler["output"]);
  const bool weights = channel.property == Property::weights;
  const std::size_t needed = channel.times.size() * (weights ? target_count : 1) *
                             (channel.interpolation == Interpolation::cubic ? 3 : 1);
  if (output.count() != needed)
    output.field().fail(fmt::format("has {} elements, but its {} keys need {}", output.count(),
                                    channel.times.size(), needed));
  channel.values = weights                                  ? output.read<float>()
                   : channel.property == Property::rotation ? read_flat<glm::vec4>(output)
                                                            : read_flat<glm::vec3>(output);
}

std::size_t weight_count(const Character& character, std::size_t node) {
  const auto mesh = character.nodes[node].mesh;
  return mesh ? character.meshes[*mesh].targets.size() : 0;
}

/// One channel from those that each drive a single weight of a node. The others keep their default.
Channel join_single_weights(Reader& reader, const Character& character, std::size_t node,
                            const std::map<std::size_t, Channel>& singles) {
  const Node& own = character.nodes[node];
  std::vector<float> defaults =
      own.weights.empty() ? character.meshes[*own.mesh].weights : own.weights;
  defaults.resize(weight_count(character, node));
  std::vector<WeightColumn> columns;
  columns.reserve(defaults.size());
  for (const float weight : defaults)
    columns.push_back({{.constant = weight}});
  for (const auto& [element, channel] : singles) {
    reader.charge(reader.root()["animations"], channel.times.size(),
                  columns.size() * sizeof(float));
    columns[element] = {{.channel = &channel, .columns = 1}};
  }
  Channel joined = merge_columns(columns);
  joined.node = node;
  return joined;
}

std::vector<Channel> read_channels(Reader& reader, const Field& animation,
                                   const Character& character) {
  std::vector<Channel> channels;
  std::map<std::size_t, std::map<std::size_t, Channel>> single_weights;
  for (const Field& field : animation["channels"].items()) {
    static_cast<void>(field["target"]["node"].optional_index_into("nodes"));
    const std::optional<ChannelTarget> target = read_channel_target(field);
    if (!target || target->node >= character.nodes.size() ||
        (target->element && *target->element >= weight_count(character, target->node))) {
      reader.warn(field, "animates no node's transform or weights; it is kept but not played");
      continue;
    }
    const std::size_t weights = target->element ? 1 : weight_count(character, target->node);
    if (target->property == Property::weights && weights == 0)
      continue;
    Channel channel{.node = target->node, .property = target->property};
    read_keys(reader, animation["samplers"].at(field["sampler"].integer()), weights, channel);
    if (channel.times.empty())
      continue;
    if (target->element)
      single_weights[target->node][*target->element] = std::move(channel);
    else
      channels.push_back(std::move(channel));
  }
  for (const auto& [node, singles] : single_weights)
    channels.push_back(join_single_weights(reader, character, node, singles));
  return channels;
}

/// A clip is chosen by its name, so the second "walk" becomes "walk#2".
void rename_repeats(Reader& reader, std::vector<Clip>& clips) {
  std::set<std::string> taken;
  for (const Clip& clip : clips)
    taken.insert(clip.name);
  std::map<std::string, std::size_t> uses;
  for (Clip& clip : clips) {
    std::size_t& use = ++uses[clip.name];
    if (use == 1)
      continue;
    while (!taken.insert(fmt::format("{}#{}", clip.name, use)).second)
      ++use;
    reader.warn(
        reader.root()["animations"],
        fmt::format(R"(repeats the clip name "{0}"; the repeats are called "{0}#2" and so on)",
                    clip.name));
    clip.name = fmt::format("{}#{}", clip.name, use);
  }
}

} // namespace

void read_clips(Reader& reader, Character& character) {
  for (const Field& animation : reader.root()["animations"].items()) {
    Clip clip{animation["name"].text(""), read_channels(reader, animation, character)};
    if (clip.name.empty())
      clip.name = fmt::format("clip{}", character.clips.size());
    character.clips.push_back(std::move(clip));
    for (const Field& channel : animation["channels"].items())
      if (const auto node = read_visibility_target(channel); node && *node < character.nodes.size())
        character.nodes[*node].visibility_is_animated = true;
  }
  rename_repeats(reader, character.clips);
}

} // namespace gloam::gltf
