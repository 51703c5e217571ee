#pragma once

#include <gloam/bake.hpp>

#include <span>

// For measuring a bake: poses to try it in, and the traced values to hold it against.
namespace gloam {

/// Takes the index of a pose, and its occlusion as one array for each of surfaces_of(character).
using TruthCallback = std::function<void(std::size_t, const std::vector<std::vector<float>>&)>;

/// Traces each pose in the scene that `settings` describe, and reports them in order.
void trace_poses(const Character& character, std::span<const Pose> poses,
                 const BakeSettings& settings, const TruthCallback& on_traced,
                 const BakeContext& context = {});

/// The poses that a bake traces: its base pose, and then each of its targets at weight 1.
[[nodiscard]] std::vector<Pose> baked_poses(const Character& character,
                                            const BakeSettings& settings);

struct MixRequest {
  std::size_t count = 20;
  std::size_t least_targets = 1; ///< The number of active targets cycles through this range.
  std::size_t most_targets = 5;
  std::uint64_t seed = 0;
};

/// Random expressions, with weights from 0.1 to 1, that no bake samples. As on a face, about half
/// of the targets in each act on the same part as its first. None, if no target was baked.
[[nodiscard]] std::vector<Pose> plausible_mixes(const Character& character,
                                                const Occlusion& occlusion,
                                                const MixRequest& request = {});

} // namespace gloam
