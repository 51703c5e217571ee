#pragma once

#include "poses/expressions.hpp"
#include "poses/samples.hpp"

namespace gloam {

/// Expressions and their true occlusion. The first is the base pose.
struct MixSamples {
  std::vector<Expression> expressions{};
  std::vector<Sample> values{};
  std::size_t exact_count = 0; ///< So many at the start come from the bake; the rest are noisy.
  /// For each vertex, the linear blend's RMS error over the noisy ones.
  std::vector<float> errors{};
};

/// Spends the settings' budget of poses where the linear blend of `occlusion` is most wrong.
[[nodiscard]] MixSamples sample_mixes(const Character& character, const Occlusion& occlusion,
                                      Reuse reuse, const BakeContext& context,
                                      const Progress& progress);

} // namespace gloam
