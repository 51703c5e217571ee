// Finds a character's joints and skeletons, and what each joint is.
#include <internal/rig.hpp>

#include "rig/hierarchy.hpp"
#include "rig/humanoid.hpp"

#include <internal/disjoint_sets.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <limits>
#include <ranges>
#include <set>

namespace gloam {
namespace {

constexpr int max_finger_depth = 4; ///< Below the wrist.

/// For each skin, the joints that have a weight.
std::vector<std::set<std::size_t>> weighted_joints(const Character& character) {
  std::vector<std::set<std::size_t>> weighted(character.skins.size());
  for (const Node& node : character.nodes) {
    if (!node.mesh || !node.skin)
      continue;
    const std::vector<std::size_t>& joints = character.skins[*node.skin].joints;
    std::vector<bool> used(joints.size());
    for (const Primitive& primitive : character.meshes[*node.mesh].primitives)
      for (const Influence& influence : primitive.influences)
        if (influence.weight > 0.0F)
          used[influence.joint] = true;
    for (std::size_t joint = 0; joint < joints.size(); ++joint)
      if (used[joint])
        weighted[*node.skin].insert(joints[joint]);
  }
  return weighted;
}

/// Sets Rig::is_joint, and returns for each node whether it moves any skin.
std::vector<bool> find_joints(const Character& character, Rig& rig) {
  std::vector<bool> moves_skin(rig.parents.size());
  for (const Skin& skin : character.skins)
    for (const std::size_t joint : skin.joints)
      rig.is_joint[joint] = true;
  for (const std::set<std::size_t>& joints : weighted_joints(character)) {
    std::map<std::size_t, std::size_t> moved;
    for (const std::size_t joint : joints)
      for (const std::size_t mover : movers_of(character, rig, joint))
        ++moved[mover];
    for (const auto& [mover, count] : moved) {
      moves_skin[mover] = true;
      rig.is_joint[mover] = rig.is_joint[mover] || count < joints.size();
    }
  }
  for (const Node& node : character.nodes)
    if (node.constraint)
      rig.is_joint[node.constraint->source] = true;
  return moves_skin;
}

RoleEvidence gather_evidence(const Character& character, Rig& rig) {
  RoleEvidence evidence{.names = read_joint_names(character),
                        .parents = with_leaders(rig.parents, rig.originals),
                        .descendants = std::vector<std::size_t>(rig.parents.size()),
                        .moves_skin = find_joints(character, rig)};
  evidence.depths = depths_of(evidence.parents);
  const std::vector<std::size_t> order = top_down(evidence.parents);
  for (const std::size_t node : std::views::reverse(order))
    if (const auto parent = evidence.parents[node])
      evidence.descendants[*parent] += evidence.descendants[node] + 1;
  for (const glm::dmat4& matrix : rest_pose(character).world)
    evidence.positions.emplace_back(matrix[3]);
  evidence.is_mapped = std::ranges::any_of(
      character.nodes, [](const Node& node) { return !node.humanoid_bone.empty(); });
  return evidence;
}

/// The nodes that are named as parts of a body, in sets that ancestry or a skin connects.
std::map<std::size_t, std::vector<std::size_t>>
named_skeletons(const Character& character, const Rig& rig, const RoleEvidence& evidence) {
  const auto is_part = [&](std::size_t node) {
    return evidence.names[node].word > JointWord::spring;
  };
  DisjointSets sets(rig.parents.size());
  std::vector<bool> in_body(rig.parents.size());
  for (const std::size_t node : top_down(evidence.parents)) {
    const std::optional<std::size_t> parent = evidence.parents[node];
    in_body[node] = is_part(node) || (parent && in_body[*parent]);
    if (parent && in_body[*parent])
      sets.join(node, *parent);
  }
  for (const Skin& skin : character.skins)
    for (const std::size_t joint : skin.joints)
      sets.join(joint, skin.joints.front());
  std::map<std::size_t, std::vector<std::size_t>> skeletons;
  const bool is_one = character.skins.empty() || evidence.is_mapped;
  for (std::size_t node = 0; node < rig.parents.size(); ++node)
    if (is_part(node) && !rig.originals[node])
      skeletons[is_one ? 0 : sets.find(node)].push_back(node);
  return skeletons;
}

/// The kinds that a joint may belong under, the nearest first.
std::vector<JointKind> kinds_above(JointKind kind) {
  using enum JointKind;
  switch (kind) {
  case spine:
  case hip:
    return {hips};
  case neck:
  case clavicle:
    return {spine, hips};
  case head:
    return {neck, spine};
  case jaw:
  case eye:
    return {head};
  case shoulder:
    return {clavicle, spine, hips};
  case hips:
    return {};
  default: // The rest of each limb is declared in order.
    return {static_cast<JointKind>(static_cast<int>(kind) - 1)};
  }
}

void attach_loose_limbs(const Humanoid& body, Rig& rig) {
  Parents followed = with_leaders(rig.parents, rig.leaders);
  for (const auto& [role, chain] : body) {
    auto above = body.end();
    for (const JointKind kind : kinds_above(role.kind))
      for (const Side side : {role.side, Side::centre})
        above = above != body.end() ? above : body.find({kind, side});
    for (std::size_t link = 0; link < chain.size(); ++link) {
      const bool is_first = link == 0 || role.kind == JointKind::toe;
      if (is_first && above == body.end())
        continue;
      const std::span anchors = is_first ? std::span(above->second) : std::span(chain).first(link);
      const auto carries = [&](std::size_t one) { return is_under(followed, chain[link], one); };
      if (std::ranges::none_of(anchors, carries) &&
          !is_under(followed, anchors.back(), chain[link]))
        rig.leaders[chain[link]] = followed[chain[link]] = anchors.back();
    }
  }
}

/// An export of Rigify's deform bones alone leaves the face, the breasts and more under the
/// armature.
void attach_loose_bones(const RoleEvidence& evidence, Rig& rig) {
  using enum JointKind;
  const Parents followed = with_leaders(rig.parents, rig.leaders);
  std::vector<bool> is_attached(followed.size());
  for (const std::size_t node : top_down(followed)) {
    is_attached[node] =
        rig.roles[node].is_humanoid() || (followed[node] && is_attached[*followed[node]]);
    if (is_attached[node] || !evidence.names[node].is_rigify_bone || rig.leaders[node])
      continue;
    double nearest = std::numeric_limits<double>::infinity();
    for (const Humanoid& body : rig.bodies) {
      for (const auto& [role, chain] : body) {
        for (const std::size_t joint : chain) {
          const double distance =
              glm::distance(evidence.positions[joint], evidence.positions[node]);
          if ((role.kind == hips || role.kind == spine || role.kind == head ||
               role.kind == wrist) &&
              distance < nearest &&
              !is_under(with_leaders(rig.parents, rig.leaders), joint, node)) {
            nearest = distance;
            rig.leaders[node] = joint;
          }
        }
      }
    }
    is_attached[node] = true;
  }
}

/// The role of a node that is not one of a body's own joints.
JointRole minor_role(const Character& character, const Rig& rig, const RoleEvidence& evidence,
                     std::size_t node) {
  const JointWord word = evidence.names[node].word;
  if (rig.originals[node] || character.nodes[node].constraint)
    return {JointKind::helper};
  const bool has_arms = !rig.bodies.empty() && std::ranges::any_of(rig.bodies[0], [](auto& entry) {
    return entry.first.kind == JointKind::shoulder;
  });
  if (character.nodes[node].spring || (word == JointWord::spring && has_arms))
    return {JointKind::spring};
  if (word == JointWord::helper || (word > JointWord::spring && word != JointWord::finger))
    return {JointKind::helper};
  std::optional<std::size_t> above = rig.parents[node];
  for (int depth = 0; above && depth < max_finger_depth; ++depth, above = rig.parents[*above])
    if (rig.roles[*above].kind == JointKind::wrist && rig.is_joint[node])
      return {JointKind::finger, rig.roles[*above].side}; // Fingers have many names.
  return {};
}

} // namespace

Rig rig_of(const Character& character) {
  const std::size_t count = character.nodes.size();
  Rig rig{.parents = parents_of(character),
          .is_joint = std::vector<bool>(count),
          .originals = find_originals(character),
          .roles = std::vector<JointRole>(count)};
  rig.leaders = rig.originals;
  const RoleEvidence evidence = gather_evidence(character, rig);
  for (const auto& [set, joints] : named_skeletons(character, rig, evidence))
    if (Humanoid body = find_humanoid(evidence, joints); !body.empty())
      rig.bodies.push_back(std::move(body));
  std::ranges::stable_sort(rig.bodies, std::greater(), &Humanoid::size);
  for (const Humanoid& body : rig.bodies) {
    attach_loose_limbs(body, rig);
    for (const auto& [role, chain] : body) {
      for (const std::size_t node : chain) {
        rig.roles[node] = role;
        rig.is_joint[node] =
            rig.is_joint[node] || evidence.moves_skin[node] || !character.nodes[node].mesh;
      }
    }
  }
  attach_loose_bones(evidence, rig);
  for (std::size_t node = 0; node < count; ++node)
    if (!rig.roles[node].is_humanoid())
      rig.roles[node] = minor_role(character, rig, evidence, node);
  return rig;
}

std::string role_text(const Rig& rig, std::size_t node) {
  constexpr std::array kinds{"",     "helper", "spring", "hips",     "spine",     "neck",
                             "head", "jaw",    "eye",    "clavicle", "upper arm", "forearm",
                             "hand", "finger", "thigh",  "shin",     "foot",      "toe"};
  constexpr std::array digits{"thumb",       "index finger",  "middle finger",
                              "ring finger", "little finger", "finger"};
  constexpr std::array sides{"", "left ", "right "};
  if (rig.originals[node])
    return "copy";
  const JointRole& role = rig.roles[node];
  std::string text = sides.at(static_cast<std::size_t>(role.side));
  text += role.kind == JointKind::finger ? digits.at(static_cast<std::size_t>(role.digit))
                                         : kinds.at(static_cast<std::size_t>(role.kind));
  for (const Humanoid& body : rig.bodies)
    if (const auto chain = body.find(role); chain != body.end() && chain->second.size() > 1)
      if (const auto at = std::ranges::find(chain->second, node); at != chain->second.end())
        text += fmt::format(" {}", at - chain->second.begin() + 1);
  return text;
}

} // namespace gloam
