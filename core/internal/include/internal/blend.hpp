#pragma once

#include <gloam/occlusion.hpp>

#include <span>

// The terms of blend_occlusion, each as one array of all the surfaces' vertices.
namespace gloam {

[[nodiscard]] std::size_t count_vertices(const Occlusion& occlusion);

/// rest + sum(weight x delta), not clamped. There is a weight for each of Character::targets.
[[nodiscard]] std::vector<float> linear_occlusion(const Occlusion& occlusion,
                                                  std::span<const float> weights);

[[nodiscard]] std::vector<std::vector<float>> split_by_surface(const Occlusion& occlusion,
                                                               std::span<const float> values);

inline constexpr CorrectionChoice linear_only{false, false, false};

/// blend_occlusion before its clamp. `shadows` is empty, or as gloam_add_contacts takes it.
[[nodiscard]] std::vector<float> unclamped_occlusion(const Character& character,
                                                     const Occlusion& occlusion, const Pose& pose,
                                                     CorrectionChoice choice,
                                                     std::span<float> shadows = {});

/// Adds the chosen corrections to `values`, which hold the linear blend.
void add_corrections(const Occlusion& occlusion, const Pose& pose, CorrectionChoice choice,
                     std::span<float> values, std::span<float> shadows);

[[nodiscard]] inline bool has_corrections(const Occlusion& occlusion) {
  const Corrections& corrections = occlusion.corrections;
  return !corrections.mixes.empty() || !corrections.clips.empty() ||
         !corrections.networks.empty() || !corrections.parts.empty() ||
         !corrections.contacts.empty();
}

/// A node's transform relative to its parent, from the pose's world transforms.
[[nodiscard]] glm::dmat4 local_transform(const Pose& pose, std::size_t node,
                                         std::optional<std::size_t> parent);

/// Twelve for each joint, as JointInput defines them.
[[nodiscard]] std::vector<float> joint_inputs(std::span<const JointInput> joints, const Pose& pose);

/// Throws unless the bake's arrays, its corrections' too, fit the character.
void check_bake(const Character& character, const Occlusion& occlusion);

/// Whether every length and index of the corrections is right, and every number finite.
[[nodiscard]] bool corrections_fit(const Character& character, const Occlusion& occlusion);

} // namespace gloam
