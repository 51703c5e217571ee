#pragma once

#include "poses/random.hpp"

#include <gloam/occlusion.hpp>

#include <vector>

namespace gloam {

/// A weight for each of Character::targets.
using Expression = std::vector<float>;

/// What a bake tells of its targets. Each array has an entry for each of Character::targets.
struct TargetRelations {
  /// The root of the sum of squared occlusion deltas. 0 for a target that was not baked.
  std::vector<float> strengths{};
  /// From 0 to 1, how far two targets change the same vertices. Only such targets can interact.
  std::vector<std::vector<float>> overlaps{};
};

[[nodiscard]] TargetRelations relate_targets(const Character& character,
                                             const Occlusion& occlusion);

/// `count` different targets, or all that have odds. The first is drawn by `probabilities`; the
/// others are too, but with the chance `together` among those that overlap the first.
[[nodiscard]] std::vector<std::size_t> draw_targets(const TargetRelations& relations,
                                                    std::vector<float> probabilities,
                                                    std::size_t count, float together,
                                                    Random& random);

/// Frames of the file's clips in which two or more of `targets` are active.
[[nodiscard]] std::vector<Expression> clip_expressions(const Character& character,
                                                       const std::vector<std::size_t>& targets,
                                                       Random& random);

/// The base pose of a bake, with the weights of `expression` that are not 0.
[[nodiscard]] Pose pose_of(const Character& character, Pose base, const Expression& expression);

} // namespace gloam
