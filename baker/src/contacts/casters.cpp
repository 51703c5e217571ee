#include "contacts/casters.hpp"

#include "scene/skin_weights.hpp"

#include <gloam/contact_kernels.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace gloam {
namespace {

// Shares of the whole surface.
constexpr double min_bone_share = 0.002;
constexpr double min_limb_share = 0.002;
constexpr double min_other_share = 0.02;
constexpr double min_trunk_share = 0.07;

constexpr int min_joints_between = 2;

bool is_limb(JointKind kind) {
  using enum JointKind;
  return kind == shoulder || kind == elbow || kind == wrist || kind == hip || kind == knee ||
         kind == ankle;
}

/// Adds the bones, and returns each node's own or else that of its nearest ancestor.
std::vector<std::uint32_t> choose_bones(const World& world, const Rig& rig,
                                        std::span<const std::size_t> joints,
                                        std::vector<Bone>& bones) {
  const std::vector<Carried> carried =
      carried_surfaces(world, {.parents = rig.parents, .leaders = Parents(rig.parents.size())});
  std::vector<std::size_t> candidates;
  for (std::size_t node = 0; node < carried.size(); ++node)
    if (carried[node].weight > 0.0 && !carried[node].is_whole &&
        std::isnormal(glm::determinant(glm::mat3(world.pose.world[node]))) &&
        (std::ranges::binary_search(joints, node) ||
         (rig.is_joint[node] && carried[node].area >= min_bone_share)))
      candidates.push_back(node);
  std::ranges::stable_sort(candidates, std::greater(),
                           [&](std::size_t node) { return carried[node].area; });
  candidates.resize(std::min<std::size_t>(candidates.size(), GLOAM_MAX_BONES - 1));

  bones.emplace_back();
  std::vector<std::uint32_t> bone_of(carried.size());
  for (const std::size_t node : top_down(rig.parents)) {
    bone_of[node] = rig.parents[node] ? bone_of[*rig.parents[node]] : 0;
    if (std::ranges::count(candidates, node) > 0) {
      bones.push_back({node, bone_of[node]});
      bone_of[node] = static_cast<std::uint32_t>(bones.size() - 1);
    }
  }
  return bone_of;
}

std::vector<BoneWeights> strongest_bones(const World& world,
                                         std::span<const std::uint32_t> bone_of) {
  std::vector<std::map<std::uint32_t, float>> sums(world.positions.size());
  for_each_skin_weight(world, [&](std::uint32_t vertex, std::size_t node, float weight) {
    sums[vertex][bone_of[node]] += weight;
  });
  std::vector<BoneWeights> all(sums.size());
  for (std::size_t vertex = 0; vertex < sums.size(); ++vertex) {
    std::vector<std::pair<std::uint32_t, float>> own(sums[vertex].begin(), sums[vertex].end());
    if (own.empty())
      continue;
    std::ranges::stable_sort(own, std::greater(), &std::pair<std::uint32_t, float>::second);
    own.resize(3, {own[0].first, 0.0F});
    const glm::vec3 weights(own[0].second, own[1].second, own[2].second);
    all[vertex] = {{own[0].first, own[1].first, own[2].first},
                   weights / (weights.x + weights.y + weights.z)};
  }
  return all;
}

/// The bones as the body joins them, whatever the rig's own parents are.
class Anatomy {
public:
  Anatomy(const World& world, const Rig& rig, std::span<const Bone> bones)
      : rig_(rig), bones_(bones), parents_(with_leaders(rig.parents, rig.leaders)),
        is_hinge_(parents_.size()) {
    for (const FreeJoint& joint : find_free_joints(world, rig))
      is_hinge_[joint.node] = is_limb(joint.role.kind) || joint.role.kind == JointKind::unknown;
  }

