#pragma once

#include "poses/expression_sampler.hpp"
#include "samples/sample_set.hpp"

namespace gloam {

/// Networks see weights clamped to [0, 1], so beyond that range the delta alone sets the occlusion.
/// Where the file takes a target there and its delta then errs, this refits the delta to that
/// stretch. The networks, which are fitted next, make up for it inside the range.
/// Returns the work done.
BakeStatistics fit_outer_weights(const Character& character, TracedScene& scene,
                                 const SurfaceMesh& mesh, const ExpressionSampler& expressions,
                                 const VertexTable& influence, const Progress& progress,
                                 Occlusion& occlusion);

} // namespace gloam
