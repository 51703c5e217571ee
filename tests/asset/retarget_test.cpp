// One motion on skeletons that differ in every way. Where each joint belongs follows by hand.
#include "skeletons.hpp"

#include <internal/retarget.hpp>

#include <gtest/gtest.h>

namespace gloam::test {
namespace {

const glm::dvec3 x_axis(1, 0, 0);
const glm::dvec3 y_axis(0, 1, 0);
const glm::dvec3 z_axis(0, 0, 1);

glm::dquat degrees_about(double degrees, const glm::dvec3& axis) {
  return glm::angleAxis(glm::radians(degrees), axis);
}

Channel turn_of(const Character& character, std::string_view name, const glm::quat& end) {
  return {find_joint(character, name),
          Property::rotation,
          Interpolation::linear,
          {0, 1},
          {0, 0, 0, 1, end.x, end.y, end.z, end.w}};
}

/// In centimetres. In a second it steps 0.5 forward, bows its chest by 90 degrees, lowers the left
/// arm with the forearm forward, and raises the right thigh. Every joint has translation keys.
Character bow() {
  Character motion = humanoid({.size = 100});
  Clip clip{"mixamo.com",
            {turn_of(motion, "Spine1", degrees_about(90, x_axis)),
             turn_of(motion, "LeftArm", degrees_about(-90, z_axis)),
             turn_of(motion, "LeftForeArm", degrees_about(-90, y_axis)),
             turn_of(motion, "RightUpLeg", degrees_about(-90, x_axis))}};
  for (std::size_t node = 1; node < motion.nodes.size(); ++node) {
    const glm::vec3 at(motion.nodes[node].translation);
    clip.channels.push_back({.node = node,
                             .times = {0, 1},
                             .values = {at.x, at.y, at.z, at.x, at.y, node == 1 ? 50 : at.z}});
  }
  motion.clips = {clip};
  return motion;
}

RetargetedMotion retargeted(const Character& motion, const Character& model,
                            const WarningCallback& warn = {}) {
  return retarget({"folder/bow.fbx", std::make_shared<Character>(motion)}, model, warn);
}

Pose pose_in(const Character& motion, Character model, double time = 1.0) {
  model.clips = retargeted(motion, model).clips;
  validate(model);
  return make_pose(model, {.clip = "bow", .time = time});
}

/// Nodes 7, 13 and 16 of humanoid() are the left hand, the right hand and the right foot.
void expect_bow(const Pose& pose, const Build& build = {}) {
  const double arm = build.arm_length;
  for (const auto& [node, expected] : {std::pair(7, glm::dvec3(0.2, 1.3 - arm, 0.65 - arm)),
                                       std::pair(13, glm::dvec3(-0.2 - 2 * arm, 1.3, 0.65)),
                                       std::pair(16, glm::dvec3(-0.1, 0.95, 1.4))}) {
    const glm::dvec3 found =
        glm::inverse(build.facing) * glm::dvec3(pose.world[node][3]) / build.size;
    EXPECT_LT(glm::distance(found, expected), 1e-4)
        << node << ": " << found.x << " " << found.y << " " << found.z;
  }
}

const std::vector<std::string> unreal_names{"pelvis",     "spine_01",   "spine_02", "head",
                                            "upperarm_#", "lowerarm_#", "hand_#",   "thigh_#",
                                            "calf_#",     "foot_#"};

TEST(Retarget, NamesAxesRestPoseFacingAndSizeDoNotMatter) {
  for (const Build& build :
       {Build{}, Build{.names = unreal_names, .sides = {"l", "r"}}, Build{.odd_axes = true},
        Build{.arm_droop = 45}, Build{.size = 0.4, .arm_length = 0.2},
        Build{.facing = degrees_about(180, y_axis)},
        Build{unreal_names, {"l", "r"}, 170, 0.25, 50, true, degrees_about(90, x_axis)}})
    expect_bow(pose_in(bow(), humanoid(build)), build);
}

TEST(Retarget, ATurnedAndScaledArmatureStillStands) {
  Character model = humanoid();
  model.nodes[0].rotation = degrees_about(90, x_axis);
  model.nodes[0].scale = glm::dvec3(0.01);
  model.nodes[1].translation = {0, 0, -100};
  model.nodes[1].rotation = degrees_about(-90, x_axis);
  model.nodes[1].scale = glm::dvec3(100);
  expect_bow(pose_in(bow(), model));
}

TEST(Retarget, OnlyTheHipsGetTranslationKeys) {
  const Character model = humanoid({.arm_length = 0.2});
  const RetargetedMotion motion = retargeted(bow(), model);
  EXPECT_EQ(motion.matched_joints, 16);
  for (const Channel& channel : motion.clips.at(0).channels)
    EXPECT_TRUE(channel.property == Property::rotation || channel.node == 1) << channel.node;
}

TEST(Retarget, BetweenSparseKeysTheArmIsWhereTheMotionHasIt) {
  const Character motion = bow();
  const Pose own = make_pose(motion, {.clip = "mixamo.com", .time = 0.41});
  const Pose pose = pose_in(motion, humanoid({.arm_droop = 45, .odd_axes = true}), 0.41);
  EXPECT_LT(glm::distance(glm::dvec3(own.world[7][3]) / 100.0, glm::dvec3(pose.world[7][3])), 1e-3);
}

TEST(Retarget, LimbsThatAreParentedElsewhereStayOnTheBody) {
  Character model = humanoid({.odd_axes = true});
  for (const char* limb : {"LeftArm", "RightArm", "RightFoot"})
    reparent(model, limb, "Armature");
  expect_bow(pose_in(bow(), model));
}

TEST(Retarget, AMotionWhoseRestIsOneOfItsFramesPlaysAsItIs) {
  Character motion = bow();
  motion.nodes[find_joint(motion, "Spine1")].rotation = degrees_about(30, z_axis);
  motion.nodes[find_joint(motion, "LeftArm")].rotation = degrees_about(70, y_axis);
  expect_bow(pose_in(motion, humanoid()));
}

TEST(Retarget, OnAnotherSkeletonSuchAMotionNeedsItsBindPose) {
  Character motion = bow();
  const Pose bound = rest_pose(motion);
  motion.nodes[find_joint(motion, "Spine1")].rotation = degrees_about(30, z_axis);
  const Character model = humanoid({.odd_axes = true});
  std::string warnings;
  static_cast<void>(retargeted(motion, model, [&](const std::string& one) { warnings += one; }));
  EXPECT_NE(warnings.find("not a T-pose"), std::string::npos);
  add_skin(motion);
  for (std::size_t node = 0; node < motion.nodes.size(); ++node)
    motion.skins[0].inverse_binds[node] = glm::inverse(bound.world[node]);
  expect_bow(pose_in(motion, model));
}

TEST(Retarget, AMotionMayLieAtTheOriginAtRestAsBvhFilesDo) {
  Character motion = bow();
  motion.nodes[1].translation = glm::dvec3(0.0);
  motion.nodes[1].rotation = degrees_about(90, x_axis);
  motion.clips[0].channels.push_back(turn_of(motion, "Hips", degrees_about(0, x_axis)));
  Character model = humanoid({.odd_axes = true});
  model.nodes[0].translation.y = -0.05; // Its ankles are then on the floor.
  expect_bow(pose_in(motion, model));
}

TEST(Retarget, BonesThatInheritRotationsFollowAsInMmd) {
  Character model = humanoid({.odd_axes = true});
  const auto add = [&](Node node, std::size_t parent) {
    model.nodes[parent].children.push_back(model.nodes.size());
    model.nodes.push_back(std::move(node));
  };
  Node twin = model.nodes[find_joint(model, "RightUpLeg")];
  twin.name = "twin";
  twin.children.clear();
  twin.constraint = NodeConstraint{.source = find_joint(model, "RightUpLeg")};
  add(twin, 1);
  add({.name = "cancel", .constraint = NodeConstraint{.source = 3, .weight = -1}}, 5);
  model.nodes.back().translation = model.nodes[6].translation;
  reparent(model, "LeftForeArm", "cancel");
  model.clips = retargeted(bow(), model).clips;
  for (int reader = 0; reader < 2; ++reader) { // The second knows no constraints.
    const Pose pose = make_pose(model, {.clip = "bow", .time = 1});
    expect_bow(pose);
    EXPECT_LT(glm::distance(pose.world[17][1], pose.world[14][1]), 1e-5);
    for (Node& node : model.nodes)
      node.constraint.reset();
  }
}

TEST(Retarget, ALongerSpineSharesTheBend) {
  Character model = humanoid();
  model.nodes[2].children.push_back(model.nodes.size());
  model.nodes.push_back({.name = "SpineMid", .translation = {0, 0.07, 0}});
  reparent(model, "Spine1", "SpineMid");
  const Pose pose = pose_in(bow(), model);
  EXPECT_NEAR(pose.world.back()[1].z, 0.5, 1e-5); // A third of the way from 0 to 90 degrees.
  EXPECT_NEAR(pose.world[3][1].z, 1.0, 1e-5);
}

TEST(Retarget, ACopyOfTheArmatureFollows) {
  Character model = humanoid();
  add_skin(model);
  const std::size_t first = model.nodes.size();
  Skin skin;
  for (Node node : humanoid({.odd_axes = true}).nodes) {
    for (std::size_t& child : node.children)
      child += first;
    node.name += ".001";
    skin.joints.push_back(model.nodes.size());
    skin.inverse_binds.emplace_back(1.0F);
    model.nodes.push_back(std::move(node));
  }
  model.roots.push_back(first);
  model.skins.push_back(skin);
  for (const Pose& pose :
       {pose_in(bow(), model), make_pose(model, {.joints = {{"LeftArm", {0, 0, -90}}}})}) {
    EXPECT_LT(place_of(model, pose, "LeftHand").y, 1.1);
    EXPECT_LT(
        glm::distance(place_of(model, pose, "LeftHand"), place_of(model, pose, "LeftHand.001")),
        1e-5);
  }
}

TEST(Retarget, OtherSkeletonsMatchByNameAndKeepTheirLengths) {
  for (const char* prefix : {"", "rig:", "Crane01_"}) {
    Character motion = skeleton_of("mast(boom(hook),flag)");
    motion.clips = {{"bow",
                     {turn_of(motion, "boom", degrees_about(-90, z_axis)),
                      turn_of(motion, "flag", degrees_about(10, z_axis)),
                      {.node = 2, .times = {0}, .values = {0, 0.1F, 0}}}}};
    for (Node& node : motion.nodes)
      node.name.insert(0, prefix);
    Character model = skeleton_of("Mast_01(Boom_02(Hook_03))");
    model.nodes[2].translation.y = 3;
    EXPECT_NEAR(pose_in(motion, model).world[2][3].x, 3, 1e-5) << prefix;
    std::string warnings;
    static_cast<void>(retargeted(motion, model, [&](const std::string& one) { warnings += one; }));
    EXPECT_NE(warnings.find("flag"), std::string::npos);
  }
}

TEST(Retarget, AMotionThatCannotMoveTheLimbsIsAnError) {
  const Build odd{.names = {"Hips", "Spine", "Spine1", "Head", "#Brazo", "#Codo", "#Mano", "#Muslo",
                            "#Rodilla", "#Pie"}};
  Character model = humanoid(odd);
  add_skin(model);
  EXPECT_THROW(static_cast<void>(retargeted(bow(), model)), Error);
  Character motion = humanoid(odd);
  motion.clips = bow().clips;
  EXPECT_THROW(static_cast<void>(retargeted(motion, humanoid())), Error);
}

} // namespace
} // namespace gloam::test
