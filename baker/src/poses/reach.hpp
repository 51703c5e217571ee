#pragma once

#include "poses/free_joints.hpp"
#include "random.hpp"

namespace gloam {

/// Brings hands and feet to the body by two-bone IK. Joints that turn at random seldom touch.
class ReachSampler {
public:
  /// Keeps its arguments.
  ReachSampler(const World& world, const Rig& rig, std::span<const FreeJoint> joints);

  [[nodiscard]] bool empty() const { return limbs_.empty(); }

  /// Turns one or two limbs of `pose` from where `base` has them, each toward a point on or just
  /// above another part of the body.
  void reach(const LocalPose& base, Random& random, LocalPose& pose) const;

private:
  struct Limb {
    const FreeJoint* upper = nullptr;
    const FreeJoint* lower = nullptr;
    std::size_t end = 0;
    glm::dvec3 tip{0.0};       ///< The middle of the hand or the foot, in the frame of `end`.
    std::vector<bool> moves{}; ///< For each node.
  };

  /// A point of the surface and its normal, in the frame of the node that carries it.
  struct Goal {
    std::size_t node = 0;
    glm::dvec3 position{0.0};
    glm::dvec3 normal{0.0};
  };

  void reach_with(const Limb& limb, const LocalPose& base, Random& random, LocalPose& pose) const;

  const World& world_;
  const Rig& rig_;
  std::vector<Limb> limbs_;
  std::vector<Goal> goals_;
};

} // namespace gloam
