// Evaluates mixes and clips, as docs/format.md specifies.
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

void add_mixes(const Occlusion& occlusion, std::vector<float> weights, std::span<float> values) {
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

void add_clip(const ClipCorrection& clip, double time, std::span<float> values) {
  const std::vector<float>& times = clip.times;
  const float now = std::clamp(static_cast<float>(time), times.front(), times.back());
  const std::size_t next =
      std::upper_bound(times.begin() + 1, times.end() - 1, now) - times.begin();
  for (std::size_t entry = 0; entry < clip.vertices.size(); ++entry) {
    const auto after = std::ranges::lower_bound(clip.keys[entry], next, {}, &ClipKey::time);
    const auto before = after - 1;
    const float fraction = (now - times[before->time]) / (times[after->time] - times[before->time]);
    values[clip.vertices[entry]] += before->value + fraction * (after->value - before->value);
  }
}

bool all_below(const auto& indices, std::size_t end) {
  return std::ranges::all_of(indices, [&](std::size_t index) { return index < end; });
}

bool is_matrix(const std::vector<float>& numbers, std::size_t rows, std::size_t columns) {
  return rows > 0 && columns > 0 && numbers.size() == rows * columns &&
         std::ranges::all_of(numbers, [](float number) { return std::isfinite(number); });
}

bool mix_fits(const MixPatch& patch, std::size_t targets, std::size_t vertices) {
  const std::size_t units = patch.hidden.size() / (patch.targets.size() + 1);
  return all_below(patch.vertices, vertices) && all_below(patch.targets, targets) &&
         is_matrix(patch.onsets, patch.targets.size(), 1) &&
         std::ranges::min(patch.onsets) >= 0.0F && std::isfinite(patch.floor) &&
         std::isfinite(patch.noise) && is_matrix(patch.hidden, patch.targets.size() + 1, units) &&
         is_matrix(patch.levels, units + 1, patch.vertices.size()) &&
         is_matrix(patch.gates, units + 1, patch.vertices.size());
}

bool clip_fits(const ClipCorrection& clip, std::size_t clips, std::size_t vertices) {
  const std::size_t count = clip.times.size();
  const auto spans_clip = [&](const std::vector<ClipKey>& keys) {
    return !keys.empty() && keys.front().time == 0 && keys.back().time == count - 1 &&
           std::ranges::adjacent_find(keys, std::greater_equal(), &ClipKey::time) == keys.end() &&
           std::ranges::all_of(keys, [](const ClipKey& key) { return std::isfinite(key.value); });
  };
  return clip.clip < clips && count >= 2 && is_matrix(clip.times, count, 1) &&
         std::ranges::adjacent_find(clip.times, std::greater_equal()) == clip.times.end() &&
         all_below(clip.vertices, vertices) && clip.keys.size() == clip.vertices.size() &&
         std::ranges::all_of(clip.keys, spans_clip);
}

} // namespace

void add_corrections(const Occlusion& occlusion, const Pose& pose, CorrectionChoice choice,
                     std::span<float> values) {
  if (choice.mixes && !occlusion.corrections.mixes.empty())
    add_mixes(occlusion, pose.weights, values);
  for (const ClipCorrection& clip : occlusion.corrections.clips)
    if (choice.clips && clip.clip == pose.clip)
      add_clip(clip, pose.time, values);
}

bool corrections_fit(const Character& character, const Occlusion& occlusion) {
  const std::size_t vertices = count_vertices(occlusion);
  const auto mix = [&](const MixPatch& patch) {
    return mix_fits(patch, character.targets.size(), vertices);
  };
  const auto clip = [&](const ClipCorrection& correction) {
    return clip_fits(correction, character.clips.size(), vertices);
  };
  return std::ranges::all_of(occlusion.corrections.mixes, mix) &&
         std::ranges::all_of(occlusion.corrections.clips, clip);
}

} // namespace gloam
