#pragma once

#include <gloam/occlusion.hpp>

// Poses in which to measure a bake's error.
namespace gloam {

/// The poses that a bake traces: its base pose, and then each of its targets at weight 1.
[[nodiscard]] std::vector<Pose> baked_poses(const Character& character,
                                            const BakeSettings& settings);

struct MixRequest {
  std::size_t count = 20;
  std::size_t least_targets = 1; ///< The number of active targets cycles through this range.
  std::size_t most_targets = 5;
  std::uint64_t seed = 0;
};

/// Random expressions with weights from 0.1 to 1, from a random stream that no bake uses. As on a
/// face, about half of the targets in each overlap its first. Empty if no target was baked.
[[nodiscard]] std::vector<Pose> plausible_mixes(const Character& character,
                                                const Occlusion& occlusion,
                                                const MixRequest& request = {});

/// Whether any joint can be turned at random.
[[nodiscard]] bool has_free_joints(const Character& character, const BakeSettings& settings);

/// Random everyday poses of the skeleton, from a sampler that no bake uses. Throws if no joint
/// can be turned.
[[nodiscard]] std::vector<Pose> plausible_skeleton_poses(const Character& character,
                                                         const BakeSettings& settings,
                                                         std::size_t count, std::uint64_t seed);

} // namespace gloam
