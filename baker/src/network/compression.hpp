#pragma once

#include "network/mlp_trainer.hpp"

namespace gloam {

/// How an input of a trained MLP relates to the one that the runtime gives it.
struct InputScale {
  float factor = 1.0F; ///< The trained input is this times the runtime's.
  float unit = 1.0F;   ///< The runtime's input is about 1 / this at its largest.
};

/// The matrices of a CorrectionNetwork.
struct CompressedMlp {
  std::vector<std::vector<float>> layers{};
  std::vector<float> output{}; ///< Units x vertices. A vertex that needs none has only zeros.
};

/// Keeps the principal components of an MLP's output, and rounds all weights to steps that add
/// little to the error that it leaves. `shares` scale each vertex's output, and `compression` the
/// steps.
[[nodiscard]] CompressedMlp compress_mlp(const MlpProblem& problem, MlpWeights weights,
                                         std::span<const InputScale> scales,
                                         std::span<const float> shares, float compression);

} // namespace gloam
