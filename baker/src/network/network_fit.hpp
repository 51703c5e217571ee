#pragma once

#include "poses/inputs.hpp"
#include "samples/sample_set.hpp"

#include <gloam/corrections.hpp>

namespace gloam {

/// Networks that correct the samples' drawn values, each for a patch of the surface.
/// `influence` has a column for each source of `inputs`. With joints, the networks are 0 while the
/// joints rest. Without, they are 0 when the weights are, and if the samples are those of a plain
/// bake's own fit, also at each single target.
[[nodiscard]] std::vector<CorrectionNetwork>
fit_networks(const SurfaceMesh& mesh, const SampleSet& samples, const VertexTable& influence,
             const InputList& inputs, const BakeSettings& settings, const Progress& progress);

} // namespace gloam
