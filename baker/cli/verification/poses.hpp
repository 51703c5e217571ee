#pragma once

#include <program/arguments.hpp>

#include <gloam/occlusion.hpp>

namespace gloam::cli {

/// Appends the flags that choose the poses to verify.
[[nodiscard]] std::vector<program::Flag> with_test_pose_flags(std::vector<program::Flag> flags);

/// The poses that the flags select; never empty. `motion_clips` are those of --motion.
[[nodiscard]] std::vector<Pose> test_poses(const Character& character, const Occlusion& occlusion,
                                           const std::vector<std::string>& motion_clips,
                                           const program::Arguments& arguments);

/// "jawOpen=0.6,mouthClose=0.6", "clip crouch at 0.125 s", or both, or "rest".
[[nodiscard]] std::string pose_text(const Character& character, const Pose& pose);

} // namespace gloam::cli
