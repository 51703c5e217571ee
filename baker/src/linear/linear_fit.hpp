#pragma once

#include "linear/linear_tables.hpp"
#include "samples/sample_set.hpp"

namespace gloam {

/// The rest values and deltas that best reproduce `samples`, whose drawn values are the plain
/// bake's. The fit leaves `plain` only as far as the samples show it to be wrong, and only in the
/// entries where a target has an `influence`.
[[nodiscard]] LinearTables fit_linear(const SurfaceMesh& mesh, const SampleSet& samples,
                                      const VertexTable& influence, const LinearTables& plain,
                                      const BakeSettings& settings, const Progress& progress);

} // namespace gloam
