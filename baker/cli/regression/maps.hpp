#pragma once

#include "regression/comparison.hpp"

namespace gloam::cli {

[[nodiscard]] std::vector<MapRecord> record_maps(const Character& character,
                                                 const Occlusion& occlusion);

/// Adds a cause for each map that was added or removed, or in which a cell moved by over
/// `tolerance`.
void compare_maps(const Snapshot& before, const Snapshot& after, double tolerance,
                  Comparison& comparison);

} // namespace gloam::cli
