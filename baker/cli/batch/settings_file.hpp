#pragma once

#include <program/arguments.hpp>

#include <filesystem>
#include <functional>

namespace gloam::cli {

[[nodiscard]] program::Flag settings_file_flag();

/// Calls `use` with `arguments`, and each flag that they lack taken from the first of these files
/// that gives it: MODEL.gloam.json beside the model, the file of --settings, and gloam.json beside
/// the model. A file is a JSON object from the long names of `flags` to their values. If `use`
/// throws an error about a flag from a file, it gains that file's name and the line.
void with_settings_files(program::Arguments arguments, const std::filesystem::path& model,
                         const std::vector<program::Flag>& flags,
                         const std::function<void(const program::Arguments&)>& use);

} // namespace gloam::cli
