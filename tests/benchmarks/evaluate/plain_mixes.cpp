#include "plain_mixes.hpp"

#include <internal/blend.hpp>

#include <algorithm>
#include <cmath>

namespace gloam {
namespace {

/// sum(factor x row) over the rows of a matrix.
void combine_rows(std::span<const float> factors, std::span<const float> matrix,
                  std::vector<float>& sum) {
  const std::size_t width = matrix.size() / factors.size();
  sum.assign(width, 0.0F);
  for (std::size_t row = 0; row < factors.size(); ++row)
    if (const float factor = factors[row]; factor != 0.0F)
      for (std::size_t column = 0; column < width; ++column)
        sum[column] += factor * matrix[row * width + column];
}

/// The network's share: the distance, up to 1, to the nearest pose at which the linear blend is
/// exact. Those are the rest pose and each target alone at 1.
float network_share(std::span<const float> onsets, std::span<const float> weights) {
  float best_gain = 0.0F;
  std::size_t nearest = onsets.size();
  for (std::size_t input = 0; input < onsets.size(); ++input) {
    if (const float gain = onsets[input] * (2.0F * weights[input] - 1.0F); gain > best_gain) {
      best_gain = gain;
      nearest = input;
    }
  }
  float share = 0.0F;
  for (std::size_t input = 0; input < onsets.size(); ++input)
    share += onsets[input] * (input == nearest ? 1.0F - weights[input] : weights[input]);
  return std::min(share, 1.0F);
}

/// From 0 to 1, as in a Wiener filter. Where the linear blend is all but right, the network would
/// only mottle it.
float trust(float value, float linear, float noise) {
  const float seen = std::clamp(value, 0.0F, 1.0F) - std::clamp(linear, 0.0F, 1.0F);
  const float power = seen * seen;
  return power > 0.0F ? power / (power + noise * noise) : 0.0F;
}

} // namespace

void add_mixes_plainly(const Occlusion& occlusion, std::vector<float> weights,
                       std::span<float> values) {
  for (float& weight : weights)
    weight = std::clamp(weight, 0.0F, 1.0F);
  const std::vector<float> linear = linear_occlusion(occlusion, weights);
  std::vector<float> inputs, units, levels, gates;
  for (const MixPatch& patch : occlusion.corrections.mixes) {
    inputs.clear();
    for (const std::size_t target : patch.targets)
      inputs.push_back(weights[target]);
    const float share = network_share(patch.onsets, inputs);
    if (share == 0.0F)
      continue;
    inputs.push_back(1.0F);
    combine_rows(inputs, patch.hidden, units);
    for (float& unit : units)
      unit = std::max(unit, 0.0F);
    units.push_back(1.0F);
    combine_rows(units, patch.levels, levels);
    combine_rows(units, patch.gates, gates);
    for (std::size_t entry = 0; entry < patch.vertices.size(); ++entry) {
      const float open = 0.5F + 0.5F * gates[entry] / std::sqrt(1.0F + gates[entry] * gates[entry]);
      const std::uint32_t vertex = patch.vertices[entry];
      const float value = patch.floor + open * levels[entry];
      values[vertex] +=
          share * trust(value, linear[vertex], patch.noise) * (value - linear[vertex]);
    }
  }
}

} // namespace gloam
