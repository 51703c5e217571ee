#pragma once

#include <program/arguments.hpp>
#include <program/run.hpp>

#include <filesystem>
#include <functional>

namespace gloam::cli {

/// Tells a child process that it bakes one model of a batch, and where to.
inline constexpr const char* child_flag = "batch-output";

/// `flags` followed by --out-dir and those that go with it.
[[nodiscard]] std::vector<program::Flag> with_batch_flags(std::vector<program::Flag> flags);

/// Whether the arguments ask for a batch. Throws if batch flags are given inconsistently.
[[nodiscard]] bool is_batch(const program::Arguments& arguments);

/// Returns false if the output was up to date.
using BakeOne =
    std::function<bool(const std::filesystem::path& input, const std::filesystem::path& output)>;

/// Bakes each input in a child process, continues after failures, and prints a summary.
[[nodiscard]] program::Status run_batch(const program::Arguments& arguments,
                                        const BakeOne& bake_one);

} // namespace gloam::cli
