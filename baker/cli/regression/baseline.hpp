#pragma once

#include "regression/snapshot.hpp"

#include <filesystem>

// A baseline is a snapshot as gzipped JSON, small enough to commit.
namespace gloam::cli {

/// Whether the name ends in .baseline.
[[nodiscard]] bool is_baseline(const std::filesystem::path& path);

[[nodiscard]] Snapshot read_baseline(const std::filesystem::path& path);
void write_baseline(const Snapshot& snapshot, const std::filesystem::path& path);

/// Rounds as writing does, so that a bake equals its own baseline exactly.
void round_as_baseline(Snapshot& snapshot);

} // namespace gloam::cli
