#include "poses/mix_samples.hpp"

#include "scene/selection.hpp"

#include <internal/blend.hpp>

#include <algorithm>
#include <cmath>

namespace gloam {
namespace {

constexpr std::size_t poses_per_target = 72;
constexpr std::size_t least_mix_poses = 400;
constexpr std::size_t most_mix_values = 1U << 30U; ///< 2 GiB of samples.
constexpr std::size_t poses_per_round = 128;

std::size_t mix_budget(const Occlusion& occlusion, std::size_t target_count) {
  const std::size_t affordable = most_mix_values / (count_vertices(occlusion) + 1);
  const std::size_t usual =
      std::max(least_mix_poses, std::min(poses_per_target * target_count, affordable));
  const std::size_t asked = occlusion.settings->mix_poses;
  return std::max(asked > 0 ? asked : usual, target_count);
}

/// Takes from a noisy value the error that the same rays make at rest, which fades as it darkens.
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

  /// For an expression at which the linear blend is exact.
  void add_exact(const Expression& expression) {
    samples_.expressions.push_back(expression);
    samples_.values.emplace_back(linear_occlusion(occlusion_, expression));
    ++samples_.exact_count;
  }

  /// Returns the linear blend's error in each: the root of its sum of squares.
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
  /// Many poses with few rays teach more than few with many. Each round has rays of its own, so
  /// that the fit can average their noise away.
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

/// More weights for single targets, each time in the gaps of the one whose error is then largest.
/// Doubling a target's samples is taken to halve its error.
std::vector<Expression> plan_in_betweens(const Character& character, std::vector<float> errors,
                                         std::size_t budget) {
  constexpr std::size_t finest = 16;
  std::vector<Expression> plan;
  std::vector<std::size_t> parts(errors.size(), 2);
  while (true) {
    const std::size_t worst = std::ranges::max_element(errors) - errors.begin();
    if (errors[worst] == 0.0F || plan.size() + parts[worst] > budget)
      return plan;
    for (std::size_t part = 0; part < parts[worst]; ++part)
      plan.push_back(single(character, worst, (part + 0.5F) / parts[worst]));
    parts[worst] *= 2;
    errors[worst] *= parts[worst] < finest ? 0.5F : 0.0F;
  }
}

/// A third of the odds is even, a third goes by a target's effect, a third by its error at 0.5.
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
  std::vector<Expression> plan;
  for (std::size_t index = 0; index < budget; ++index) {
    if (index % 8 == 1 && !frames.empty()) {
      plan.push_back(frames[random.below(frames.size())]);
      continue;
    }
    const bool crowded = index % 8 == 0;
    const std::size_t count = crowded ? 7 + random.below(8) : 2 + random.below(4);
    Expression& expression = plan.emplace_back(probabilities.size());
    for (const std::size_t target :
         draw_targets(relations, probabilities, count, crowded ? 0.0F : 0.5F, random))
      expression[target] = std::min(random.between(0.0F, 1.15F), 1.0F); // Rigs often rest at 1.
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
  const std::vector<float> half_errors = sampler.trace(halves, part_of(progress, 0.0, 0.02));
  std::vector<float> errors(character.targets.size());
  for (std::size_t index = 0; index < targets.size(); ++index)
    errors[targets[index]] = half_errors[index];

  const std::size_t left = budget - halves.size();
  const std::vector<Expression> in_betweens = plan_in_betweens(character, errors, left / 6);
  sampler.trace(in_betweens, part_of(progress, 0.02, 0.1));

  Random random(settings.seed, 0);
  const TargetRelations relations = relate_targets(character, occlusion);
  const std::vector<Expression> frames = clip_expressions(character, targets, random);
  sampler.trace(plan_mixes(relations, target_probabilities(targets, relations.strengths, errors),
                           frames, left - in_betweens.size(), random),
                part_of(progress, 0.1, 1.0));
  return std::move(sampler).finish();
}

} // namespace gloam
