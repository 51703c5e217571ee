#pragma once

#include <gloam/pose.hpp>

#include <functional>

namespace gloam {

/// One number that describes a pose. InputList says what each index means.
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

/// How wrong a bake is in a pose that has been traced.
struct PoseError {
  PoseInputs inputs{};
  float squared_error = 0.0F;
};

} // namespace gloam
