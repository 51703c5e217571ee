#pragma once

#include "visible/sample_set.hpp"

#include <gloam/corrections.hpp>

namespace gloam {

/// Networks that correct the samples' drawn values, each for a patch of the surface.
/// `influence` has a column for each of `target_count` targets, and then one for each joint. With
/// joints, the networks are 0 while the joints rest. Without, they are 0 when the weights are.
[[nodiscard]] std::vector<CorrectionNetwork>
fit_networks(const SurfaceMesh& mesh, const SampleSet& samples, const VertexTable& influence,
             std::size_t target_count, std::uint64_t seed, const Progress& progress);

} // namespace gloam
