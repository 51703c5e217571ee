// Corrections for the skeleton, and the motion that they learn from.
#include "reference/pixels.hpp"
#include "reference/shapes.hpp"
#include "reference/textbook.hpp"

#include <baker/motion.hpp>
#include <baker/test_poses.hpp>

#include <gloam/bake.hpp>
#include <gloam/export.hpp>

#include <glm/gtc/matrix_transform.hpp>
#include <gtest/gtest.h>

#include <algorithm>

namespace gloam {
namespace {

/// A small square under a plate on a node of its own. The clip "lift" raises the plate from 0.5 to
/// 2 in a second, and the target "grow" makes it twice as wide.
Character lifted_plate() {
  Character scene;
  shapes::add(scene, "square", shapes::floor({0, 0, 0}, 0.05F));
  shapes::add(scene, "plate", shapes::floor({0, 0, 0}, 0.5F));
  shapes::add_target(scene, "grow", [](glm::vec3 at) { return 2.0F * at; });
  scene.nodes[1].translation = {0, 0.5, 0};
  scene.clips = {{"lift", {{.node = 1, .times = {0, 1}, .values = {0, 0.5F, 0, 0, 2, 0}}}}};
  return scene;
}

float square_value(const Character& scene, const Occlusion& occlusion, const PoseRequest& request) {
  return blend_occlusion(scene, occlusion, make_pose(scene, request))[0][0];
}

/// A trunk with two skinned arms in a T-pose, under Mixamo's names, and no clips.
Character t_pose() {
  Character scene;
  shapes::add(scene, "trunk", shapes::box({0, 1, 0}, {0.15F, 0.4F, 0.1F}, 4));
  Skin skin;
  for (const float side : {1.0F, -1.0F}) {
    Primitive arm = shapes::box({0.5F * side, 1.35F, 0}, {0.27F, 0.05F, 0.08F}, 2);
    arm.influences_per_vertex = 1;
    arm.influences.assign(arm.positions.size(),
                          {static_cast<std::uint32_t>(skin.joints.size()), 1});
    shapes::add(scene, "arm mesh", arm);
    scene.nodes.back().skin = 0;
    const glm::vec3 shoulder(0.22F * side, 1.35F, 0);
    scene.roots.push_back(scene.nodes.size());
    skin.joints.push_back(scene.nodes.size());
    skin.inverse_binds.push_back(glm::translate(glm::mat4(1), -shoulder));
    scene.nodes.push_back(
        {.name = side > 0 ? "mixamorig:LeftArm" : "mixamorig:RightArm", .translation = shoulder});
  }
  scene.skins = {skin};
  return scene;
}

TEST(Joints, AnAnimatedNodeGetsTheFormFactorBetweenAndWithTargets) {
  const Character scene = lifted_plate();
  const Occlusion baked = bake(scene, best_settings(scene, {.motions = {{"l*"}}}));
  for (const double time : {0.13, 0.5, 0.9})
    for (const float grow : {0.0F, 0.6F})
      EXPECT_NEAR(square_value(scene, baked, {{{"grow", grow}}, "lift", time}),
                  1 - shapes::plate_form_factor(0.5 * (1 + grow), 0.5 + 1.5 * time), 0.03)
          << time << " " << grow;
}

TEST(Joints, TheCorrectionIsZeroAtRestAndBoundedFarAway) {
  const Character scene = lifted_plate();
  const Occlusion baked = bake(scene, {.rays = 64, .joints = true});
  const Occlusion plain = bake(scene, {.rays = 64});
  const Pose grown = make_pose(scene, {{{"grow", 0.4F}}});
  EXPECT_EQ(blend_occlusion(scene, baked, grown), blend_occlusion(scene, plain, grown));
  const auto correction_at = [&](double height) {
    Pose pose = rest_pose(scene);
    pose.world[1][3].y = height;
    return occlusion_corrections(baked, pose)[0][0];
  };
  EXPECT_GT(correction_at(1e6), 0.2F);
  EXPECT_EQ(correction_at(1e6), correction_at(2.5));
}

TEST(Joints, ABakedClipCountsNothingTwice) {
  const Character scene = lifted_plate();
  const Occlusion baked = bake(scene, {.rays = 512, .clips = {"lift"}, .joints = true});
  ASSERT_FALSE(baked.corrections.networks.empty());
  for (const double time : {0.21, 0.77})
    EXPECT_NEAR(square_value(scene, baked, {.clip = "lift", .time = time}),
                1 - shapes::plate_form_factor(0.5, 0.5 + 1.5 * time), 0.015);
}

TEST(Joints, LoweredArmsShadeTheFlanksWithNoClips) {
  const Character scene = t_pose();
  const BakeSettings settings = best_settings(scene, {.rays = 128});
  const Occlusion baked = bake(scene, settings, {.threads = 2});
  const Pose pose = make_pose(
      scene, {.joints = {{"mixamorig:LeftArm", {0, 0, -72}}, {"mixamorig:RightArm", {0, 0, 65}}}});
  textbook::PixelError with;
  textbook::PixelError without;
  for (const auto& pixels : textbook::trace_pixels(
           scene, pose, textbook::views_from_all_sides({0, 1, 0}, 1.3F, 12, 48), 16)) {
    with.add(pixels, textbook::flattened(blend_occlusion(scene, baked, pose)));
    without.add(pixels,
                textbook::flattened(blend_occlusion(scene, baked, pose, {.joints = false})));
  }
  EXPECT_LT(with.rms(), 0.5 * without.rms());
  EXPECT_EQ(export_bake(scene, baked), export_bake(scene, bake(scene, settings, {.threads = 1})));
}

TEST(Joints, RandomPosesMostlyLowerAnArmOnItsOwnSide) {
  const Character scene = t_pose();
  int lowered = 0;
  for (const Pose& pose : plausible_skeleton_poses(scene, {}, 200, 0)) {
    const glm::dvec3 left_arm = pose.world[scene.skins[0].joints[0]][0];
    EXPECT_GT(left_arm.x, -0.95);
    lowered += left_arm.y < -0.5 ? 1 : 0;
  }
  EXPECT_GT(lowered, 50);
}

TEST(Joints, ASmallSpringBoneIsSampled) {
  Character scene = t_pose();
  Primitive lock = shapes::box({0, 1.2F, 0.13F}, {0.02F, 0.03F, 0.01F}); // 0.5% of the surface.
  lock.influences_per_vertex = 1;
  lock.influences.assign(lock.positions.size(), {2, 1});
  shapes::add(scene, "lock mesh", lock);
  scene.nodes.back().skin = 0;
  const std::size_t node = scene.nodes.size();
  scene.roots.push_back(node);
  scene.nodes.push_back({.translation = {0, 1.23, 0.13}});
  scene.skins[0].joints.push_back(node);
  scene.skins[0].inverse_binds.push_back(glm::translate(glm::mat4(1), {0, -1.23F, -0.13F}));
  for (const auto& [name, spring, sampled] :
       {std::tuple("lock", false, 0), std::tuple("lock", true, 1),
        std::tuple("Hair_01", false, 1)}) {
    scene.nodes[node].name = name;
    scene.nodes[node].spring = spring;
    const Occlusion baked = bake(scene, {.rays = 8, .joints = true});
    const auto has_range = [&](const JointInput& one) {
      return one.node == node && one.low != one.high;
    };
    EXPECT_EQ(std::ranges::count_if(baked.corrections.joints, has_range), sampled);
  }
}

TEST(Joints, AModelThatCannotMoveIsToldSo) {
  Character scene = lifted_plate();
  scene.clips.clear();
  std::string warnings;
  const Occlusion baked = bake(scene, {.joints = true},
                               {.on_warning = [&](const std::string& one) { warnings += one; }});
  EXPECT_TRUE(baked.corrections.networks.empty());
  EXPECT_NE(warnings.find("no joint"), std::string::npos);
}

TEST(Joints, AnExpressionThatFadesABlockerIsWarnedOf) {
  Character scene = lifted_plate();
  shapes::add_material(scene).name = "felt";
  scene.expressions = {{.name = "bare", .faded_materials = {0}}};
  std::string warnings;
  const BakeContext context{.on_warning = [&](const std::string& one) { warnings += one; }};
  (void)bake(scene, {.rays = 16, .receive_only = {"felt"}}, context);
  EXPECT_EQ(warnings.find("opacity"), std::string::npos);
  (void)bake(scene, {.rays = 16}, context);
  EXPECT_NE(warnings.find("'bare' change the opacity of 'felt'"), std::string::npos);
}

TEST(MotionFiles, WhatMatchesNothingIsAnError) {
  const Character scene = t_pose();
  const auto other = std::make_shared<Character>(lifted_plate());
  EXPECT_THROW((void)motion_clips(scene, {.motions = {{"other.glb", other}}}, {}), Error);
  EXPECT_THROW((void)motion_clips(*other, {.motions = {{"walk*"}}}, {}), Error);
}

} // namespace
} // namespace gloam
