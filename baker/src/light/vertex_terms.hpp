#pragma once

#include "light/light_samples.hpp"

namespace gloam {

struct VertexTerms {
  std::vector<LightTerms> terms; ///< For each welded vertex.
  std::vector<float> tolerances; ///< As in FittedVertex.
};

/// The terms whose interpolation best reproduces the samples, by least squares.
[[nodiscard]] VertexTerms fit_vertex_terms(const SurfaceMesh& mesh,
                                           std::span<const LightPose> poses);

} // namespace gloam
