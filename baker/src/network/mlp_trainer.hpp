#pragma once

#include "random.hpp"

#include <baker/mlp.hpp>

namespace gloam {

/// All that one patch's network learns from.
struct MlpProblem {
  std::size_t inputs = 0;
  std::size_t epochs = 0;
  std::vector<MlpExample> examples{};
  /// For each vertex, the weight of one sample near it. The penalties are in these units.
  std::vector<float> vertex_weights{};
  std::vector<glm::u16vec2> edges{};
  float noise = 0.0F;    ///< The variance of one sample's value.
  float variance = 0.0F; ///< Of one sample about the best fit.
};

/// Minimises the examples' squared error, plus penalties on the weights' size and on the output's
/// differences along the edges, by Adam (Kingma and Ba, 2015). It runs on one thread.
[[nodiscard]] MlpWeights train_mlp(const MlpProblem& problem, Random& random);

} // namespace gloam
