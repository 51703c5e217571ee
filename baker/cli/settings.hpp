#pragma once

#include <program/arguments.hpp>

#include <gloam/settings.hpp>

#include <nlohmann/json_fwd.hpp>

// A new member of BakeSettings needs one line in each of the first three functions.
namespace gloam::cli {

/// Appends the flags that affect a bake's values.
[[nodiscard]] std::vector<program::Flag> with_settings_flags(std::vector<program::Flag> flags);

[[nodiscard]] BakeSettings bake_settings(const program::Arguments& arguments);

/// Each setting under the name of its flag.
[[nodiscard]] nlohmann::ordered_json settings_json(const BakeSettings& settings);

/// "rays 256, seed 0, exact". Settings that are off or unset are omitted.
[[nodiscard]] std::string settings_text(const BakeSettings& settings);

} // namespace gloam::cli
