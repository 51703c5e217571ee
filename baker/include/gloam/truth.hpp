#pragma once

#include <gloam/bake.hpp>

#include <span>

// For measuring a bake: the traced values to hold it against.
namespace gloam {

/// Takes the index of a pose, and its occlusion as one array for each of surfaces_of(character).
using TruthCallback = std::function<void(std::size_t, const std::vector<std::vector<float>>&)>;

/// Traces each pose in the scene that `settings` describe, and reports them in order.
/// Fit::visible has no values for one pose alone, so it is traced as Fit::area.
void trace_poses(const Character& character, std::span<const Pose> poses,
                 const BakeSettings& settings, const TruthCallback& on_traced,
                 const BakeContext& context = {});

} // namespace gloam
