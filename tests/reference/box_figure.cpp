#include "reference/box_figure.hpp"

#include "reference/shapes.hpp"

#include <glm/gtc/matrix_transform.hpp>

#include <algorithm>

namespace gloam::shapes {
namespace {

/// Adds a joint at `at`, and a box that it carries. Returns the joint's node.
std::size_t add_limb(Character& scene, const std::string& name, std::optional<std::size_t> parent,
                     glm::vec3 at, Primitive limb) {
  Skin& skin = scene.skins[0];
  limb.influences_per_vertex = 1;
  limb.influences.assign(limb.positions.size(),
                         {static_cast<std::uint32_t>(skin.joints.size()), 1});
  add(scene, "mesh of " + name, limb);
  scene.nodes.back().skin = 0;
  glm::vec3 offset = at;
  if (parent)
    offset += glm::vec3(
        skin.inverse_binds[std::ranges::find(skin.joints, *parent) - skin.joints.begin()][3]);
  (parent ? scene.nodes[*parent].children : scene.roots).push_back(scene.nodes.size());
  skin.joints.push_back(scene.nodes.size());
  skin.inverse_binds.push_back(glm::translate(glm::mat4(1), -at));
  scene.nodes.push_back({.name = name, .translation = offset});
  return scene.nodes.size() - 1;
}

} // namespace

Character box_figure(int cells) {
  Character scene;
  scene.skins.emplace_back();
  const std::size_t hips =
      add_limb(scene, "Hips", {}, {0, 0.9F, 0}, box({0, 1.2F, 0}, {0.18F, 0.3F, 0.1F}, 5 * cells));
  add_limb(scene, "Head", hips, {0, 1.5F, 0}, box({0, 1.65F, 0}, glm::vec3(0.1F), 2 * cells));
  for (const auto& [side, x] : {std::pair<std::string, float>{"Left", 1}, {"Right", -1}}) {
    const auto arm = [&](float middle) {
      return box({x * middle, 1.4F, 0}, {0.12F, 0.025F, 0.025F}, cells);
    };
    const auto leg = [&](float middle) {
      return box({x * 0.1F, middle, 0}, {0.06F, 0.21F, 0.06F}, 2 * cells);
    };
    std::size_t joint = add_limb(scene, side + "Arm", hips, {x * 0.2F, 1.4F, 0}, arm(0.32F));
    joint = add_limb(scene, side + "ForeArm", joint, {x * 0.45F, 1.4F, 0}, arm(0.57F));
    add_limb(scene, side + "Hand", joint, {x * 0.7F, 1.4F, 0},
             box(right_hand_centre * glm::vec3(-x, 1, 1), hand_half_size, cells));
    joint = add_limb(scene, side + "UpLeg", hips, {x * 0.1F, 0.88F, 0}, leg(0.67F));
    add_limb(scene, side + "Leg", joint, {x * 0.1F, 0.45F, 0}, leg(0.23F));
  }
  return scene;
}

} // namespace gloam::shapes
