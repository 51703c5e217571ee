#include "poses/corrections.hpp"
#include "poses/gated_mlp.hpp"
#include "poses/local_motion.hpp"
#include "poses/mix_samples.hpp"
#include "poses/patches.hpp"
#include "scene/selection.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <atomic>

namespace gloam {
namespace {

constexpr std::size_t mix_patch_size = 64;
constexpr float least_mix_error = 0.008F; ///< A vertex with less RMS error keeps the linear blend.
constexpr float hard_mix_error = 0.04F;   ///< A patch with more gets more units and steps.
/// The network has taken over once a patch's strongest target is 1 / this from an exact pose.
constexpr float steepest_onset = 16.0F;
constexpr float network_noise = 0.025F;

/// The bake's own poses have no noise, and most expressions lie near them, so they count more.
std::vector<std::size_t> epoch_of(const MixSamples& samples) {
  std::vector<std::size_t> order(samples.values.size());
  std::iota(order.begin(), order.end(), 0);
  for (std::size_t exact = 0; exact < 2 * samples.exact_count; ++exact)
    order.push_back(exact / 2);
  order.resize(order.size() + order.size() / 50, 0);
  return order;
}

TrainingSet make_training_set(const MixSamples& samples, const Patch& patch) {
  float squares = 0.0F;
  for (const std::uint32_t vertex : patch.representatives)
    squares += samples.errors[vertex] * samples.errors[vertex];
  const bool hard = squares > hard_mix_error * hard_mix_error * patch.representatives.size();
  return {.expressions = samples.expressions,
          .values = signals_of(samples.values, patch.representatives),
          .order = epoch_of(samples),
          .units = hard ? 32 : 12,
          .steps = std::max<std::size_t>(samples.values.size(), 2000) * (hard ? 5 : 1) / 4};
}

/// Leaves out the targets that the network all but ignores.
void keep_inputs(const Eigen::MatrixXf& hidden, const std::vector<std::size_t>& targets,
                 MixPatch& mix) {
  const Eigen::VectorXf effects = hidden.colwise().norm();
  float strongest = 1e-9F;
  for (const std::size_t target : targets)
    strongest = std::max(strongest, effects[target]);
  const auto keep = [&](Eigen::Index column) {
    mix.hidden.insert(mix.hidden.end(), hidden.col(column).begin(), hidden.col(column).end());
  };
  for (const std::size_t target : targets) {
    if (const float effect = effects[target] / strongest; effect > 0.01F) {
      mix.targets.push_back(target);
      mix.onsets.push_back(steepest_onset * effect);
      keep(target);
    }
  }
  keep(hidden.cols() - 1);
}

MixPatch fit_mix_patch(const MixSamples& samples, const Patch& patch, const LocalMotion& motion,
                       const std::vector<std::size_t>& targets, Random random) {
  TrainingSet training_set = make_training_set(samples, patch);
  training_set.motion = motion.near(patch.representatives, random);
  MixPatch mix{
      .vertices = patch.vertices, .floor = training_set.values.minCoeff(), .noise = network_noise};
  training_set.values.array() -= mix.floor;
  const GatedMlp network = train_gated_mlp(training_set, random);
  keep_inputs(network.hidden, targets, mix);
  mix.levels = for_all_vertices(patch, network.levels);
  mix.gates = for_all_vertices(patch, network.gates);
  return mix;
}

} // namespace

std::vector<MixPatch> bake_mixes(const Character& character, const Occlusion& occlusion,
                                 Reuse reuse, const BakeContext& context,
                                 const Progress& progress) {
  constexpr double tracing_share = 0.7;
  const BakeSettings& settings = *occlusion.settings;
  const std::vector<std::size_t> targets = chosen_targets(character, settings);
  if (targets.empty())
    return {};
  const MixSamples samples =
      sample_mixes(character, occlusion, reuse, context, part_of(progress, 0.0, tracing_share));
  std::vector<bool> wanted;
  wanted.reserve(samples.errors.size());
  for (const float error : samples.errors)
    wanted.push_back(error > least_mix_error);
  const std::vector<Patch> patches = find_patches(samples.values, wanted, mix_patch_size);
  const LocalMotion motion(character, base_pose(character, settings), wanted);

  std::vector<MixPatch> mixes(patches.size());
  std::atomic<std::size_t> done = 0;
  tbb::parallel_for(std::size_t{0}, patches.size(), [&](std::size_t index) {
    mixes[index] =
        fit_mix_patch(samples, patches[index], motion, targets, {settings.seed, index + 1});
    progress(std::lerp(tracing_share, 1.0, static_cast<double>(++done) / patches.size()));
  });
  std::erase_if(mixes, [](const MixPatch& mix) { return mix.targets.empty(); });
  return mixes;
}

} // namespace gloam
