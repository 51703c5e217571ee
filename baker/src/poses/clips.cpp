// A clip is stored as clustered principal components (Sloan, Hall, Hart and Snyder, 2003): within a
// patch, a few shapes and their curves stand for every vertex at every key.
#include "poses/clip_keys.hpp"
#include "poses/corrections.hpp"
#include "poses/patches.hpp"

#include <algorithm>
#include <cmath>

namespace gloam {
namespace {

constexpr std::size_t clip_patch_size = 96;
constexpr float least_clip_change = 0.006F; ///< A vertex that never lacks more is left out.
constexpr float truncation_error = 0.004F;  ///< RMS over the scene and the keys.

struct Component {
  float energy = 0.0F;  ///< The sum of squares that it explains.
  std::size_t size = 0; ///< Its bytes in the file.
  std::size_t patch = 0;
};

std::vector<bool> changing_vertices(const ClipKeys& keys) {
  std::vector<bool> changing(keys.values[0].size());
  for (const Sample& sample : keys.values)
    for (std::size_t vertex = 0; vertex < sample.size(); ++vertex)
      if (std::abs(sample[vertex]) > least_clip_change)
        changing[vertex] = true;
  return changing;
}

/// Drops the components that explain least for their bytes, until the error allowed is used up.
std::vector<Eigen::Index> choose_ranks(const ClipKeys& keys, const std::vector<Patch>& patches,
                                       const std::vector<PrincipalAxes>& bases) {
  std::vector<Component> components;
  for (std::size_t index = 0; index < patches.size(); ++index) {
    const std::size_t vertices = patches[index].vertices.size();
    const float twins = static_cast<float>(vertices) / patches[index].leaders.size();
    for (const float length : bases[index].lengths)
      components.push_back({twins * length * length, vertices + 2 * keys.times.size(), index});
  }
  std::ranges::stable_sort(components, {},
                           [](const Component& part) { return part.energy / part.size; });
  double allowed = truncation_error * truncation_error * keys.values.size() * keys.values[0].size();
  std::vector<Eigen::Index> ranks(patches.size());
  for (const Component& component : components) {
    allowed -= component.energy;
    ranks[component.patch] += allowed < 0.0 ? 1 : 0;
  }
  return ranks;
}

ClipPatch project(const ClipKeys& keys, const Patch& patch, const Eigen::MatrixXf& axes) {
  // Each shape reaches 1, to make the most of the byte that a file gives its entries.
  const Eigen::VectorXf peaks = axes.cwiseAbs().colwise().maxCoeff();
  const Eigen::MatrixXf curves =
      peaks.asDiagonal() * (axes.transpose() * signals_of(keys.values, patch.leaders)).eval();
  return {patch.vertices,
          for_all_vertices(patch, axes * peaks.cwiseInverse().asDiagonal()),
          {curves.data(), curves.data() + curves.size()}};
}

} // namespace

ClipCorrection bake_clip(const Character& character, const Occlusion& occlusion, std::size_t clip,
                         PoseTracer& tracer, const Progress& progress) {
  const ClipKeys keys =
      trace_clip_keys(character, occlusion, character.clips[clip], tracer, progress);
  const std::vector<Patch> patches =
      find_patches(keys.values, changing_vertices(keys), clip_patch_size);
  std::vector<PrincipalAxes> bases;
  bases.reserve(patches.size());
  for (const Patch& patch : patches)
    bases.push_back(principal_axes(signals_of(keys.values, patch.leaders)));
  const std::vector<Eigen::Index> ranks = choose_ranks(keys, patches, bases);

  ClipCorrection correction{clip, keys.times};
  for (std::size_t index = 0; index < patches.size(); ++index)
    if (ranks[index] > 0)
      correction.patches.push_back(
          project(keys, patches[index], bases[index].axes.leftCols(ranks[index])));
  return correction;
}

} // namespace gloam
