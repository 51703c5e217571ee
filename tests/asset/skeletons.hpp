#pragma once

#include <gloam/pose.hpp>

#include <string_view>

namespace gloam::test {

/// Nodes from a list such as "Hips(Spine(Head),Leg)", each a little above its parent.
[[nodiscard]] Character skeleton_of(std::string_view tree);

/// Puts every node in one skin.
void add_skin(Character& character);

struct Build {
  /// Of the hips, spine, chest, head, and then the upper arm, forearm, hand, thigh, shin and foot.
  /// In the last six, '#' stands for the side.
  std::vector<std::string> names{"Hips",     "Spine", "Spine1", "Head", "#Arm",
                                 "#ForeArm", "#Hand", "#UpLeg", "#Leg", "#Foot"};
  std::vector<std::string> sides{"Left", "Right"};
  double size = 1.0;
  double arm_length = 0.3; ///< Of each of its two bones, times `size`.
  double arm_droop = 0.0;  ///< Degrees below a T-pose.
  bool odd_axes = false;   ///< Each joint has axes of its own.
  glm::dquat facing{1.0, 0.0, 0.0, 0.0};
};

/// A skeleton under the node "Armature". Its hips are `size` high, and its leg bones 0.45 of that.
[[nodiscard]] Character humanoid(const Build& build = {});

/// Gives a node another parent, and keeps it where it is.
void reparent(Character& character, std::string_view node, std::string_view parent);

[[nodiscard]] glm::dvec3 place_of(const Character& character, const Pose& pose,
                                  std::string_view node);

} // namespace gloam::test
