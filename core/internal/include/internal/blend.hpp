#pragma once

#include <gloam/occlusion.hpp>

#include <span>

// The terms of blend_occlusion, each as one array of all the surfaces' vertices.
namespace gloam {

[[nodiscard]] std::size_t count_vertices(const Occlusion& occlusion);

/// rest + sum(weight x delta), not clamped. There is a weight for each of Character::targets.
[[nodiscard]] std::vector<float> linear_occlusion(const Occlusion& occlusion,
                                                  std::span<const float> weights);

/// blend_occlusion before its clamp.
[[nodiscard]] std::vector<float> unclamped_occlusion(const Character& character,
                                                     const Occlusion& occlusion, const Pose& pose,
                                                     CorrectionChoice choice);

/// Adds the chosen corrections to `values`.
void add_corrections(const Occlusion& occlusion, const Pose& pose, CorrectionChoice choice,
                     std::span<float> values);

/// Whether every length and index of the corrections is right, and every number finite.
[[nodiscard]] bool corrections_fit(const Character& character, const Occlusion& occlusion);

} // namespace gloam
