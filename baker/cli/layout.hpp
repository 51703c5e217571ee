#pragma once

#include <program/arguments.hpp>

#include <gloam/document.hpp>

namespace gloam::cli {

/// Appends --layout, --color-set and --color-channel.
[[nodiscard]] std::vector<program::Flag> with_layout_flags(std::vector<program::Flag> flags);

/// The static layout shows the pose that is baked.
[[nodiscard]] StoreOptions store_options(const program::Arguments& arguments,
                                         const BakeSettings& settings);

/// "normal-w", "color" or "static".
[[nodiscard]] std::string layout_name(Layout layout);

/// Where the values are: "the color layout (COLOR_0.rgb)".
[[nodiscard]] std::string layout_text(const StoreOptions& options);

/// Warns if two targets together take a colour well outside 0 to 1. gloam clamps the sum, but the
/// engines that Layout::color is for do not.
void warn_of_unclamped_colors(const Character& character, const Occlusion& occlusion);

} // namespace gloam::cli
