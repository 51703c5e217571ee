// What is not drawn does not block: hidden nodes, other levels of detail and outline shells.
#include "reference/shapes.hpp"

#include <gloam/truth.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace gloam {
namespace {

class Undrawn : public testing::Test {
protected:
  /// The least value of each surface.
  std::vector<float> darkest(BakeSettings settings = {}) {
    warnings.clear();
    settings.rays = 16;
    const auto warn = [&](const std::string& warning) { warnings += warning + '\n'; };
    std::vector<float> least;
    for (const auto& values : shapes::values(scene, bake(scene, settings, {.on_warning = warn})))
      least.push_back(std::round(std::ranges::min(values)));
    return least;
  }

  void add_ball(const std::string& name, float radius, bool faces_in = false) {
    const Primitive ball = shapes::sphere({0, 0, 0}, radius, 6);
    shapes::add(scene, name, faces_in ? shapes::inside_out(ball) : ball);
  }

  [[nodiscard]] bool warned_of(const std::string& text) const {
    return warnings.find(text) != std::string::npos;
  }

  /// Two levels of a floor and of a plate, which is at height 1 and 2. A target slides each away,
  /// and so does a clip. Vertex 4 of a floor is its middle.
  void add_sheltered_levels() {
    for (const int level : {0, 1}) {
      shapes::add(scene, "floor_LOD" + std::to_string(level), shapes::floor({0, 0, 0}, 0.1F, 2));
      shapes::add(scene, "plate_LOD" + std::to_string(level), shapes::floor({0, 1 + level, 0}, 1));
      shapes::add_target(scene, "lift", [](glm::vec3 at) { return at + glm::vec3(0, 1, 0); });
    }
    scene.clips = {{"rise"}};
    for (const std::size_t node : {1, 3})
      scene.clips[0].channels.push_back(
          {.node = node, .times = {0, 0.2F}, .values = {0, 0, 0, 0, 1, 0}});
  }

