#pragma once

#include "random.hpp"

#include <gloam/occlusion.hpp>

#include <vector>

namespace gloam {

/// A weight for each of Character::targets.
using Expression = std::vector<float>;

/// Statistics of the baked deltas. Each array has an entry for each of Character::targets.
struct TargetRelations {
  /// The L2 norm of the occlusion deltas. 0 for a target that was not baked.
  std::vector<float> strengths{};
  /// The cosine similarity of two targets' absolute deltas. Only overlapping targets can interact.
  std::vector<std::vector<float>> overlaps{};
};

[[nodiscard]] TargetRelations relate_targets(const Character& character,
                                             const Occlusion& occlusion);

/// Draws `count` distinct targets by `probabilities`, or all with a nonzero one if those are fewer.
/// With probability `together`, a draw is weighted by overlap with the first target.
[[nodiscard]] std::vector<std::size_t> draw_targets(const TargetRelations& relations,
                                                    std::vector<float> probabilities,
                                                    std::size_t count, float together,
                                                    Random& random);

/// The file's default weights of `targets`, and 0 for the others.
[[nodiscard]] Expression default_expression(const Character& character,
                                            const std::vector<std::size_t>& targets);

/// Frames of the file's clips, and mixes of its named expressions, in which two or more of
/// `targets` are active.
[[nodiscard]] std::vector<Expression> authored_expressions(const Character& character,
                                                           const std::vector<std::size_t>& targets,
                                                           Random& random);

/// The base pose of a bake, with the weights of `expression` that are not 0.
[[nodiscard]] Pose pose_of(const Character& character, Pose base, const Expression& expression);

} // namespace gloam
