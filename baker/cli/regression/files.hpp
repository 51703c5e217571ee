#pragma once

#include "regression/comparison.hpp"

#include <program/arguments.hpp>

#include <filesystem>

namespace gloam::cli {

/// Of a baseline, or of a baked model.
[[nodiscard]] Snapshot open_snapshot(const std::filesystem::path& path,
                                     const program::Arguments& arguments);

/// Each is a baseline or a baked model. Writes the model of --output too.
[[nodiscard]] Comparison compare_files(const std::filesystem::path& before,
                                       const std::filesystem::path& after,
                                       const program::Arguments& arguments);

} // namespace gloam::cli
