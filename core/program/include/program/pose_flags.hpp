#pragma once

#include <program/arguments.hpp>

#include <gloam/occlusion.hpp>

#include <vector>

namespace gloam::program {

[[nodiscard]] Flag joint_flag();
[[nodiscard]] Flag hide_flag();

/// `flags` followed by --weights, --clip, --time, --fade, --joint and --hide.
[[nodiscard]] std::vector<Flag> with_pose_flags(std::vector<Flag> flags);

[[nodiscard]] PoseRequest pose_request(const Arguments& arguments);

/// Warns if --hide takes away a surface whose shadow stays.
void warn_of_fixed_shadows(const Character& character, const Occlusion& occlusion,
                           const Arguments& arguments);

} // namespace gloam::program
