#include "joints/humanoid.hpp"

#include <internal/skeleton.hpp>

#include <algorithm>

namespace gloam {
namespace {

struct NameRule {
  JointKind kind;
  std::initializer_list<std::string_view> words; ///< One word, or two that follow each other.
};

/// The first rule that fits decides. They cover VRM, Mixamo, Unreal, Rigify, 3ds Max's Biped,
/// Character Creator, Daz and MakeHuman.
const std::array<NameRule, 15> name_rules{{
    {JointKind::helper,
     {"ik", "pole", "target", "control", "ctrl", "roll", "twist", "end", "nub", "handslot", "lid",
      "eyelid", "brow", "lash", "metacarpal", "palm", "heel", "share"}},
    {JointKind::thumb, {"thumb"}},
    {JointKind::toe, {"toe", "toes", "ball"}},
    {JointKind::finger, {"finger", "index", "middle", "mid", "ring", "pinky", "little"}},
    {JointKind::eye, {"eye", "eyeball"}},
    {JointKind::jaw, {"jaw", "lowerjaw"}},
    {JointKind::elbow, {"forearm", "lowerarm", "elbow"}},
    {JointKind::shoulder, {"upperarm", "arm", "shldr"}},
    {JointKind::clavicle, {"clavicle", "collar", "shoulder"}},
    {JointKind::wrist, {"hand", "wrist"}},
    {JointKind::hip, {"upleg", "upperleg", "thigh"}},
    {JointKind::knee, {"lowerleg", "calf", "shin", "knee", "leg"}},
    {JointKind::ankle, {"foot", "ankle"}},
    {JointKind::neck, {"neck", "necktwist", "head"}},
    {JointKind::spine, {"spine", "chest", "abdomen", "torso", "waist"}},
}};

JointRole role_by_name(const std::string& name) {
  const SplitName split = split_name(name);
  std::vector<std::string> words = split.words;
  for (std::size_t index = 1; index < split.words.size(); ++index)
    words.push_back(split.words[index - 1] + split.words[index]);
  if (std::ranges::count(words, "necktwist") > 0) // Character Creator's name for the neck itself.
    return {JointKind::neck, split.side};
  for (const NameRule& rule : name_rules)
    if (std::ranges::find_first_of(words, rule.words) != words.end())
      return {rule.kind, split.side};
  return {JointKind::unknown, split.side};
}

bool comes_in_chains(JointKind kind) {
  return kind == JointKind::unknown || kind == JointKind::spine || kind == JointKind::neck ||
         kind == JointKind::thumb || kind == JointKind::finger;
}

glm::dquat about(const glm::dvec3& axis, float least, float most, Random& random) {
  const double angle = glm::radians(random.between(least, most));
  return glm::length(axis) > 1e-6 ? glm::angleAxis(angle, glm::normalize(axis))
                                  : glm::dquat(1.0, 0.0, 0.0, 0.0);
}

glm::dquat by_vector(const glm::dvec3& radians) {
  LocalTransform turned;
  turned.rotate(radians);
  return turned.parts.rotation;
}

/// Toward a random direction that an arm reaches. Half are near the side of the body, where arms
/// mostly are and where they shade most.
glm::dquat swing_arm(const JointAxes& axes, Random& random) {
  const glm::dvec3 up(0.0, 1.0, 0.0);
  const bool hangs = random.below(2) == 0;
  const glm::dvec3 goal =
      double{hangs ? random.between(0.05F, 0.6F) : random.between(-0.3F, 1.0F)} * axes.outward +
      double{hangs ? -1.0F : random.between(-1.0F, 0.9F)} * up +
      double{hangs ? random.between(-0.6F, 0.7F) : random.between(-0.4F, 1.0F)} * axes.forward;
  const auto degrees = static_cast<float>(glm::degrees(
      std::atan2(glm::length(glm::cross(axes.bone, goal)), glm::dot(axes.bone, goal))));
  return about(glm::cross(axes.bone, goal), 0.4F * degrees, degrees, random);
}

} // namespace

std::vector<JointRole> joint_roles(const Character& character) {
  const bool mapped = std::ranges::any_of(
      character.nodes, [](const Node& node) { return !node.humanoid_bone.empty(); });
  std::vector<JointRole> named;
  named.reserve(character.nodes.size());
  for (const Node& node : character.nodes)
    named.push_back(role_by_name(mapped ? node.humanoid_bone : node.name));
  // Some rigs call the upper arm "shoulder", and fingers have many names.
  const std::vector<std::optional<std::size_t>> parents = parents_of(character);
  for (std::size_t node = 0; node < named.size(); ++node) {
    std::optional<std::size_t> above = parents[node];
    if (above && named[node].kind == JointKind::elbow && named[*above].kind == JointKind::clavicle)
      named[*above].kind = JointKind::shoulder;
    for (int depth = 0; above && depth < 4 && named[node].kind == JointKind::unknown; ++depth) {
      if (named[*above].kind == JointKind::wrist)
        named[node].kind = JointKind::finger;
      above = parents[*above];
    }
  }
  // A limb that is split into several bones bends at the first.
  std::vector<JointRole> roles = named;
  for (std::size_t node = 0; node < named.size(); ++node)
    for (const std::size_t child : character.nodes[node].children)
      if (named[child].kind == named[node].kind && named[child].side == named[node].side &&
          !comes_in_chains(named[node].kind))
        roles[child].kind = JointKind::helper;
  return roles;
}

glm::dvec3 random_turn(double degrees, Random& random) {
  while (true) {
    const glm::dvec3 vector{random.between(-1.0F, 1.0F), random.between(-1.0F, 1.0F),
                            random.between(-1.0F, 1.0F)};
    if (glm::length(vector) <= 1.0)
      return glm::radians(degrees) * vector;
  }
}

glm::dquat random_joint_rotation(JointKind kind, const JointAxes& axes, double curl,
                                 Random& random) {
  const glm::dvec3 up(0.0, 1.0, 0.0);
  const glm::dvec3 nod = glm::cross(up, axes.forward); // Turns what is in front downward.
  // In braces, the angles are drawn from left to right with every compiler.
  const auto product = [](std::initializer_list<glm::dquat> rotations) {
    return std::accumulate(rotations.begin(), rotations.end(), glm::dquat(1.0, 0.0, 0.0, 0.0),
                           std::multiplies());
  };
  const auto any = [&](double degrees) { return by_vector(random_turn(degrees, random)); };
  const auto twist = [&](float degrees) { return about(axes.bone, -degrees, degrees, random); };
  const auto bend = static_cast<float>(curl);
  switch (kind) {
  case JointKind::spine:
    return product({about(nod, -5, 10, random), any(22)});
  case JointKind::neck:
    return product({about(up, -20, 20, random), any(25)});
  case JointKind::jaw:
    return product({about(nod, -1, 24, random), any(4)});
  case JointKind::eye:
    return product({about(up, -35, 35, random), about(nod, -25, 25, random)});
  case JointKind::clavicle:
    return any(18);
  case JointKind::shoulder:
    return product({swing_arm(axes, random), twist(50)});
  case JointKind::elbow:
    return product(
        {about(glm::cross(axes.bone, axes.forward), -30, 120, random), twist(45), any(15)});
  case JointKind::wrist:
    return any(55);
  case JointKind::thumb:
    return any(30);
  case JointKind::finger:
    return product(
        {about(glm::cross(up, axes.bone), 75 * bend - 15, 75 * bend + 10, random), any(12)});
  case JointKind::hip:
    return product({about(nod, random.below(2) == 0 ? -110 : -50, 30, random),
                    about(glm::cross(axes.outward, up), -25, 35, random), twist(30)});
  case JointKind::knee:
    return product({about(nod, -5, 130, random), any(8)});
  case JointKind::ankle:
    return product({about(nod, -25, 25, random), any(20)});
  case JointKind::toe:
    return about(nod, -35, 15, random);
  default:
    return any(40);
  }
}

} // namespace gloam
