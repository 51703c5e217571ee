#pragma once

#include <program/arguments.hpp>

#include <filesystem>

namespace gloam::cli {

[[nodiscard]] program::Flag settings_file_flag();

/// `arguments`, with each flag that they lack taken from the first of these files that gives it:
/// MODEL.gloam.json beside the model, the file of --settings, and gloam.json beside the model.
/// A file is a JSON object from the long names of `flags` to their values.
[[nodiscard]] program::Arguments with_settings_files(program::Arguments arguments,
                                                     const std::filesystem::path& model,
                                                     const std::vector<program::Flag>& flags);

} // namespace gloam::cli
