#include "gltf/accessor.hpp"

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

/// Nothing, if the channel moves nothing that gloam knows of.
std::optional<Channel> read_channel(Reader& reader, const Field& field, const Field& samplers,
                                    const Character& character) {
  const auto node = field["target"]["node"].optional_index_into("nodes");
  const auto property = find_named<Property>(property_names, field["target"]["path"].text(""));
  if (!node || !property) {
    reader.warn(field, "animates no node's transform or weights; it is kept but not played");
    return std::nullopt;
  }
  const auto mesh = character.nodes[*node].mesh;
  const std::size_t target_count = mesh ? character.meshes[*mesh].targets.size() : 0;
  if (*property == Property::weights && target_count == 0)
    return std::nullopt;
  Channel channel{.node = *node, .property = *property};
  read_keys(reader, samplers.at(field["sampler"].integer()), target_count, channel);
  return channel.times.empty() ? std::nullopt : std::optional(std::move(channel));
}

} // namespace

void read_clips(Reader& reader, Character& character) {
  for (const Field& animation : reader.root()["animations"].items()) {
    Clip clip{.name = animation["name"].text("")};
    if (clip.name.empty())
      clip.name = fmt::format("clip{}", character.clips.size());
    for (const Field& field : animation["channels"].items())
      if (auto channel = read_channel(reader, field, animation["samplers"], character))
        clip.channels.push_back(std::move(*channel));
    character.clips.push_back(std::move(clip));
  }
}

} // namespace gloam::gltf
