#pragma once

#include "gltf/field.hpp"

#include <gloam/character.hpp>

namespace gloam::gltf {

/// What an animation channel drives.
struct ChannelTarget {
  std::size_t node = 0; ///< As the file has it: it may be out of range.
  Property property = Property::translation;
  std::optional<std::size_t> element{}; ///< A pointer may name a single weight.

  [[nodiscard]] bool is_all_weights() const { return property == Property::weights && !element; }
};

/// From `node` and `path`, or from KHR_animation_pointer. Nothing, if the channel drives neither a
/// node's transform nor its weights.
[[nodiscard]] std::optional<ChannelTarget> read_channel_target(const Field& channel);

/// The node whose KHR_node_visibility the channel animates, if it does. It may be out of range.
[[nodiscard]] std::optional<std::size_t> read_visibility_target(const Field& channel);

} // namespace gloam::gltf
