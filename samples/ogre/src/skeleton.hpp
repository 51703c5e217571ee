#pragma once

#include "space.hpp"

#include <gloam/character.hpp>

namespace gloam::ogre {

/// Joints by their node, parents first. Those from `clavicle` on are the left ones.
enum Joint : std::size_t {
  hips,
  spine,
  chest,
  neck,
  head,
  clavicle,
  shoulder,
  elbow,
  wrist,
  knuckles,
  fingertips,
  thumb,
  thigh,
  knee,
  ankle,
};

constexpr std::size_t joints_per_side = ankle + 1 - clavicle;
constexpr std::size_t joint_count = clavicle + 2 * joints_per_side;

/// The node of a joint on one side.
[[nodiscard]] constexpr std::size_t node_of(Joint joint, int side) {
  return joint >= clavicle && side == right ? joint + joints_per_side : joint;
}

/// Where a joint is at rest, on the left. No joint is rotated at rest.
[[nodiscard]] Point rest_position_of(Joint joint);

/// Gives an empty character its joints and their skin.
void add_skeleton(Character& character);

} // namespace gloam::ogre
