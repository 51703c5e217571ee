#pragma once

#include <program/arguments.hpp>

#include <gloam/pose.hpp>

#include <vector>

namespace gloam::program {

[[nodiscard]] Flag joint_flag();

/// `flags` followed by --weights, --clip, --time, --fade and --joint.
[[nodiscard]] std::vector<Flag> with_pose_flags(std::vector<Flag> flags);

[[nodiscard]] PoseRequest pose_request(const Arguments& arguments);

} // namespace gloam::program
