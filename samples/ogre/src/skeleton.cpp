#include "skeleton.hpp"

#include <glm/gtc/matrix_transform.hpp>

namespace gloam::ogre {
namespace {

struct Bone {
  const char* name;
  Joint parent;
  Point place;
};

constexpr std::array<Bone, ankle + 1> bones{{
    {"hips", hips, {0, 0.80, -0.10}},
    {"spine", hips, {0, 1.02, -0.13}},
    {"chest", spine, {0, 1.28, -0.14}},
    {"neck", chest, {0, 1.52, -0.11}},
    {"head", neck, {0, 1.65, -0.04}},
    {"clavicle", chest, {0.10, 1.44, -0.10}},
    {"shoulder", clavicle, {0.41, 1.38, -0.11}},
    {"elbow", shoulder, {0.66, 1.07, -0.14}},
    {"wrist", elbow, {0.79, 0.74, -0.03}},
    {"knuckles", wrist, {0.83, 0.59, 0.01}},
    {"fingertips", knuckles, {0.825, 0.515, 0.025}},
    {"thumb", wrist, {0.79, 0.68, 0.05}},
    {"thigh", hips, {0.18, 0.72, -0.10}},
    {"knee", thigh, {0.235, 0.41, -0.05}},
    {"ankle", knee, {0.255, 0.12, -0.11}},
}};

void add_joint(Joint joint, int side, Character& character) {
  const Bone& bone = bones[joint];
  const std::size_t index = node_of(joint, side);
  const Point place = on_side(side, bone.place);
  Node& node = character.nodes[index];
  node.name = std::string(bone.name) + (joint < clavicle ? "" : side == left ? ".L" : ".R");
  node.translation = joint == hips ? place : place - on_side(side, rest_position_of(bone.parent));
  (joint == hips ? character.roots : character.nodes[node_of(bone.parent, side)].children)
      .push_back(index);
  character.skins[0].joints.push_back(index);
  character.skins[0].inverse_binds.push_back(glm::translate(glm::mat4(1), glm::vec3(-place)));
}

} // namespace

Point rest_position_of(Joint joint) {
  return bones[joint].place;
}

void add_skeleton(Character& character) {
  character.nodes.resize(joint_count);
  character.skins.push_back({.name = "ogre"});
  for (const int side : both_sides)
    for (std::size_t joint = side == left ? hips : clavicle; joint < bones.size(); ++joint)
      add_joint(static_cast<Joint>(joint), side, character);
}

} // namespace gloam::ogre
