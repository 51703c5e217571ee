#pragma once

#include <program/arguments.hpp>

#include <gloam/bake.hpp>

#include <nlohmann/json_fwd.hpp>

#include <filesystem>

// The settings that say what is traced, and what is made of it.
namespace gloam::cli {

[[nodiscard]] std::vector<program::Flag> with_scene_flags(std::vector<program::Flag> flags);

/// Occluders are named as on the command line, and not yet loaded.
void read_scene_settings(const program::Arguments& arguments, BakeSettings& settings);

[[nodiscard]] nlohmann::ordered_json scene_settings_json(const BakeSettings& settings);

/// Loads the occluders, whose names lead to them from the folder of `model`.
void load_occluders(BakeSettings& settings, const std::filesystem::path& model,
                    const program::Arguments& arguments);

/// Names the occluders from the folder of `output`, so that the two can be moved together.
void name_occluders_from(const std::filesystem::path& output, BakeSettings& settings);

/// A line for the summary, if --best would do visibly better than the bake did.
[[nodiscard]] std::optional<std::string> advice_on_bake(const Character& character,
                                                        const BakeSettings& settings,
                                                        const BakeStatistics& statistics);

} // namespace gloam::cli
