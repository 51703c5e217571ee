#pragma once

#include "poses/expressions.hpp"
#include "poses/samples.hpp"

namespace gloam {

/// The training data of the mixes: expressions and their traced occlusion, the base pose first.
struct MixSamples {
  std::vector<Expression> expressions{};
  std::vector<Sample> values{};
  std::size_t exact_count = 0; ///< The first samples are the bake's own; the rest are noisy.
  /// Per vertex, the linear blend's RMS error over the noisy samples.
  std::vector<float> errors{};
};

/// Traces the settings' budget of poses, favouring those where the linear blend's error is largest.
[[nodiscard]] MixSamples sample_mixes(const Character& character, const Occlusion& occlusion,
                                      Reuse reuse, const BakeContext& context,
                                      const Progress& progress);

} // namespace gloam
