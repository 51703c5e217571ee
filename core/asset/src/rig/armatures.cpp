// Joints that move with another joint than their parent: copies of an armature, and loose limbs.
#include "rig/hierarchy.hpp"
#include "rig/joint_names.hpp"

#include <internal/bounds.hpp>
#include <internal/rig.hpp>

#include <algorithm>
#include <numeric>
#include <set>

namespace gloam {
namespace {

/// A copy is this close to its original, as a share of the skeleton's size.
constexpr double max_copy_distance = 2e-3;
/// Of the nodes that share a name, a joint is compared with so many.
constexpr std::size_t max_namesakes = 256;
constexpr std::size_t max_copy_depth = 256; ///< No armature is deeper, and the search stays fast.

/// For each node, the largest skin that has it or a descendant. In a file without skins, all have
/// 0.
std::vector<std::optional<std::size_t>> largest_skins(const Character& character,
                                                      const Parents& parents) {
  const std::vector<Skin>& all = character.skins;
  std::vector<std::optional<std::size_t>> skins(parents.size());
  if (all.empty())
    std::ranges::fill(skins, 0);
  for (std::size_t skin = 0; skin < all.size(); ++skin)
    for (const std::size_t joint : all[skin].joints)
      for (std::optional node = joint;
           node && (!skins[*node] || all[*skins[*node]].joints.size() < all[skin].joints.size());
           node = parents[*node])
        skins[*node] = skin;
  return skins;
}

} // namespace

std::vector<std::size_t> depths_of(const Parents& parents) {
  std::vector<std::size_t> depths(parents.size());
  std::vector<std::size_t> chain;
  for (std::size_t first = 0; first < parents.size(); ++first) {
    for (std::size_t node = first; parents[node] && depths[node] == 0; node = *parents[node])
      chain.push_back(node);
    for (; !chain.empty(); chain.pop_back())
      depths[chain.back()] = depths[*parents[chain.back()]] + 1;
  }
  return depths;
}

std::vector<std::size_t> top_down(const Parents& parents) {
  const std::vector<std::size_t> depths = depths_of(parents);
  std::vector<std::size_t> order(parents.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t node) { return depths[node]; });
  return order;
}

Parents find_originals(const Character& character) {
  const Parents parents = parents_of(character);
  const std::vector<JointName> names = read_joint_names(character);
  const auto skins = largest_skins(character, parents);
  const std::vector<glm::dmat4> world = rest_pose(character).world;
  const std::vector<std::size_t> depths = depths_of(parents);
  std::vector<std::size_t> joints = top_down(parents);
  std::erase_if(joints, [&](std::size_t node) {
    return !skins[node] || character.nodes[node].mesh || names[node].stem.empty() ||
           depths[node] > max_copy_depth;
  });
  Bounds<double> bounds;
  for (const std::size_t node : joints)
    bounds.add(glm::dvec3(world[node][3]));
  // Originals come first: those of the humanoid map, and then those of the larger skin.
  std::ranges::stable_sort(joints, std::greater(), [&](std::size_t node) {
    return std::pair(!character.nodes[node].humanoid_bone.empty(),
                     character.skins.empty() ? 0 : character.skins[*skins[node]].joints.size());
  });

  Parents originals(parents.size());
  Parents followed = parents;
  std::map<std::pair<std::string, Side>, std::vector<std::size_t>> namesakes;
  std::size_t copies = 0;
  for (const std::size_t node : joints) {
    std::vector<std::size_t>& others = namesakes[{names[node].stem, names[node].side}];
    // Exporters number repeated names, but within one skin a number tells joints apart.
    const auto original = std::ranges::find_if(others, [&](std::size_t other) {
      return glm::distance(world[node][3], world[other][3]) <=
                 max_copy_distance * bounds.diagonal() &&
             (names[node].numbers == names[other].numbers ||
              (skins[node] != skins[other] && parents[node] != parents[other])) &&
             !is_under(parents, node, other) && !is_under(followed, other, node);
    });
    if (original != others.end() && character.nodes[node].humanoid_bone.empty()) {
      originals[node] = followed[node] = *original;
      ++copies;
    } else if (others.size() < max_namesakes) {
      others.push_back(node);
    }
  }
  return copies > 1 ? originals : Parents(parents.size()); // One alone is chance.
}

Parents with_leaders(Parents parents, const Parents& leaders) {
  for (std::size_t node = 0; node < parents.size(); ++node)
    if (leaders[node])
      parents[node] = leaders[node];
  return parents;
}

void follow_leaders(const Character& character, const Parents& leaders, LocalPose before,
                    LocalPose& pose) {
  if (std::ranges::all_of(leaders, std::logical_not()))
    return;
  apply_constraints(character, before);
  apply_constraints(character, pose);
  const Parents parents = parents_of(character);
  const std::vector<glm::dmat4> old_world = world_transforms(parents, before);
  const auto set_if_finite = [](const glm::dmat4& matrix, LocalTransform& local) {
    if (std::isfinite(glm::determinant(matrix))) // It is not, under a scale of 0.
      local.matrix = matrix;
  };
  LocalPose under_leaders{pose.nodes, {}};
  for (std::size_t node = 0; node < leaders.size(); ++node)
    if (leaders[node])
      set_if_finite(glm::inverse(old_world[*leaders[node]]) *
                        (parents[node] ? old_world[*parents[node]] : glm::dmat4(1.0)) *
                        pose.nodes[node].composed(),
                    under_leaders.nodes[node]);
  const std::vector<glm::dmat4> world =
      world_transforms(with_leaders(parents, leaders), under_leaders);
  for (std::size_t node = 0; node < leaders.size(); ++node)
    if (leaders[node])
      set_if_finite(parents[node] ? glm::inverse(world[*parents[node]]) * world[node] : world[node],
                    pose.nodes[node]);
}

std::vector<std::size_t> movers_of(const Character& character, const Rig& rig, std::size_t node) {
  std::set<std::pair<std::size_t, bool>> seen; // A node, and whether its ancestors count too.
  std::set<std::size_t> movers;
  for (std::vector pending{std::pair(node, true)}; !pending.empty();) {
    const auto [one, with_ancestors] = pending.back();
    pending.pop_back();
    if (!seen.emplace(one, with_ancestors).second)
      continue;
    movers.insert(one);
    if (const auto& constraint = character.nodes[one].constraint)
      pending.emplace_back(constraint->source, constraint->kind == ConstraintKind::aim);
    if (const auto above = rig.leaders[one] ? rig.leaders[one] : rig.parents[one];
        above && with_ancestors)
      pending.emplace_back(*above, true);
  }
  return {movers.begin(), movers.end()};
}

} // namespace gloam
