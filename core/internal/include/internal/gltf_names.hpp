#pragma once

#include <gloam/character.hpp>
#include <gloam/document.hpp>

#include <algorithm>
#include <array>
#include <optional>
#include <string_view>

// What glTF calls the values of gloam's enumerations, in the order of their declaration.
namespace gloam::gltf {

inline constexpr std::array<std::string_view, 4> property_names{"translation", "rotation", "scale",
                                                                "weights"};
inline constexpr std::array<std::string_view, 3> interpolation_names{"STEP", "LINEAR",
                                                                     "CUBICSPLINE"};
inline constexpr std::array<std::string_view, 3> alpha_mode_names{"OPAQUE", "MASK", "BLEND"};
inline constexpr std::array<std::uint64_t, 3> wrap_codes{10497, 33648, 33071};
inline constexpr std::uint64_t nearest_filter = 9728;
inline constexpr std::array<std::string_view, 3> fit_names{"point", "area", "visible"};
inline constexpr std::array<std::string_view, 4> layout_names{"normal-w", "color", "static",
                                                              "index"};
inline constexpr std::array<std::string_view, 5> channel_names{"rgb", "r", "g", "b", "a"};

constexpr bool is_in_colors(Layout layout) {
  return layout == Layout::color || layout == Layout::static_color;
}

/// `COLOR_0` to `COLOR_7`.
inline constexpr std::size_t most_color_sets = 8;

template <class Enum, class Names, class Name>
[[nodiscard]] std::optional<Enum> find_named(const Names& names, const Name& name) {
  const auto found = std::find(names.begin(), names.end(), name);
  return found != names.end() ? std::optional(static_cast<Enum>(found - names.begin()))
                              : std::nullopt;
}

template <class Enum, class Names>
[[nodiscard]] auto name_in(const Names& names, Enum value) {
  return names.at(static_cast<std::size_t>(value));
}

} // namespace gloam::gltf
