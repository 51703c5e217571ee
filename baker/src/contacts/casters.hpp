#pragma once

#include "poses/free_joints.hpp"
#include "scene/triangle_area.hpp"

namespace gloam {

/// A node whose transform the contact shadows follow.
struct Bone {
  std::optional<std::size_t> node{}; ///< Nothing for the first, which stands still.
  std::uint32_t parent = 0;          ///< An earlier bone.
  std::uint32_t casters = 0;         ///< A bit for each caster that shades its vertices.
};

/// The bones that move a vertex most, from the strongest. The weights add up to 1.
struct BoneWeights {
  glm::uvec3 bones{0};
  glm::vec3 weights{1.0F, 0.0F, 0.0F};
};

/// A large part of the body, such as a forearm or the head, that is taken as rigid.
struct Caster {
  std::uint32_t bone = 0;
  std::vector<glm::uvec3> triangles{}; ///< Of World::blockers.
  std::uint32_t parts = 0;             ///< As gloam_caster has them.
  float area = 0.0F;
};

struct ContactRig {
  std::vector<Bone> bones{};
  std::vector<BoneWeights> weights{}; ///< For each vertex of the world.
  std::vector<Caster> casters{};
};

/// Divides a character into casters. One shades a bone only if two or more joints of the limbs lie
/// between them: across one joint, that joint's own transform tells the networks enough.
/// `joints` are the nodes that the networks take as inputs.
[[nodiscard]] ContactRig find_casters(const World& world, const Rig& rig,
                                      std::span<const std::size_t> joints);

} // namespace gloam
