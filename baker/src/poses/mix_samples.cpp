#include "poses/mix_samples.hpp"

#include "scene/selection.hpp"

#include <internal/blend.hpp>

#include <algorithm>
#include <cmath>

namespace gloam {
namespace {

/// The default budget. Only overlapping targets interact, so it is linear in the targets. At a
/// sixteenth of the rays, it casts 4.5 times the rays of the plain bake's passes.
constexpr std::size_t poses_per_target = 72;
/// A model with few targets still needs enough samples to constrain an MLP.
constexpr std::size_t min_mix_poses = 400;
constexpr std::size_t max_mix_values = 1U << 30U; ///< 2 GiB of samples.
/// Each round traces the base pose again with new rays. This many poses amortise that cost.
constexpr std::size_t poses_per_round = 128;

/// Single targets at partial weights get at most 1 / this of the budget; mixes need the rest.
constexpr std::size_t in_between_divisor = 6;
/// A target's weight range is divided no further than this, so that one target with a step in its
/// occlusion cannot take the whole budget.
constexpr std::size_t max_weight_intervals = 16;

/// Of every this many mixes, one is crowded and one is a frame of the file's clips, if it has any.
constexpr std::size_t mix_cycle = 8;
/// Most mixes have a few targets, which isolates their interactions.
constexpr std::size_t min_mix_targets = 2;
constexpr std::size_t max_mix_targets = 5;
/// Crowded mixes keep the MLP from extrapolating when many targets are active, as in face capture.
constexpr std::size_t min_crowded_targets = 7;
constexpr std::size_t max_crowded_targets = 14;
/// The probability of drawing a target among those that overlap the first, and so interact with it.
constexpr float overlap_probability = 0.5F;
/// Weights are drawn up to this and clamped, so 13% are exactly 1, where rigs often hold them.
constexpr float max_drawn_weight = 1.15F;

/// The progress after the half weights and after the in-betweens: roughly their share of the poses.
constexpr double halves_progress = 0.02;
constexpr double in_betweens_progress = 0.1;

std::size_t mix_budget(const Occlusion& occlusion, std::size_t target_count) {
  const std::size_t affordable = max_mix_values / (count_vertices(occlusion) + 1);
  const std::size_t usual =
      std::max(min_mix_poses, std::min(poses_per_target * target_count, affordable));
  const std::size_t asked = occlusion.settings->mix_poses;
  return std::max(asked > 0 ? asked : usual, target_count);
}

/// Control variate: subtracts the error that the same rays make in the base pose, scaled down as
/// the vertex darkens so that full occlusion stays 0.
float with_control_variate(float value, float noisy_rest, float true_rest) {
  return value + (true_rest - noisy_rest) * (value < noisy_rest ? value / noisy_rest : 1.0F);
}

class MixSampler {
public:
  MixSampler(const Character& character, const Occlusion& occlusion, Reuse reuse,
             const BakeContext& context)
      : character_(character), occlusion_(occlusion), reuse_(reuse), context_(context),
        rest_(linear_occlusion(occlusion, Expression(character.targets.size()))) {
    samples_.errors.resize(rest_.size());
  }

  /// Adds an expression at which the linear blend is exact, without tracing.
  void add_exact(const Expression& expression) {
    samples_.expressions.push_back(expression);
    samples_.values.emplace_back(linear_occlusion(occlusion_, expression));
    ++samples_.exact_count;
  }

  /// Traces the expressions, and returns the L2 norm of the linear blend's error in each.
  std::vector<float> trace(std::span<const Expression> expressions, const Progress& progress) {
    std::vector<float> errors;
    const auto count = static_cast<double>(expressions.size());
    for (std::size_t begin = 0; begin < expressions.size(); begin += poses_per_round) {
      const std::size_t end = std::min(expressions.size(), begin + poses_per_round);
      trace_round(expressions.subspan(begin, end - begin),
                  part_of(progress, begin / count, end / count), errors);
    }
    return errors;
  }

  MixSamples finish() && {
    const std::size_t traced = samples_.values.size() - samples_.exact_count;
    for (float& error : samples_.errors)
      error = std::sqrt(error / std::max<std::size_t>(traced, 1));
    return std::move(samples_);
  }

private:
  /// For training, many low-sample poses are better than a few accurate ones. Each round uses a
  /// different seed, so that the fit averages out the noise.
  void trace_round(std::span<const Expression> expressions, const Progress& progress,
                   std::vector<float>& errors) {
    PoseTracer tracer(character_, low_sample_settings(*occlusion_.settings, samples_.values.size()),
                      {.threads = context_.threads}, part_of(progress, 0.0, 0.0), reuse_);
    const std::vector<float> noisy_rest = changed_values(tracer, PoseChange(tracer.base().size()));
    const auto pose_at = [&](std::size_t index) {
      return pose_of(character_, tracer.base_pose(), expressions[index]);
    };
    trace_each(tracer, expressions.size(), pose_at, progress,
               [&](std::size_t index, std::vector<float> values) {
                 for (std::size_t vertex = 0; vertex < values.size(); ++vertex)
                   values[vertex] =
                       with_control_variate(values[vertex], noisy_rest[vertex], rest_[vertex]);
                 errors.push_back(add_traced(expressions[index], values));
               });
    add_work(tracer.statistics(), context_);
  }