  /// For each bone, the node at the top of its caster. `shares` are of the surface that each moves
  /// most.
  [[nodiscard]] std::vector<std::optional<std::size_t>> tops(std::span<const double> shares) const {
    std::vector<double> unclaimed(parents_.size());
    for (std::size_t bone = 1; bone < bones_.size(); ++bone)
      unclaimed[*bones_[bone].node] = shares[bone];
    std::vector<bool> is_top(parents_.size());
    std::vector<std::size_t> children_first = top_down(parents_);
    std::ranges::reverse(children_first);
    for (const std::size_t node : children_first) {
      is_top[node] = unclaimed[node] >= min_share(node);
      if (!is_top[node] && parents_[node])
        unclaimed[*parents_[node]] += unclaimed[node];
    }
    std::vector<std::optional<std::size_t>> result;
    for (const Bone& bone : bones_) {
      std::optional<std::size_t> node = bone.node;
      while (node && !is_top[*node])
        node = parents_[*node];
      result.push_back(node);
    }
    return result;
  }

  /// The role of a node, or of the nearest above it that is no helper.
  [[nodiscard]] JointRole role_of(std::optional<std::size_t> node) const {
    while (node && rig_.roles[*node].kind == JointKind::helper)
      node = parents_[*node];
    return node ? rig_.roles[*node] : JointRole();
  }

  [[nodiscard]] bool is_under(std::uint32_t bone, JointKind kind) const {
    std::optional<std::size_t> node = bones_[bone].node;
    while (node && rig_.roles[*node].kind != kind)
      node = parents_[*node];
    return node.has_value();
  }

  /// Feet have many vertices, and are seldom near anything but the other leg's lower half.
  [[nodiscard]] bool shades(std::uint32_t caster, std::uint32_t bone) const {
    return hinges_between(caster, bone) >= min_joints_between &&
           (!is_under(bone, JointKind::ankle) || is_under(caster, JointKind::knee));
  }

  [[nodiscard]] int hinges_between(std::uint32_t first, std::uint32_t second) const {
    std::map<std::size_t, int> visits;
    for (const std::uint32_t bone : {first, second})
      for (std::optional node = bones_[bone].node; node; node = parents_[*node])
        ++visits[*node];
    return static_cast<int>(std::ranges::count_if(
        visits, [&](const auto& visit) { return visit.second == 1 && is_hinge_[visit.first]; }));
  }

private:
  [[nodiscard]] double min_share(std::size_t node) const {
    using enum JointKind;
    const JointKind kind = rig_.roles[node].kind;
    if (is_limb(kind) || kind == head)
      return min_limb_share;
    if (kind == hips || kind == spine || kind == neck)
      return min_trunk_share;
    return kind == spring || is_hinge_[node] ? min_other_share : 2.0;
  }

