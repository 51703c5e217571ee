#include "poses/expressions.hpp"

#include <algorithm>
#include <cmath>

namespace gloam {
namespace {

/// Adds to products[a][b] the sum over a surface of |delta of a| x |delta of b|.
void add_products(const SurfaceOcclusion& surface, std::vector<std::vector<float>>& products) {
  std::vector<float> sizes;
  for (const OcclusionDeltas& first : surface.targets) {
    sizes.assign(surface.rest.size(), 0.0F);
    for (std::size_t entry = 0; entry < first.vertices.size(); ++entry)
      sizes[first.vertices[entry]] = std::abs(first.deltas[entry].w);
    for (const OcclusionDeltas& second : surface.targets) {
      float sum = 0.0F;
      for (std::size_t entry = 0; entry < second.vertices.size(); ++entry)
        sum += sizes[second.vertices[entry]] * std::abs(second.deltas[entry].w);
      products[first.target][second.target] += sum;
    }
  }
}

constexpr int samples_per_clip = 256;
constexpr int samples_per_expression = 16;

/// A named expression at a random strength, and half of the time a second one with it: a viseme
/// over a smile.
PoseRequest draw_named(const Character& character, const FacialExpression& first, Random& random) {
  const auto strength = [&] { return std::min(random.between(0.0F, 1.5F), 1.0F); };
  PoseRequest request{.weights = {{first.name, strength()}}};
  if (random.below(2) == 0)
    request.weights.push_back(
        {character.expressions[random.below(character.expressions.size())].name, strength()});
  return request;
}

Expression weights_in(const Character& character, const std::vector<std::size_t>& targets,
                      const PoseRequest& request) {
  const Pose pose = make_pose(character, request);
  Expression expression(character.targets.size());
  for (const std::size_t target : targets)
    expression[target] = pose.weights[target];
  return expression;
}

std::vector<Expression> clip_frames_of(const Character& character,
                                       const std::vector<std::size_t>& targets, Random& random) {
  std::vector<Expression> frames;
  for (const Clip& clip : character.clips)
    if (std::ranges::count(clip.channels, Property::weights, &Channel::property) > 0)
      for (int frame = 0; frame < samples_per_clip; ++frame)
        frames.push_back(
            weights_in(character, targets,
                       {.clip = clip.name,
                        .time = random.between(0.0F, static_cast<float>(duration_of(clip)))}));
  return frames;
}

} // namespace

TargetRelations relate_targets(const Character& character, const Occlusion& occlusion) {
  const std::size_t count = character.targets.size();
  TargetRelations relations{.overlaps = {count, std::vector<float>(count)}};
  for (const SurfaceOcclusion& surface : occlusion.surfaces)
    add_products(surface, relations.overlaps);
  for (std::size_t target = 0; target < count; ++target)
    relations.strengths.push_back(std::sqrt(relations.overlaps[target][target]));
  for (std::size_t first = 0; first < count; ++first)
    for (std::size_t second = 0; second < count; ++second)
      if (float& overlap = relations.overlaps[first][second]; overlap > 0.0F)
        overlap /= relations.strengths[first] * relations.strengths[second];
  return relations;
}

std::vector<std::size_t> draw_targets(const TargetRelations& relations,
                                      std::vector<float> probabilities, std::size_t count,
                                      float together, Random& random) {
  std::vector<std::size_t> drawn;
  std::vector<float> nearby(probabilities.size());
  while (drawn.size() < count) {
    std::size_t target =
        random.between(0.0F, 1.0F) < together ? random.pick(nearby) : probabilities.size();
    if (target == probabilities.size())
      target = random.pick(probabilities);
    if (target == probabilities.size())
      break;
    if (drawn.empty())
      for (std::size_t other = 0; other < probabilities.size(); ++other)
        nearby[other] = probabilities[other] * std::sqrt(relations.overlaps[target][other]);
    probabilities[target] = nearby[target] = 0.0F;
    drawn.push_back(target);
  }
  return drawn;
}

Expression default_expression(const Character& character, const std::vector<std::size_t>& targets) {
  return weights_in(character, targets, {});
}

std::vector<Expression> authored_expressions(const Character& character,
                                             const std::vector<std::size_t>& targets,
                                             Random& random) {
  std::vector<Expression> all = clip_frames_of(character, targets, random);
  for (const FacialExpression& named : character.expressions)
    for (int sample = 0; sample < samples_per_expression; ++sample)
      all.push_back(weights_in(character, targets, draw_named(character, named, random)));
  std::erase_if(all, [](const Expression& one) {
    return std::ssize(one) - std::ranges::count(one, 0.0F) < 2;
  });
  return all;
}

Pose pose_of(const Character& character, Pose base, const Expression& expression) {
  for (std::size_t target = 0; target < expression.size(); ++target)
    if (expression[target] != 0.0F)
      set_weight(character, target, expression[target], base);
  base.fade_clip.reset();
  base.clip.reset(); // A base pose from a clip is already in the rest values.
  return base;
}

} // namespace gloam
