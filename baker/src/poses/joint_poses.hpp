#pragma once

#include "poses/expression_sampler.hpp"
#include "poses/inputs.hpp"
#include "poses/skeleton_sampler.hpp"

namespace gloam {

/// The poses that the joints' networks learn from. Every second one has an expression too, and the
/// others the default weights.
class JointPoses {
public:
  /// Keeps its arguments.
  JointPoses(const World& world, const SkeletonSampler& skeleton,
             const ExpressionSampler& expressions, std::uint64_t seed);

  [[nodiscard]] std::size_t size() const { return count_; }
  [[nodiscard]] const InputList& inputs() const { return inputs_; }

  /// Those from `begin` up to `end`. Some are variations of the `earlier` ones, from the first on,
  /// in which the bake was most wrong. The poses refer to this object.
  [[nodiscard]] std::vector<TrainingPose> training_poses(std::size_t begin, std::size_t end,
                                                         std::span<const PoseError> earlier) const;

private:
  [[nodiscard]] Expression expression_at(std::size_t index) const;
  [[nodiscard]] Pose pose_at(std::size_t index, std::optional<std::size_t> varied) const;

  const Character& character_;
  const SkeletonSampler& skeleton_;
  const ExpressionSampler& expressions_;
  std::uint64_t seed_;
  std::size_t count_;
  InputList inputs_;
};

} // namespace gloam