  using Floats = std::vector<float>;
  Character scene;
  std::string warnings;
};

TEST_F(Undrawn, AHiddenNodeIsBakedButDoesNotBlock) {
  add_ball("body", 1);
  add_ball("collider", 2);
  add_ball("spare", 0.5F);
  scene.nodes[1].hidden = scene.nodes[2].hidden = true;
  EXPECT_EQ(darkest(), (Floats{1, 1, 0}));
  EXPECT_TRUE(warned_of("hidden nodes do not block: 'collider', 'spare'; --block"));
  EXPECT_EQ(darkest({.blocking = {"collider"}}), (Floats{0, 1, 0}));
}

TEST_F(Undrawn, AHiddenNodeDoesNotLowerTheGround) {
  shapes::add(scene, "wall", shapes::sheet({0, 1, 0}, {1, 0, 0}, {0, 1, 0}, 2));
  add_ball("collider", 50);
  scene.nodes[1].hidden = true;
  // The middle of the wall is 1 above the ground, which takes a segment of the projected disc.
  const double segment = (std::acos(0.5) - 0.5 * std::sqrt(0.75)) / std::acos(-1.0);
  const Occlusion occlusion = bake(scene, {.rays = 1024, .distance = 2.0, .ground = true});
  EXPECT_NEAR(shapes::values(scene, occlusion)[0][4], 1 - segment, 0.01);
}

TEST_F(Undrawn, EachLevelIsBakedInItsOwnScene) {
  add_ball("fine", 1);
  add_ball("heart", 0.5F);
  add_ball("middle", 1.2F);
  add_ball("coarse", 0.8F);
  scene.roots = {0, 1};
  scene.nodes[0].lower_levels = {2, 3};
  EXPECT_EQ(darkest(), (Floats{1, 0, 1, 1}));
  EXPECT_TRUE(warned_of("'middle', 'coarse'"));
  EXPECT_EQ(std::ranges::count(warnings, '\n'), 1);
  EXPECT_EQ(darkest({.blocking = {"*"}}), (Floats{0, 0, 1, 0}));
  add_ball("dome", 3);
  EXPECT_EQ(darkest(), (Floats{0, 0, 1, 0, 0}));
}

TEST_F(Undrawn, EachLevelHasItsOwnDeltasClipsAndTruth) {
  add_sheltered_levels();
  const BakeSettings settings{.rays = 1024, .clips = {"rise"}};
  std::vector<double> progress;
  const auto report = [&](double done) { return progress.emplace_back(done) >= 0.0; };
  const Occlusion occlusion = bake(scene, settings, {.on_progress = report});
  EXPECT_TRUE(std::ranges::is_sorted(progress) && progress.back() == 1.0);
  EXPECT_EQ(occlusion.settings, settings);
  const std::array poses{make_pose(scene, {{{"lift", 1}}}),
                         make_pose(scene, {.clip = "rise", .time = 0.2})};
  std::size_t reported = 0;
  trace_poses(scene, poses, settings, [&](std::size_t pose, const auto& truth) {
    EXPECT_EQ(pose, reported++);
    for (const int level : {0, 1}) {
      const double open = 1 - shapes::plate_form_factor(1, 2 + level);
      EXPECT_NEAR(truth[2 * level][4], open, 0.01);
      EXPECT_NEAR(blend_occlusion(scene, occlusion, poses[pose])[2 * level][4], open, 0.02);
    }
  });
  EXPECT_EQ(reported, 2);
}

TEST_F(Undrawn, OneLevelsMixesLeaveTheOthersAlone) {
  add_sheltered_levels();
  const Pose half = make_pose(scene, {{{"lift", 0.5F}}});
  BakeSettings settings{.rays = 64, .mixes = true, .mix_poses = 100};
  const auto whole = blend_occlusion(scene, bake(scene, settings), half);
  for (const std::size_t level : {0, 1}) {
    settings.level = level;
    EXPECT_EQ(blend_occlusion(scene, bake(scene, settings), half)[2 * level], whole[2 * level]);
  }
}

TEST_F(Undrawn, AnOutlineShellDoesNotBlock) {
  add_ball("body", 1);
  add_ball("ink", 1.04F, true);
  for (const double mirror : {1.0, -1.0}) {
    scene.nodes[0].scale.x = scene.nodes[1].scale.x = mirror;
    EXPECT_EQ(darkest(), (Floats{1, 1}));
    EXPECT_TRUE(warned_of("outline shells do not block, and get the value 1: 'ink'"));
    EXPECT_FALSE(warned_of("inside out"));
  }
  EXPECT_EQ(darkest({.blocking = {"ink"}})[0], 0.0F);
  shapes::add_material(scene).double_sided = true;
  EXPECT_EQ(darkest()[0], 0.0F);
}

TEST_F(Undrawn, ACoveredShellIsKnownByAMaterialThatOnlyOutlinesHave) {
  add_ball("head", 1);
  add_ball("head ink", 1.02F, true);
  add_ball("helmet", 1.5F);
  add_ball("helmet ink", 1.52F, true);
  scene.materials.resize(1);
  for (const std::size_t mesh : {1, 3})
    scene.meshes[mesh].primitives[0].material = 0;
  EXPECT_EQ(darkest(), (Floats{0, 1, 1, 1}));
  scene.meshes[2].primitives[0].material = 0;
  EXPECT_EQ(darkest(), (Floats{0, 0, 1, 1}));
  EXPECT_TRUE(warned_of(": 'helmet ink';"));
}

TEST_F(Undrawn, ARoomAndALiningAreNoOutlines) {
  add_ball("body", 1);
  shapes::add(scene, "room", shapes::inside_out(shapes::box({0, 0, 0}, glm::vec3(1.5F))));
  EXPECT_EQ(darkest()[0], 0.0F);
  scene = {};
  add_ball("body", 1);
  add_ball("lining", 1.04F, true);
  add_ball("coat", 1.1F);
  EXPECT_EQ(darkest(), (Floats{0, 0, 1}));
  EXPECT_EQ(warnings, "");
}

TEST_F(Undrawn, AFlippedCopyThatLinesASleeveIsNotInsideOut) {
  add_ball("arm", 1);
  add_ball("lining", 1.1F, true);
  add_ball("sleeve", 1.1F);
  EXPECT_EQ(darkest(), (Floats{0, 0, 1}));
  EXPECT_EQ(warnings, "");
}

TEST_F(Undrawn, ACapeThatFacesTheBodyBlocksButTheOutlineOfAnOpenMeshDoesNot) {
  const auto back_of = [](Primitive ball) {
    std::erase_if(ball.triangles, [&](glm::uvec3 at) { return ball.positions[at.x].z > -0.1F; });
    return ball;
  };
  add_ball("body", 1);
  shapes::add(scene, "cape", back_of(shapes::inside_out(shapes::sphere({0, 0, 0}, 1.04F, 6))));
  EXPECT_EQ(darkest()[0], 0.0F);
  EXPECT_EQ(warnings, "");
  scene.meshes[0].primitives[0] = back_of(scene.meshes[0].primitives[0]);
  darkest();
  EXPECT_TRUE(warned_of("outline shells do not block, and get the value 1: 'cape'"));
}

TEST_F(Undrawn, AColliderDoesNotBlock) {
  add_ball("Hero", 1);
  add_ball("UCX_Hero_01", 2);
  EXPECT_EQ(darkest(), (Floats{1, 1}));
  EXPECT_TRUE(warned_of("colliders, which engines do not draw, do not block: 'UCX_Hero_01'"));
  EXPECT_EQ(darkest({.blocking = {"UCX_*"}}), (Floats{0, 1}));
}

TEST_F(Undrawn, NumbersOfDifferentNamesAreLevelsOnlyIfTheShapesCoincide) {
  add_ball("Body_LOD0", 1);
  add_ball("Merged_LOD1", 1.05F);
  EXPECT_EQ(darkest(), (Floats{1, 1}));
  scene = {};
  add_ball("Body_LOD0", 1);
  shapes::add(scene, "Helmet_LOD1", shapes::sphere({0, 0.8F, 0}, 0.7F, 6));
  EXPECT_EQ(darkest()[0], 0.0F);
  EXPECT_EQ(warnings, "");
}

} // namespace
} // namespace gloam
