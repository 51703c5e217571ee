#include <baker/outer_weights.hpp>

#include <gloam/pose.hpp>

#include <algorithm>

namespace gloam {
namespace {

/// A curve that overshoots by less is followed well enough by the linear blend.
constexpr float min_overshoot = 0.1F;

} // namespace

std::vector<OuterWeight> outer_weights(const Character& character) {
  std::vector<glm::vec2> ranges(character.targets.size(), {0.0F, 1.0F});
  const auto add = [&](std::size_t target, float weight) {
    ranges[target] = {std::min(ranges[target].x, weight), std::max(ranges[target].y, weight)};
  };
  const std::vector<float> defaults = make_pose(character).weights;
  for (std::size_t target = 0; target < ranges.size(); ++target)
    add(target, defaults[target]);
  for (const FacialExpression& expression : character.expressions)
    for (const ExpressionBind& bind : expression.binds)
      add(bind.target, bind.weight);
  for (const Clip& clip : character.clips) {
    for (const Channel& channel : clip.channels) {
      if (channel.property != Property::weights || channel.values.empty())
        continue;
      const auto& targets = character.meshes[*character.nodes[channel.node].mesh].targets;
      for (std::size_t index = 0; index < channel.values.size(); ++index)
        if (channel.interpolation != Interpolation::cubic || index / targets.size() % 3 == 1)
          add(targets[index % targets.size()], channel.values[index]);
    }
  }
  std::vector<OuterWeight> outer;
  for (std::size_t target = 0; target < ranges.size(); ++target) {
    if (ranges[target].x < -min_overshoot)
      outer.push_back({target, 0.0F, ranges[target].x});
    if (ranges[target].y > 1.0F + min_overshoot)
      outer.push_back({target, 1.0F, ranges[target].y});
  }
  return outer;
}

} // namespace gloam