  float add_traced(const Expression& expression, const std::vector<float>& values) {
    const std::vector<float> linear = linear_occlusion(occlusion_, expression);
    float sum = 0.0F;
    for (std::size_t vertex = 0; vertex < values.size(); ++vertex) {
      const float error = values[vertex] - std::clamp(linear[vertex], 0.0F, 1.0F);
      samples_.errors[vertex] += error * error;
      sum += error * error;
    }
    samples_.expressions.push_back(expression);
    samples_.values.emplace_back(values);
    return std::sqrt(sum);
  }

  const Character& character_;
  const Occlusion& occlusion_;
  Reuse reuse_;
  const BakeContext& context_;
  std::vector<float> rest_;
  MixSamples samples_;
};

Expression single(const Character& character, std::size_t target, float weight) {
  Expression expression(character.targets.size());
  expression[target] = weight;
  return expression;
}

/// Plans partial weights of single targets, by repeatedly bisecting the intervals of the target
/// with the largest error. Doubling a target's samples is assumed to halve its error.
std::vector<Expression> plan_in_betweens(const Character& character, std::vector<float> errors,
                                         std::size_t budget) {
  std::vector<Expression> plan;
  std::vector<std::size_t> parts(errors.size(), 2);
  while (true) {
    const std::size_t worst = std::ranges::max_element(errors) - errors.begin();
    if (errors[worst] == 0.0F || plan.size() + parts[worst] > budget)
      return plan;
    for (std::size_t part = 0; part < parts[worst]; ++part)
      plan.push_back(single(character, worst, (part + 0.5F) / parts[worst]));
    parts[worst] *= 2;
    errors[worst] *= parts[worst] < max_weight_intervals ? 0.5F : 0.0F;
  }
}

/// An equal mixture of three distributions: uniform, by a target's strength, and by its error at
/// weight 0.5.
std::vector<float> target_probabilities(const std::vector<std::size_t>& targets,
                                        const std::vector<float>& strengths,
                                        const std::vector<float>& errors) {
  const float all_strengths = std::accumulate(strengths.begin(), strengths.end(), 1e-9F);
  const float all_errors = std::accumulate(errors.begin(), errors.end(), 1e-9F);
  std::vector<float> probabilities(strengths.size());
  for (const std::size_t target : targets)
    probabilities[target] =
        1.0F / targets.size() + strengths[target] / all_strengths + errors[target] / all_errors;
  return probabilities;
}

std::vector<Expression> plan_mixes(const TargetRelations& relations,
                                   const std::vector<float>& probabilities,
                                   const std::vector<Expression>& frames, std::size_t budget,
                                   Random& random) {
  const auto draw_count = [&](std::size_t low, std::size_t high) {
    return low + random.below(high - low + 1);
  };
  std::vector<Expression> plan;
  for (std::size_t index = 0; index < budget; ++index) {
    if (index % mix_cycle == 1 && !frames.empty()) {
      plan.push_back(frames[random.below(frames.size())]);
      continue;
    }
    const bool crowded = index % mix_cycle == 0;
    const std::size_t count = crowded ? draw_count(min_crowded_targets, max_crowded_targets)
                                      : draw_count(min_mix_targets, max_mix_targets);
    Expression& expression = plan.emplace_back(probabilities.size());
    for (const std::size_t target : draw_targets(relations, probabilities, count,
                                                 crowded ? 0.0F : overlap_probability, random))
      expression[target] = std::min(random.between(0.0F, max_drawn_weight), 1.0F);
  }
  return plan;
}

} // namespace

MixSamples sample_mixes(const Character& character, const Occlusion& occlusion, Reuse reuse,
                        const BakeContext& context, const Progress& progress) {
  const BakeSettings& settings = *occlusion.settings;
  const std::vector<std::size_t> targets = chosen_targets(character, settings);
  const std::size_t budget = mix_budget(occlusion, targets.size());
  MixSampler sampler(character, occlusion, reuse, context);
  sampler.add_exact(Expression(character.targets.size()));
  std::vector<Expression> halves;
  for (const std::size_t target : targets) {
    sampler.add_exact(single(character, target, 1.0F));
    halves.push_back(single(character, target, 0.5F));
  }
  const std::vector<float> half_errors =
      sampler.trace(halves, part_of(progress, 0.0, halves_progress));
  std::vector<float> errors(character.targets.size());
  for (std::size_t index = 0; index < targets.size(); ++index)
    errors[targets[index]] = half_errors[index];

  const std::size_t left = budget - halves.size();
  const std::vector<Expression> in_betweens =
      plan_in_betweens(character, errors, left / in_between_divisor);
  sampler.trace(in_betweens, part_of(progress, halves_progress, in_betweens_progress));

  Random random(settings.seed, 0);
  const TargetRelations relations = relate_targets(character, occlusion);
  const std::vector<Expression> frames = clip_expressions(character, targets, random);
  sampler.trace(plan_mixes(relations, target_probabilities(targets, relations.strengths, errors),
                           frames, left - in_betweens.size(), random),
                part_of(progress, in_betweens_progress, 1.0));
  return std::move(sampler).finish();
}

} // namespace gloam
