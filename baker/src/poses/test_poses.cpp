#include <baker/test_poses.hpp>

#include "poses/expressions.hpp"
#include "scene/selection.hpp"

#include <algorithm>

namespace gloam {

std::vector<Pose> baked_poses(const Character& character, const BakeSettings& settings) {
  std::vector<Pose> poses{pose_of(character, base_pose(character, settings), {})};
  for (const std::size_t target : chosen_targets(character, settings)) {
    poses.push_back(poses.front());
    set_weight(character, target, 1.0F, poses.back());
  }
  return poses;
}

std::vector<Pose> plausible_mixes(const Character& character, const Occlusion& occlusion,
                                  const MixRequest& request) {
  if (request.least_targets < 1 || request.least_targets > request.most_targets)
    throw Error(ErrorKind::argument, "a mix needs 1 <= least_targets <= most_targets");
  const BakeSettings settings = occlusion.settings.value_or(BakeSettings());
  const std::vector<std::size_t> targets = chosen_targets(character, settings);
  if (targets.empty())
    return {};
  std::vector<float> probabilities(character.targets.size());
  for (const std::size_t target : targets)
    probabilities[target] = 1.0F;
  const TargetRelations relations = relate_targets(character, occlusion);
  const Pose base = base_pose(character, settings);
  Random random(request.seed, UINT64_MAX); // A bake's streams count up from 0.
  std::vector<Pose> poses;
  for (std::size_t index = 0; index < request.count; ++index) {
    const std::size_t count =
        request.least_targets + index % (request.most_targets - request.least_targets + 1);
    Expression expression(probabilities.size());
    for (const std::size_t target : draw_targets(relations, probabilities, count, 0.5F, random))
      expression[target] = random.between(0.1F, 1.0F);
    poses.push_back(pose_of(character, base, expression));
  }
  return poses;
}

} // namespace gloam
