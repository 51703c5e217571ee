#pragma once

#include <program/arguments.hpp>

#include <gloam/import.hpp>

#include <filesystem>

namespace gloam::cli {

/// Appends the flags that control how a model is read.
[[nodiscard]] std::vector<program::Flag> with_input_flags(std::vector<program::Flag> flags);

/// Like with_input_flags(), plus --target, --alias and --crease-angle.
[[nodiscard]] std::vector<program::Flag> with_import_flags(std::vector<program::Flag> flags);

[[nodiscard]] ImportOptions import_options(const program::Arguments& arguments);

[[nodiscard]] std::vector<TargetAlias> target_aliases(const program::Arguments& arguments);

[[nodiscard]] Document open_model(const std::filesystem::path& path,
                                  const program::Arguments& arguments);

/// Like open_model(), but throws unless the model holds a bake.
[[nodiscard]] Document open_baked_model(const std::filesystem::path& path,
                                        const program::Arguments& arguments);

/// The value of --tolerance, which is never negative.
[[nodiscard]] std::optional<double> read_tolerance(const program::Arguments& arguments);

} // namespace gloam::cli
