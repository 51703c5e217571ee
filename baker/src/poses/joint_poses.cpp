#include "poses/joint_poses.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>

namespace gloam {
namespace {

// Half the poses, or half the rays in each, raise a network's error by about a tenth.
constexpr std::size_t poses_per_joint = 200;
constexpr std::size_t min_joint_poses = 600;
constexpr std::size_t max_joint_poses = 6000;

constexpr float varied_share = 0.12F; ///< Of the poses after the first round.

} // namespace

JointPoses::JointPoses(const World& world, const SkeletonSampler& skeleton,
                       const ExpressionSampler& expressions, std::uint64_t seed)
    : character_(*world.character), skeleton_(skeleton), expressions_(expressions), seed_(seed),
      count_(
          std::clamp(poses_per_joint * skeleton.joints().size(), min_joint_poses, max_joint_poses)),
      inputs_(character_) {
  std::vector<JointInput> joints;
  for (const std::size_t node : skeleton.joints())
    joints.push_back(skeleton.joint_input(node));
  inputs_.add_joints(world, std::move(joints), count_,
                     [&](std::size_t index) { return pose_at(index, std::nullopt); });
}

Expression JointPoses::expression_at(std::size_t index) const {
  Random random(seed_ + 1, index);
  return index % 2 == 0 ? expressions_.draw(random)
                        : expressions_.with_hidden_parts(expressions_.defaults(), random);
}

Pose JointPoses::pose_at(std::size_t index, std::optional<std::size_t> varied) const {
  Random random(seed_ + 2, varied.value_or(index));
  LocalPose pose = skeleton_.draw(random);
  if (Random own(seed_ + 2, index); varied)
    pose = skeleton_.variation_of(std::move(pose), own);
  return pose_of(character_, skeleton_.compose(std::move(pose)), expression_at(index));
}

std::vector<TrainingPose> JointPoses::training_poses(std::size_t begin, std::size_t end,
                                                     std::span<const PoseError> earlier) const {
  const auto is_variation = [&](std::size_t index) {
    return Random(seed_ + 3, index).between(0.0F, 1.0F) < varied_share;
  };
  // Squared once more, as the errors of these poses differ less than those of expressions.
  std::vector<float> odds(earlier.size());
  for (std::size_t index = 0; index < odds.size(); ++index)
    if (!is_variation(index))
      odds[index] = earlier[index].squared_error * earlier[index].squared_error;
  std::vector<TrainingPose> poses(end - begin);
  tbb::parallel_for(begin, end, [&](std::size_t index) {
    const std::size_t hard =
        is_variation(index) ? Random(seed_ + 4, index).pick(odds) : odds.size();
    const auto make = std::bind_front(&JointPoses::pose_at, this, index,
                                      hard < odds.size() ? std::optional(hard) : std::nullopt);
    poses[index - begin] = {.inputs = inputs_.of(expression_at(index), make()), .make = make};
  });
  return poses;
}

} // namespace gloam
