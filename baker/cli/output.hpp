#pragma once

#include <filesystem>
#include <span>
#include <string>

namespace gloam::cli {

/// Throws if `path` is a folder, lies in no folder, or is one of the files in `keep`.
/// Called before the work, so that a slip of the hand costs neither time nor a file.
void check_output(const std::filesystem::path& path, std::span<const std::string> keep);

/// The same, for a file that will hold glTF and must be named so.
void check_model_output(const std::filesystem::path& path, std::span<const std::string> keep);

} // namespace gloam::cli
