#pragma once

#include <gloam/pose.hpp>

#include <functional>

namespace gloam {

inline constexpr std::size_t inputs_per_joint = 12;

/// One number that describes a pose. The targets' weights come first, by their index, and then the
/// twelve inputs of each joint.
struct PoseInput {
  std::uint32_t index = 0;
  float value = 0.0F;
};

/// The inputs that are not 0, by ascending index.
using PoseInputs = std::vector<PoseInput>;

struct TrainingPose {
  PoseInputs inputs{};
  float importance = 1.0F; ///< It gets this many times the samples of an ordinary pose.
  bool is_single = false;  ///< It is the base pose, or one target at 1.
  std::function<Pose()> make{};
};

} // namespace gloam
