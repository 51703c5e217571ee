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

/// The vertices that share one hidden layer. Larger patches amortise its cost at run time, but
/// their vertices have less in common.
constexpr std::size_t mix_patch_size = 64;
/// A vertex with less RMS error, two steps of an 8-bit value, keeps the linear blend.
constexpr float min_mix_error = 0.008F;
/// A target whose weights in the hidden layer are below this fraction of the strongest target's is
/// dropped from the patch, which saves storage and evaluation time.
constexpr float min_input_effect = 0.01F;

/// The size of each ensemble member, and its training steps per four samples.
struct MlpBudget {
  Eigen::Index units = 0;
  std::size_t steps_per_four_samples = 0;
};
/// A patch with more RMS error usually has contacts, as at lips and eyelids, and gets the larger
/// budget. The smaller one keeps the other patches cheap to train, store and evaluate.
constexpr float hard_mix_error = 0.04F;
constexpr MlpBudget easy_patch_budget{12, 1};
constexpr MlpBudget hard_patch_budget{32, 5};
/// A smaller training set gets the steps of one this large: Adam needs them to converge.
constexpr std::size_t min_budgeted_samples = 2000;
/// The baked poses are noise-free and most expressions lie near them, so an epoch repeats them.
constexpr std::size_t exact_pose_repeats = 2;
/// The base pose is the most common of all: it is added once more for every this many samples.
constexpr std::size_t samples_per_base_repeat = 50;

/// The MLP fully replaces the linear blend once the weight of a patch's strongest target is 1 /
/// this from a baked pose. The fade keeps baked poses exact without a visible jump.
constexpr float steepest_onset = 16.0F;
/// MixPatch::noise: a correction this small is mostly the MLP's own error, and is attenuated.
constexpr float network_noise = 0.025F;

/// The sample indices of one epoch, with repeats.
std::vector<std::size_t> epoch_of(const MixSamples& samples) {
  std::vector<std::size_t> order(samples.values.size());
  std::iota(order.begin(), order.end(), 0);
  for (std::size_t exact = 0; exact < exact_pose_repeats * samples.exact_count; ++exact)
    order.push_back(exact / exact_pose_repeats);
  order.resize(order.size() + order.size() / samples_per_base_repeat, 0);
  return order;
}

TrainingSet make_training_set(const MixSamples& samples, const Patch& patch) {
  float squares = 0.0F;
  for (const std::uint32_t vertex : patch.representatives)
    squares += samples.errors[vertex] * samples.errors[vertex];
  const bool hard = squares > hard_mix_error * hard_mix_error * patch.representatives.size();
  const MlpBudget budget = hard ? hard_patch_budget : easy_patch_budget;
  return {.expressions = samples.expressions,
          .values = signals_of(samples.values, patch.representatives),
          .order = epoch_of(samples),
          .units = budget.units,
          .steps = std::max(samples.values.size(), min_budgeted_samples) *
                   budget.steps_per_four_samples / 4};
}

/// Copies the hidden layer into `mix`, without the targets that have almost no effect.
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
    if (const float effect = effects[target] / strongest; effect > min_input_effect) {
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
  constexpr double tracing_share = 0.7; // Of the progress; training takes the rest.
  const BakeSettings& settings = *occlusion.settings;
  const std::vector<std::size_t> targets = chosen_targets(character, settings);
  if (targets.empty())
    return {};
  const MixSamples samples =
      sample_mixes(character, occlusion, reuse, context, part_of(progress, 0.0, tracing_share));
  std::vector<bool> wanted;
  wanted.reserve(samples.errors.size());
  for (const float error : samples.errors)
    wanted.push_back(error > min_mix_error);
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
