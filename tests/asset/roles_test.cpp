// The joint lists of common rigs. "name=role" states the role that a joint must get.
#include "skeletons.hpp"

#include <internal/rig.hpp>

#include <gtest/gtest.h>

namespace gloam::test {
namespace {

void expect_roles(std::string_view tree, const std::string& prefix = "", bool numbered = false) {
  Character character = skeleton_of(tree);
  std::vector<std::string> expected;
  for (Node& node : character.nodes) {
    const std::size_t equals = node.name.find('=');
    expected.push_back(equals == std::string::npos ? "" : node.name.substr(equals + 1));
    node.name = prefix + node.name.substr(0, equals) +
                (numbered ? "_0" + std::to_string(expected.size()) : "");
  }
  add_skin(character);
  const Rig rig = rig_of(character);
  for (std::size_t node = 0; node < expected.size(); ++node)
    EXPECT_EQ(role_text(rig, node), expected[node]) << character.nodes[node].name;
}

TEST(Roles, MixamoAndReadyPlayerMeWithAnyAffix) {
  constexpr std::string_view tree =
      "Hips=hips(Spine=spine 1(Spine1=spine 2(Neck=neck(Head=head(HeadTop_End=helper,"
      "LeftEye=left eye)),LeftShoulder=left clavicle(LeftArm=left upper arm("
      "LeftForeArm=left forearm(LeftHand=left hand(LeftHandThumb1=left thumb,"
      "LeftHandRing1=left ring finger 1(LeftHandRing2=left ring finger 2("
      "LeftHandRing3=left ring finger 3(LeftHandRing4=helper))))))))),"
      "RightUpLeg=right thigh(RightLeg=right shin(RightFoot=right foot("
      "RightToeBase=right toe(RightToe_End=helper)))))";
  for (const char* prefix : {"", "mixamorig:", "mixamorig", "mixamorig1_", "Heroine_"})
    for (const bool numbered : {false, true})
      expect_roles(tree, prefix, numbered);
}

TEST(Roles, VRoid) {
  expect_roles("Root(J_Bip_C_Hips=hips(J_Bip_C_Spine=spine 1(J_Bip_C_Chest=spine 2("
               "J_Bip_C_UpperChest=spine 3(J_Bip_C_Neck=neck(J_Bip_C_Head=head("
               "J_Adj_L_FaceEye=left eye,J_Sec_Hair1_01=spring)),J_Bip_L_Shoulder=left clavicle("
               "J_Bip_L_UpperArm=left upper arm(J_Bip_L_LowerArm=left forearm("
               "J_Bip_L_Hand=left hand(J_Bip_L_Little1=left little finger))))))),"
               "J_Bip_L_UpperLeg=left thigh(J_Sec_L_SkirtBack0=spring,J_Bip_L_LowerLeg=left shin("
               "J_Bip_L_Foot=left foot(J_Bip_L_ToeBase=left toe)))))");
}

TEST(Roles, Unreal) {
  expect_roles("root(pelvis=hips(spine_01=spine 1(spine_02=spine 2(neck_01=neck(head=head),"
               "clavicle_l=left clavicle(upperarm_l=left upper arm(upperarm_twist_01_l=helper,"
               "upperarm_correctiveRoot_l,lowerarm_l=left forearm(hand_l=left hand("
               "index_metacarpal_l=helper(index_01_l=left index finger))))))),"
               "thigh_l=left thigh(calf_l=left shin(foot_l=left foot(ball_l=left toe)))),"
               "ik_foot_root=helper(ik_foot_l=helper))");
}

TEST(Roles, CharacterCreator) {
  expect_roles("BoneRoot(Hip=hips(Pelvis=helper(L_Thigh=left thigh(L_ThighTwist01=helper,"
               "L_Calf=left shin(L_KneeShareBone=helper,L_Foot=left foot(L_ToeBase=left toe("
               "L_MidToe1))))),Waist=spine 1(Spine01=spine 2(NeckTwist01=neck 1("
               "NeckTwist02=neck 2(Head=head(JawRoot=jaw,UpperJaw,R_Eye=right eye))),"
               "L_Clavicle=left clavicle(L_Upperarm=left upper arm(L_Forearm=left forearm("
               "L_Hand=left hand(L_Mid1=left middle finger))))))))",
               "CC_Base_");
}

TEST(Roles, RigifyWithItsLooseLimbs) {
  expect_roles("spine=hips(spine.001=spine 1(spine.002=spine 2(spine.003=spine 3(spine.004=neck 1("
               "spine.005=neck 2(spine.006=head)))))),shoulder.L=left clavicle,"
               "upper_arm.L=left upper arm(upper_arm.L.001=helper(forearm.L=left forearm("
               "forearm.L.001=helper(hand.L=left hand(palm.01.L=helper("
               "f_index.01.L=left index finger)))))),thigh.L=left thigh(thigh.L.001=helper("
               "shin.L=left shin(foot.L=left foot(toe.L=left toe))))",
               "DEF-");
}

TEST(Roles, RigifysControlsAreNoBonesAndItsLooseFaceIsOnTheHead) {
  constexpr std::string_view spine =
      "DEF-spine=hips(DEF-spine.001=spine 1(DEF-spine.002=spine 2(DEF-spine.003=spine 3("
      "DEF-spine.004=neck 1(DEF-spine.005=neck 2(DEF-spine.006=head))))))";
  expect_roles(std::string(spine) + ",torso=helper(hips=helper,chest=helper(head=helper))");
  Character character =
      skeleton_of("DEF-spine(DEF-spine.001(DEF-spine.002(DEF-spine.003("
                  "DEF-spine.004(DEF-spine.005(DEF-spine.006)))))),DEF-chin,stand");
  character.nodes[7].translation = character.nodes[8].translation = {0, 0.62, 0.1};
  const Rig rig = rig_of(character);
  EXPECT_EQ(rig.leaders[7], 6);
  EXPECT_FALSE(rig.leaders[8]);
}

TEST(Roles, Mmd) {
  expect_roles(
      "全ての親(センター=hips(上半身=spine 1(上半身２=spine 2(首=neck(頭=head(左目=left eye,"
      "前髪1=spring)),左肩P(左肩=left clavicle(左腕=left upper arm(左腕捩=helper("
      "左ひじ=left forearm(左手首=left hand(左親指０=left thumb 1(左親指１=left thumb 2))"
      "))))))),下半身=helper(足.R=right thigh(ひざ.R=right shin(足首.R=right foot("
      "つま先.R=right toe))))),右足ＩＫ)");
}

TEST(Roles, BipedAndDaz) {
  expect_roles("Pelvis=hips(Spine=spine(L Thigh=left thigh(L Calf=left shin),Neck=neck("
               "L Clavicle=left clavicle(L UpperArm=left upper arm(L Forearm=left forearm("
               "L Hand=left hand(L Finger0=left thumb 1(L Finger01=left thumb 2),"
               "L Finger1=left index finger)))))))",
               "Bip01 ");
  expect_roles("hip=hips(pelvis=helper(lThighBend=left thigh(lThighTwist=helper(lShin=left shin))),"
               "abdomenLower=spine 1(chestUpper=spine 2(lCollar=left clavicle("
               "lShldrBend=left upper arm(lForearmBend=left forearm)))))");
}

TEST(Roles, KinectNamesItsJointsAndNotItsBones) {
  expect_roles("SpineBase=hips(HipLeft=left thigh(KneeLeft=left shin(AnkleLeft=left foot("
               "FootLeft=left toe))),HipRight=right thigh,SpineMid=spine 1(SpineShoulder=spine 2("
               "ShoulderLeft=left upper arm(ElbowLeft=left forearm(WristLeft=left hand("
               "HandLeft=helper))))))");
}

TEST(Roles, OneWordOfANameDecidesNothing) {
  expect_roles("SpineMid=spine(Head=head(EyeBall.L=left eye,EarRing.L,UpperLipMiddle,"
               "Eyelid.L=helper),Arm_Armor.L,LegPouch.R)");
}

TEST(Roles, AHumanoidMapOverrulesTheNames) {
  Character character = skeleton_of("one(LeftFoot(two))");
  character.nodes[0].humanoid_bone = "leftHand";
  character.nodes[2].humanoid_bone = "leftThumbMetacarpal";
  const Rig rig = rig_of(character);
  EXPECT_EQ(role_text(rig, 0), "left hand");
  EXPECT_EQ(role_text(rig, 1), "");
  EXPECT_EQ(role_text(rig, 2), "left thumb");
}

} // namespace
} // namespace gloam::test
