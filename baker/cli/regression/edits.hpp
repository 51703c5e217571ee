#pragma once

#include "regression/comparison.hpp"

// Reads what was edited in a model from the fingerprints of its surfaces.
namespace gloam::cli {

/// Whether two surfaces have the same place and shape, but for rounding.
[[nodiscard]] bool same_geometry(const SurfaceRecord& a, const SurfaceRecord& b);

/// Adds a cause for each edit to the comparison's `surfaces`, or to their targets.
void find_edits(const Snapshot& before, const Snapshot& after, Comparison& comparison);

} // namespace gloam::cli
