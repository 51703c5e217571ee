#include "poses/expression_sampler.hpp"

#include "poses/inputs.hpp"
#include "scene/removable.hpp"
#include "scene/selection.hpp"

#include <internal/split_name.hpp>

#include <algorithm>
#include <cmath>
#include <map>

namespace gloam {
namespace {

/// Against 1 that is spread evenly, the probability that goes by the size of a target's effect.
constexpr float odds_by_effect = 0.5F;

// The shares of the mixes that have one target, five to ten, and both sides alike.
constexpr float in_between_share = 0.15F;
constexpr float crowded_share = 0.06F;
constexpr float symmetric_share = 0.25F;

/// The share that also has the default weights, as an engine leaves them on the other targets.
constexpr float over_defaults_share = 0.6F;

/// Few random mixes are as wrong as jawOpen with mouthClose, so some poses vary the worst so far.
constexpr float variation_share = 0.12F;
constexpr float kept_in_variation = 0.7F;

// The samples of all single targets, and of the base pose, against 1 for all mixes.
constexpr float singles_importance = 0.3F;
constexpr float rest_importance = 0.2F;

/// Targets that overlap less than this are in independent parts of the face.
constexpr float independent_overlap = 0.03F;
constexpr int max_independent_parts = 3;

/// For each target, one whose name differs only in its side.
std::vector<std::size_t> mirror_targets(const Character& character,
                                        std::span<const std::size_t> targets) {
  std::vector<std::size_t> mirrors(character.targets.size());
  std::iota(mirrors.begin(), mirrors.end(), 0);
  std::map<std::vector<std::string>, std::size_t> lefts;
  for (const Side side : {Side::left, Side::right}) {
    for (const std::size_t target : targets) {
      const SplitName name = split_name(character.targets[target]);
      if (name.side == side && side == Side::left)
        lefts.emplace(name.words, target);
      else if (name.side == side && lefts.contains(name.words))
        mirrors[mirrors[target] = lefts[name.words]] = target;
    }
  }
  return mirrors;
}

} // namespace

ExpressionSampler::ExpressionSampler(const Character& character, const Occlusion& occlusion)
    : character_(character), base_(base_pose(character, *occlusion.settings)),
      first_hiding_(first_hiding_target(character)), part_sampler_(character, *occlusion.settings),
      targets_(chosen_targets(character, *occlusion.settings)),
      relations_(relate_targets(character, occlusion)), probabilities_(character.targets.size()),
      mirrors_(mirror_targets(character, targets_)),
      defaults_(default_expression(character, targets_)),
      has_defaults_(!inputs_of(defaults_).empty()) {
  targets_.resize(targets_.size() - parts());
  const auto strengths = std::span(relations_.strengths).first(first_hiding_);
  const float total = std::accumulate(strengths.begin(), strengths.end(), 1e-9F);
  for (const std::size_t target : targets_)
    probabilities_[target] =
        1.0F / targets_.size() + odds_by_effect * relations_.strengths[target] / total;
  Random random(occlusion.settings->seed, 0);
  authored_ = authored_expressions(character, targets_, random);
}

void ExpressionSampler::add_mix(const std::vector<float>& probabilities, Random& random,
                                Expression& expression) const {
  const float kind = random.between(0.0F, 1.0F);
  const std::size_t count = kind < in_between_share    ? 1
                            : kind < 1 - crowded_share ? 2 + random.below(3)
                                                       : 5 + random.below(6);
  const bool symmetric = random.between(0.0F, 1.0F) < symmetric_share;
  for (const std::size_t target : draw_targets(relations_, probabilities, count, 0.9F, random)) {
    expression[target] = std::min(random.between(0.0F, 1.15F), 1.0F); // Rigs often rest at 1.
    if (symmetric)
      expression[mirrors_[target]] = expression[target];
  }
}

Expression ExpressionSampler::draw(Random& random, Hiding hiding) const {
  if (hiding == Hiding::any_parts)
    return with_hidden_parts(draw_weights(random), random);
  const std::size_t pick = parts() > 0 ? random.below(targets_.size() + parts()) : 0;
  if (pick >= parts())
    return draw_weights(random);
  Expression single = defaults_;
  single[first_hiding_ + pick] = 1.0F;
  return single;
}

Expression ExpressionSampler::with_hidden_parts(Expression expression, Random& random) const {
  part_sampler_.draw(random, std::span(expression).subspan(first_hiding_));
  return expression;
}

Expression ExpressionSampler::draw_weights(Random& random) const {
  if (!authored_.empty() && random.below(8) == 0)
    return authored_[random.below(authored_.size())];
  Expression expression(probabilities_.size());
  std::vector<float> probabilities = probabilities_;
  for (int part = 0; part < max_independent_parts; ++part) {
    add_mix(probabilities, random, expression);
    for (const auto& [active, weight] : inputs_of(expression))
      for (const std::size_t other : targets_)
        if (other == active || relations_.overlaps[active][other] >= independent_overlap)
          probabilities[other] = 0.0F;
  }
  if (has_defaults_ && random.between(0.0F, 1.0F) < over_defaults_share)
    for (const auto& [target, weight] : inputs_of(defaults_))
      if (expression[target] == 0.0F)
        expression[target] = weight;
  return expression;
}

TrainingPose ExpressionSampler::training_pose(Expression expression, float importance) const {
  PoseInputs inputs = inputs_of(expression);
  const bool is_single = inputs.empty() || (inputs.size() == 1 && inputs[0].value == 1.0F);
  return {std::move(inputs), importance, is_single,
          [this, weights = std::move(expression)] { return pose_of(character_, base_, weights); }};
}

/// Dropping targets at random lets later rounds find the few that cause the error.
Expression ExpressionSampler::variation_of(const PoseInputs& inputs, Random& random) const {
  Expression expression(probabilities_.size());
  for (const auto& [target, weight] : inputs)
    if (random.between(0.0F, 1.0F) < kept_in_variation)
      expression[target] = target >= first_hiding_
                               ? weight
                               : std::clamp(weight + random.between(-0.35F, 0.25F), 0.0F, 1.0F);
  return expression;
}

std::vector<TrainingPose> ExpressionSampler::training_poses(std::size_t count,
                                                            std::span<const PoseError> earlier,
                                                            Hiding hiding, Random& random) const {
  // For each active target, or the most crowded poses would always win.
  std::vector<float> errors(earlier.size());
  std::ranges::transform(earlier, errors.begin(), [](const PoseError& pose) {
    return pose.squared_error / (pose.inputs.size() + 1.0F);
  });
  std::vector<TrainingPose> poses;
  for (std::size_t index = 0; index < count && targets_.size() + parts() > 0; ++index) {
    Random own(random.bits(), 0); // How one pose is drawn does not shift the next.
    const std::size_t hard =
        own.between(0.0F, 1.0F) < variation_share ? own.pick(errors) : errors.size();
    poses.push_back(training_pose(hard < errors.size() ? variation_of(earlier[hard].inputs, own)
                                                       : draw(own, hiding)));
  }
  const auto mixes = static_cast<float>(count);
  for (const std::size_t target : targets_) {
    Expression single(probabilities_.size());
    single[target] = 1.0F;
    const float share = probabilities_[target] / (1 + odds_by_effect);
    poses.push_back(training_pose(single, singles_importance * mixes * share));
  }
  // In parts, which spread over the threads.
  constexpr int rest_parts = 8;
  for (int part = 0; part < rest_parts && has_defaults_; ++part)
    poses.push_back(training_pose(defaults_, rest_importance * mixes / rest_parts));
  for (int part = 0; part < rest_parts; ++part)
    poses.push_back(
        training_pose(Expression(probabilities_.size()), rest_importance * mixes / rest_parts));
  return poses;
}

} // namespace gloam
