#pragma once

#include "poses/expressions.hpp"
#include "poses/part_sampler.hpp"

#include <baker/training_poses.hpp>

namespace gloam {

/// Shadows that overlap do not add up, so a linear fit sees a part hidden only by itself.
enum class Hiding : std::uint8_t { one_part, any_parts };

/// Draws expressions that faces make: in-betweens, a few targets that act on one part, left and
/// right together, crowded mixes as from face tracking, and frames of the file's clips.
class ExpressionSampler {
public:
  /// `occlusion` is a plain bake, which tells which targets act on the same vertices.
  /// Keeps `character`.
  ExpressionSampler(const Character& character, const Occlusion& occlusion);

  /// The targets that are baked, but for those that hide parts.
  [[nodiscard]] std::span<const std::size_t> targets() const { return targets_; }

  /// How many parts are removable.
  [[nodiscard]] std::size_t parts() const { return defaults_.size() - first_hiding_; }

  /// The weights that the file opens with.
  [[nodiscard]] const Expression& defaults() const { return defaults_; }

  /// Several independent parts of the face move in it, so that one pose serves them all.
  [[nodiscard]] Expression draw(Random& random, Hiding hiding = Hiding::any_parts) const;

  /// Hides some of the removable parts, or often none.
  [[nodiscard]] Expression with_hidden_parts(Expression expression, Random& random) const;

  /// `count` drawn expressions, and then the base pose, the defaults and each target alone, which
  /// get a fixed share of the samples. Some expressions are variations of the `earlier` ones in
  /// which the bake was most wrong. The poses refer to this sampler.
  [[nodiscard]] std::vector<TrainingPose> training_poses(std::size_t count,
                                                         std::span<const PoseError> earlier,
                                                         Hiding hiding, Random& random) const;

  [[nodiscard]] TrainingPose training_pose(Expression expression, float importance = 1.0F) const;

private:
  [[nodiscard]] Expression draw_weights(Random& random) const;
  void add_mix(const std::vector<float>& probabilities, Random& random,
               Expression& expression) const;
  [[nodiscard]] Expression variation_of(const PoseInputs& inputs, Random& random) const;

  const Character& character_;
  Pose base_;
  std::size_t first_hiding_;
  PartSampler part_sampler_;
  std::vector<std::size_t> targets_;
  TargetRelations relations_;
  std::vector<float> probabilities_;
  std::vector<std::size_t> mirrors_; ///< For each target its twin on the other side, or itself.
  Expression defaults_;
  bool has_defaults_;
  std::vector<Expression> authored_; ///< Those that the file itself holds.
};

} // namespace gloam
