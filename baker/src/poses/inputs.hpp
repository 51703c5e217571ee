#pragma once

#include "poses/expressions.hpp"
#include "scene/world.hpp"

#include <baker/training_poses.hpp>

namespace gloam {

/// The weights that are not 0.
[[nodiscard]] PoseInputs inputs_of(const Expression& expression);

/// The input features of a fit: the weight of each of Character::targets, and then the entries of
/// each joint's local transform, as JointInput defines them. Each target and each joint is one
/// source of inputs, and has one column in a table of influences.
class InputList {
public:
  explicit InputList(const Character& character);

  /// Adds joints, and sets their ranges to those that `count` poses reach.
  void add_joints(const World& world, std::vector<JointInput> joints, std::size_t count,
                  const std::function<Pose(std::size_t)>& pose_at);

  [[nodiscard]] std::size_t size() const { return targets_ + scales_.size(); }
  [[nodiscard]] std::size_t targets() const { return targets_; }
  /// Whether a source is a target that hides a part.
  [[nodiscard]] bool is_part(std::size_t source) const {
    return source >= first_part_ && source < targets_;
  }
  [[nodiscard]] const std::vector<JointInput>& joints() const { return joints_; }
  [[nodiscard]] std::size_t source_of(std::size_t input) const;

  /// Whether an input adds enough to the others of its joint, whose influence has `strength` from 0
  /// to 1.
  [[nodiscard]] bool is_telling(std::size_t input, float strength) const;

  /// The inputs of a pose that has `expression`, each scaled to about the size of a weight.
  [[nodiscard]] PoseInputs of(const Expression& expression, const Pose& pose) const;

  /// The value that a network gets.
  [[nodiscard]] float clamped(const PoseInput& input) const;

  /// Whether an input keeps its value in the pose in which a correction is 0.
  [[nodiscard]] bool stays_in_reference(std::size_t input) const {
    return !joints_.empty() && input < targets_;
  }

  /// Lists an input in a network, in ascending order. Returns the factor by which of() scaled it.
  float add_to(CorrectionNetwork& network, std::size_t input) const;

private:
  std::size_t targets_;
  std::size_t first_part_;
  std::vector<JointInput> joints_;
  std::vector<float> scales_; ///< Of each joint input. 0 for one that does not vary.
  std::vector<float> novelties_;
};

} // namespace gloam
