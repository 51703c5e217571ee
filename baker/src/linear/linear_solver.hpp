// Fits rest values and deltas x to samples by regularised least squares. They minimise the sum of
// - for each sample, weight (the interpolated blend of x - the traced value)^2;
// - for each entry, precision (x - plain)^2, and the same for its difference along each edge;
// - for each entry, a robust penalty on the Laplacian of x, which removes noise but keeps creases;
// - a penalty on blends that leave [0, 1] in the sampled poses.
// The last two are made quadratic anew in each round (iteratively reweighted least squares), and
// each round runs conjugate gradients with a Jacobi preconditioner. The matrix is never formed.
#pragma once

#include "linear/linear_model.hpp"

namespace gloam {

/// The samples on one vertex's triangles, in whose units the penalties are given.
struct VertexPrior {
  float sample_weight = 0.0F;
  float sample_variance = 0.0F;
  float sample_count = 0.0F;
  float smoothing =
      0.0F; ///< A penalty on the Laplacian that keeps no crease, against 1 for the samples.
};

/// How far the fit may go from the plain bake.
struct LinearPrior {
  /// For each entry, the weight of its change: one sample's, times the variance of that sample over
  /// that of the change. 0 marks an entry that keeps its plain value.
  VertexTable precisions{};
  std::vector<VertexPrior> vertices{};
};

class LinearSolver {
public:
  /// Keeps `mesh` and `model`.
  LinearSolver(const SurfaceMesh& mesh, LinearModel& model, LinearPrior prior);

  /// Fits the occlusion. `values` has a number for each of the model's observations.
  [[nodiscard]] VertexTable solve(const VertexTable& plain, std::span<const float> values,
                                  const Progress& progress);

  /// Fits a directional value, with the weights that solve() ended with and in no range.
  [[nodiscard]] VertexTable solve_alike(const VertexTable& plain, std::span<const float> values);

private:
  /// A pose in which a vertex's blend was found out of range.
  struct Violation {
    std::uint32_t pose = 0;
    float bound = 0.0F;
    float weight = 0.0F;
  };

  void laplacian(const VertexTable& x, std::uint32_t vertex, std::span<float> result) const;
  void add_prior_gradient(const VertexTable& x, const VertexTable* plain, std::uint32_t vertex,
                          std::span<float> row) const;
  /// Half the gradient of the energy at x. Without `plain` and `values` it is the matrix times x.
  void gradient(const VertexTable& x, const VertexTable* plain, std::span<const float> values,
                VertexTable& result);
  [[nodiscard]] VertexTable inverse_diagonal() const;
  void descend(const VertexTable& plain, std::span<const float> values, int iterations,
               VertexTable& x);
  void update_bending_weights(const VertexTable& x);
  void find_violations(const VertexTable& x);

  const SurfaceMesh& mesh_;
  LinearModel& model_;
  LinearPrior prior_;
  VertexTable bending_weights_;
  VertexTable bending_; ///< Scratch: the weighted Laplacian.
  std::vector<std::vector<Violation>> violations_;
};

} // namespace gloam
