#include "gltf/channel_target.hpp"

#include <internal/gltf_names.hpp>

#include <charconv>

namespace gloam::gltf {
namespace {

/// Removes the first token of a JSON pointer, with the slash before it, and returns it.
std::string_view take_token(std::string_view& pointer) {
  if (!pointer.starts_with('/'))
    return {};
  const std::string_view token = pointer.substr(1, pointer.find('/', 1) - 1);
  pointer.remove_prefix(token.size() + 1);
  return token;
}

std::optional<std::size_t> take_index(std::string_view& pointer) {
  const std::string_view token = take_token(pointer);
  std::size_t index = 0;
  const auto [end, error] = std::from_chars(token.data(), token.data() + token.size(), index);
  return error == std::errc() && end == token.data() + token.size() ? std::optional(index)
                                                                    : std::nullopt;
}

std::optional<ChannelTarget> parse_pointer(std::string_view pointer) {
  if (take_token(pointer) != "nodes")
    return std::nullopt;
  const std::optional<std::size_t> node = take_index(pointer);
  const auto property = find_named<Property>(property_names, take_token(pointer));
  if (!node || !property)
    return std::nullopt;
  if (pointer.empty())
    return ChannelTarget{*node, *property};
  const std::optional<std::size_t> element = take_index(pointer);
  if (*property != Property::weights || !element || !pointer.empty())
    return std::nullopt;
  return ChannelTarget{*node, *property, element};
}

} // namespace

std::optional<std::size_t> read_visibility_target(const Field& channel) {
  const std::string text = channel["target"].extension("KHR_animation_pointer")["pointer"].text("");
  std::string_view pointer = text;
  const std::optional<std::size_t> node =
      take_token(pointer) == "nodes" ? take_index(pointer) : std::nullopt;
  return pointer == "/extensions/KHR_node_visibility/visible" ? node : std::nullopt;
}

std::optional<ChannelTarget> read_channel_target(const Field& channel) {
  const Field target = channel["target"];
  const std::string path = target["path"].text("");
  if (path == "pointer")
    return parse_pointer(target.extension("KHR_animation_pointer")["pointer"].text(""));
  const auto property = find_named<Property>(property_names, path);
  if (!property || !target["node"])
    return std::nullopt;
  return ChannelTarget{target["node"].integer(), *property};
}

} // namespace gloam::gltf
