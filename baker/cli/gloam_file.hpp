#pragma once

#include <gloam/document.hpp>

#include <filesystem>
#include <optional>
#include <string>

// The engines that Layout::index is for read the values from a .gloam file beside the model. The
// two files are written as a pair, and checked as one.
namespace gloam::cli {

[[nodiscard]] std::filesystem::path gloam_file_of(std::filesystem::path model);

/// Saves the model and, for Layout::index, its .gloam file: both, or after an error neither. For
/// another layout, it removes the .gloam file of the model that it replaces. Hold a FolderLock.
void save_bake(const Document& baked, const std::filesystem::path& path);

/// What is wrong with the .gloam file of a model with Layout::index, if it has one beside it.
[[nodiscard]] std::optional<std::string> gloam_file_fault(const Document& baked,
                                                          const std::filesystem::path& path);

} // namespace gloam::cli
