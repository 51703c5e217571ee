#include "skeletons.hpp"

#include <internal/transform.hpp>

#include <algorithm>

namespace gloam::test {

Character skeleton_of(std::string_view tree) {
  Character character;
  std::vector<std::size_t> open;
  while (!tree.empty()) {
    const std::size_t end = std::min(tree.find_first_of("(),"), tree.size());
    if (end > 0) {
      auto& siblings = open.empty() ? character.roots : character.nodes[open.back()].children;
      siblings.push_back(character.nodes.size());
      character.nodes.push_back({.name = std::string(tree.substr(0, end)),
                                 .translation = {0.01 * (siblings.size() - 1), 0.1, 0}});
    }
    if (tree.substr(end).starts_with('('))
      open.push_back(character.nodes.size() - 1);
    else if (tree.substr(end).starts_with(')'))
      open.pop_back();
    tree.remove_prefix(std::min(end + 1, tree.size()));
  }
  return character;
}

void add_skin(Character& character) {
  Skin& skin = character.skins.emplace_back();
  for (std::size_t node = 0; node < character.nodes.size(); ++node) {
    skin.joints.push_back(node);
    skin.inverse_binds.emplace_back(1.0F);
  }
}

Character humanoid(const Build& build) {
  Character character{.nodes = {{.name = "Armature"}}, .roots = {0}};
  std::vector<glm::dmat4> world{glm::dmat4(1.0)};
  const auto add = [&](std::size_t parent, std::string name, const std::string& side,
                       const glm::dvec3& offset) {
    if (const std::size_t at = name.find('#'); at != std::string::npos)
      name.replace(at, 1, side);
    const double turn = build.odd_axes ? static_cast<double>(world.size()) : 0.0;
    world.push_back(Transform{glm::dvec3(world[parent][3]) + build.facing * offset * build.size,
                              glm::dquat(glm::dvec3(turn, 2 * turn, 3 * turn))}
                        .matrix());
    character.nodes[parent].children.push_back(character.nodes.size());
    decompose(glm::inverse(world[parent]) * world.back())
        .put_in(character.nodes.emplace_back(Node{name}));
    return world.size() - 1;
  };
  const std::vector<std::string>& names = build.names;
  const std::size_t hips = add(0, names[0], "", {0, 1, 0});
  const std::size_t chest = add(add(hips, names[1], "", {0, 0.15, 0}), names[2], "", {0, 0.15, 0});
  add(chest, names[3], "", {0, 0.3, 0});
  for (const double x : {1.0, -1.0}) {
    const std::string& side = build.sides[x > 0 ? 0 : 1];
    const double droop = glm::radians(build.arm_droop);
    const glm::dvec3 bone = build.arm_length * glm::dvec3(x * std::cos(droop), -std::sin(droop), 0);
    add(add(add(chest, names[4], side, {0.2 * x, 0.15, 0}), names[5], side, bone), names[6], side,
        bone);
    add(add(add(hips, names[7], side, {0.1 * x, -0.05, 0}), names[8], side, {0, -0.45, 0}),
        names[9], side, {0, -0.45, 0});
  }
  return character;
}

void reparent(Character& character, std::string_view node, std::string_view parent) {
  const std::size_t child = find_joint(character, node);
  const std::size_t above = find_joint(character, parent);
  const Pose rest = rest_pose(character);
  for (Node& one : character.nodes)
    std::erase(one.children, child);
  character.nodes[above].children.push_back(child);
  decompose(glm::inverse(rest.world[above]) * rest.world[child]).put_in(character.nodes[child]);
}

glm::dvec3 place_of(const Character& character, const Pose& pose, std::string_view node) {
  return pose.world[find_joint(character, node)][3];
}

} // namespace gloam::test
