#pragma once

#include "joints/humanoid.hpp"
#include "scene/world.hpp"

#include <internal/skeleton.hpp>

namespace gloam {

/// Draws poses of the skeleton: frames of clips, blends of two frames and random turns on top, and
/// random poses within plausible ranges.
class SkeletonSampler {
public:
  /// Keeps `world` and `settings`. `clips` drive the character's own nodes.
  SkeletonSampler(const World& world, const BakeSettings& settings, std::vector<Clip> clips);

  /// The nodes that the poses move and whose motion can change the occlusion, ascending.
  [[nodiscard]] const std::vector<std::size_t>& joints() const { return joints_; }

  /// The targets have the weights of the baked pose.
  [[nodiscard]] Pose draw(Random& random) const;

private:
  /// A joint that takes random turns.
  struct FreeJoint {
    std::size_t node = 0;
    JointKind kind = JointKind::unknown;
    JointAxes axes{};
    glm::dmat3 to_local{1.0}; ///< Takes a rotation vector from world space to the joint's frame.
  };

  [[nodiscard]] LocalPose draw_frame(Random& random) const;
  void turn_joints(float chance, Random& random, LocalPose& pose) const;

  const World& world_;
  std::vector<Clip> clips_;
  float clip_share_ = 0.0F; ///< Of the poses.
  LocalPose base_;
  std::vector<std::size_t> joints_;
  std::vector<FreeJoint> free_joints_;
};

} // namespace gloam
