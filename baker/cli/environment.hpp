#pragma once

#include <program/arguments.hpp>

#include <gloam/panorama.hpp>

#include <optional>

namespace gloam::cli {

/// The panorama of --env, at 128 x 64 pixels. Throws if it is black, and warns of pixels that are
/// not finite.
[[nodiscard]] std::optional<Panorama> read_environment(const program::Arguments& arguments);

} // namespace gloam::cli
