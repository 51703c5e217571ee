#pragma once

#include "poses/reach.hpp"

#include <gloam/corrections.hpp>

namespace gloam {

/// Draws poses of the skeleton: frames of clips, blends of two frames and random turns on top,
/// random poses within plausible ranges, and limbs that touch the body.
class SkeletonSampler {
public:
  /// Keeps `world` and `settings`. `clips` drive the character's own nodes.
  SkeletonSampler(const World& world, const BakeSettings& settings, std::vector<Clip> clips);

  /// The nodes that the poses move and whose motion can change the occlusion, ascending.
  [[nodiscard]] const std::vector<std::size_t>& joints() const { return joints_; }

  [[nodiscard]] const Rig& rig() const { return rig_; }

  /// With no ranges yet.
  [[nodiscard]] JointInput joint_input(std::size_t node) const;

  [[nodiscard]] LocalPose draw(Random& random) const;

  /// A pose near one that draw() gave.
  [[nodiscard]] LocalPose variation_of(LocalPose pose, Random& random) const;

  /// The targets have the weights of the baked pose.
  [[nodiscard]] Pose compose(LocalPose pose) const;

private:
  /// A node's local transform in the baked pose. If a scale near 0 hides it there, this has a small
  /// one that can be inverted.
  [[nodiscard]] glm::dmat4 reference_transform(std::size_t node) const;
  /// For each node, whether it is a copy that every clip moves with its original.
  [[nodiscard]] std::vector<bool> faithful_copies() const;
  [[nodiscard]] LocalPose draw_frame(Random& random) const;
  void turn_joints(float chance, Random& random, LocalPose& pose) const;

  const World& world_;
  std::vector<Clip> clips_;
  float clip_share_ = 0.0F; ///< Of the poses.
  LocalPose base_;
  Rig rig_;
  std::vector<FreeJoint> free_joints_;
  ReachSampler reaches_;
  bool has_springs_ = false;
  std::vector<std::size_t> joints_;
};

} // namespace gloam