  const Rig& rig_;
  std::span<const Bone> bones_;
  Parents parents_;
  std::vector<bool> is_hinge_; ///< For each node.
};

std::uint32_t bone_of_triangle(std::span<const BoneWeights> weights, glm::uvec3 corners) {
  std::map<std::uint32_t, float> sums;
  for (int corner = 0; corner < 3; ++corner)
    for (int slot = 0; slot < 3; ++slot)
      sums[weights[corners[corner]].bones[slot]] += weights[corners[corner]].weights[slot];
  return std::ranges::max_element(sums, {}, [](const auto& sum) { return sum.second; })->first;
}

/// A hand makes up to three casters, since its pieces differ in size and in how they move.
enum class Piece : std::uint8_t { main, fingers, prop };

/// The triangles of one bone in one part, which all go to the same caster.
struct Patch {
  std::vector<glm::uvec3> triangles{};
  double area = 0.0;
};

using Patches = std::map<std::pair<std::uint32_t, const Part*>, Patch>;

Patches patches_of(const World& world, std::span<const BoneWeights> weights) {
  Patches patches;
  for (const glm::uvec3 corners : std::span(world.blockers).first(world.opaque_count())) {
    const Part& part = world.part_of_vertex(corners.x);
    if (part.character != world.character)
      continue;
    Patch& patch = patches[{bone_of_triangle(weights, corners), &part}];
    patch.triangles.push_back(corners);
    patch.area += triangle_area(world.positions, corners);
  }
  return patches;
}

/// The bone of a caster is that of the most surface. Fingers curl together, so theirs is the one in
/// their middle.
std::uint32_t carrier_of(const World& world, std::span<const Bone> bones, const Caster& caster,
                         const std::map<std::uint32_t, double>& areas, Piece piece) {
  glm::vec3 centre(0.0F);
  for (const glm::uvec3 corners : caster.triangles)
    centre += world.positions[corners.x] / static_cast<float>(caster.triangles.size());
  const auto score = [&](const std::pair<const std::uint32_t, double>& bone) {
    return piece != Piece::fingers
               ? bone.second
               : -glm::distance(world.place(world.pose.world[*bones[bone.first].node][3]), centre);
  };
  return std::ranges::max_element(areas, {}, score)->first;
}

std::vector<Caster> group_casters(const World& world, const Anatomy& anatomy,
                                  const ContactRig& contacts) {
  const Patches patches = patches_of(world, contacts.weights);
  double whole = 1e-300;
  for (const auto& [key, patch] : patches)
    whole += patch.area;
  std::vector<double> shares(contacts.bones.size());
  for (const auto& [key, patch] : patches)
    shares[key.first] += patch.area / whole;
  const std::vector<std::optional<std::size_t>> tops = anatomy.tops(shares);

  std::map<std::pair<std::optional<std::size_t>, Piece>,
           std::pair<Caster, std::map<std::uint32_t, double>>>
      groups;
  for (const auto& [key, patch] : patches) {
    const auto [bone, part] = key;
    const JointRole role = anatomy.role_of(contacts.bones[bone].node);
    const Piece piece = role.kind == JointKind::finger && role.digit != Digit::thumb
                            ? Piece::fingers
                        : anatomy.role_of(tops[bone]).kind == JointKind::wrist &&
                                !is_skinned(*world.character, part->surface)
                            ? Piece::prop
                            : Piece::main;
    auto& [caster, areas] = groups[{tops[bone], piece}];
    // A prop's shadow goes with the last of its parts. The body's stays, whatever it wears.
    const std::size_t bit = world.character->targets.size() - 1 - part->hiding_target.value_or(0);
    const bool stays = piece != Piece::prop || !part->hiding_target || bit >= 32 ||
                       (caster.parts == 0 && !caster.triangles.empty());
    caster.parts = stays ? 0 : caster.parts | 1U << bit;
    caster.triangles.insert(caster.triangles.end(), patch.triangles.begin(), patch.triangles.end());
    caster.area += static_cast<float>(patch.area);
    areas[bone] += patch.area;
  }
  std::vector<Caster> casters;
  for (auto& [key, group] : groups) {
    auto& [caster, areas] = group;
    caster.bone = carrier_of(world, contacts.bones, caster, areas, key.second);
    if (caster.area > 0.0F)
      casters.push_back(std::move(caster));
  }
  return casters;
}

} // namespace

ContactRig find_casters(const World& world, const Rig& rig, std::span<const std::size_t> joints) {
  ContactRig contacts;
  contacts.weights = strongest_bones(world, choose_bones(world, rig, joints, contacts.bones));
  const Anatomy anatomy(world, rig, contacts.bones);
  std::vector<Caster> casters = group_casters(world, anatomy, contacts);
  std::ranges::stable_sort(casters, std::greater(), &Caster::area);
  for (Caster& caster : casters) {
    if (contacts.casters.size() == GLOAM_MAX_CASTERS)
      break;
    bool shades = false;
    for (std::uint32_t bone = 0; bone < contacts.bones.size(); ++bone) {
      if (anatomy.shades(caster.bone, bone)) {
        contacts.bones[bone].casters |= 1U << contacts.casters.size();
        shades = true;
      }
    }
    if (shades)
      contacts.casters.push_back(std::move(caster));
  }
  return contacts;
}

} // namespace gloam
