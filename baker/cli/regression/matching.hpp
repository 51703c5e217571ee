#pragma once

#include "regression/comparison.hpp"

// What changed in the model between two snapshots.
namespace gloam::cli {

/// Pairs the surfaces that have the same topology, whatever their names and order. Sets the
/// comparison's `surfaces`, and adds a cause for each surface that is left over.
void match_surfaces(const Snapshot& before, const Snapshot& after, Comparison& comparison);

/// Adds a cause for each target, baked clip or kind of correction that only one snapshot has.
void match_layers(const Snapshot& before, const Snapshot& after, Comparison& comparison);

} // namespace gloam::cli
