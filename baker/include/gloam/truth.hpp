#pragma once

#include <gloam/bake.hpp>

#include <span>

// For measuring a bake.
namespace gloam {

/// The visible error of a bake in each pose, as `gloam verify --visible` gives it: the RMS
/// difference between the drawn and the traced occlusion, over the pixels of views from all sides.
/// It is measured at random points, and is good to a few percent. The scene is that of the bake's
/// settings, whose occluders must have their characters.
[[nodiscard]] std::vector<double> visible_error(const Character& character,
                                                const Occlusion& occlusion,
                                                std::span<const Pose> poses,
                                                const BakeContext& context = {});

/// Takes the index of a pose, and its occlusion as one array for each of surfaces_of(character).
using TruthCallback = std::function<void(std::size_t, const std::vector<std::vector<float>>&)>;

/// Traces each pose in the scene that `settings` describe, and reports them in order.
/// Fit::visible has no values for one pose alone, so it is traced as Fit::area.
void trace_poses(const Character& character, std::span<const Pose> poses,
                 const BakeSettings& settings, const TruthCallback& on_traced,
                 const BakeContext& context = {});

} // namespace gloam
