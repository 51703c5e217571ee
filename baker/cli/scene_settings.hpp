#pragma once

#include <program/arguments.hpp>

#include <gloam/bake.hpp>

#include <nlohmann/json_fwd.hpp>

#include <filesystem>

// The settings that define the traced scene and the fit.
namespace gloam::cli {

[[nodiscard]] std::vector<program::Flag> with_scene_flags(std::vector<program::Flag> flags);

/// Occluders are named as on the command line, and not yet loaded.
void read_scene_settings(const program::Arguments& arguments, BakeSettings& settings);

[[nodiscard]] nlohmann::ordered_json scene_settings_json(const BakeSettings& settings);

/// Loads the occluders, whose paths are relative to the folder of `model`.
void load_occluders(BakeSettings& settings, const std::filesystem::path& model,
                    const program::Arguments& arguments);

/// Makes the occluders' paths relative to the folder of `output`, so that both can be moved
/// together.
void name_occluders_from(const std::filesystem::path& output, BakeSettings& settings);

/// A line for the summary, if --best would do visibly better than the bake did.
[[nodiscard]] std::optional<std::string> advice_on_bake(const Character& character,
                                                        const BakeSettings& settings,
                                                        const BakeStatistics& statistics);

} // namespace gloam::cli
