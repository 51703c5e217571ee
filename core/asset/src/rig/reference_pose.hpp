#pragma once

#include "rig/motion_map.hpp"

namespace gloam {

/// Gives the motion a rest pose that corresponds to the model's, where the file's own does not.
/// `namesakes` has the motion's node for each of the model's. Returns false if the motion is a
/// humanoid that is left with an arbitrary pose.
[[nodiscard]] bool choose_reference_pose(const RestSkeleton& model, const Parents& namesakes,
                                         RestSkeleton& motion);

/// Sets the map's axes, length ratio and floor shift. Its links are made.
void relate_spaces(const RestSkeleton& model, const RestSkeleton& motion, MotionMap& map);

} // namespace gloam
