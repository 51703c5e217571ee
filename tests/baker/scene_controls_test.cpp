#include "reference/shapes.hpp"

#include <gloam/bake.hpp>

#include <gtest/gtest.h>

namespace gloam {
namespace {

/// A floor, whose vertex 4 is in the middle, under a plate that a target lifts from 1 to 2.
Character sheltered_floor(float half_side = 1.0F) {
  Character scene;
  shapes::add(scene, "floor", shapes::floor({0, 0, 0}, 1, 2));
  shapes::add(scene, "plate", shapes::floor({0, 1, 0}, half_side, 2));
  shapes::add_material(scene).name = "slate";
  shapes::add_target(scene, "lift", [](glm::vec3 at) { return at + glm::vec3(0, 1, 0); });
  return scene;
}

double middle_value(const Character& scene, BakeSettings settings, const std::string& target = {},
                    std::size_t surface = 0) {
  settings.rays = 4096;
  return shapes::values(scene, bake(scene, settings), target)[surface][4];
}

std::string warnings_of(const Character& scene, const BakeSettings& settings) {
  std::string all;
  std::ignore = bake(scene, settings, {.on_warning = [&](const std::string& one) { all += one; }});
  return all;
}

const double under_low_plate = 1 - shapes::plate_form_factor(1, 1);
const double under_high_plate = 1 - shapes::plate_form_factor(1, 2);

// A ceiling at height h is within d of the rays with cosine over h / d: 1 - (h / d)^2 of them.
TEST(SceneControls, DistanceLimitsTheRays) {
  const Character scene = sheltered_floor(100);
  EXPECT_NEAR(middle_value(scene, {.distance = 4.0}), 1.0 / 16, 0.005);
  EXPECT_NEAR(middle_value(scene, {.distance = 4.0}, "lift"), 1.0 / 4, 0.005);
  const double size = glm::length(glm::dvec3(200, 1, 200));
  EXPECT_NEAR(middle_value(scene, {.distance = 400 / size, .distance_unit = DistanceUnit::percent}),
              1.0 / 16, 0.005);
}

// The integral of (1 - h / (d c)) 2c dc from c = h / d to 1 is (1 - h / d)^2.
TEST(SceneControls, FalloffFadesBlockersWithDistance) {
  const BakeSettings settings{.distance = 4.0, .falloff = 1.0};
  EXPECT_NEAR(middle_value(sheltered_floor(100), settings), 1 - 0.75 * 0.75, 0.005);
  EXPECT_NEAR(middle_value(sheltered_floor(100), settings, "lift"), 1 - 0.5 * 0.5, 0.005);
}

TEST(SceneControls, MinimumRaisesOnlyLowerValues) {
  EXPECT_FLOAT_EQ(middle_value(sheltered_floor(), {.minimum = 0.6}), 0.6F);
  EXPECT_NEAR(middle_value(sheltered_floor(), {.minimum = 0.6}, "lift"), under_high_plate, 0.005);
}

TEST(SceneControls, GroundHidesTheLowerHalfOfTheSky) {
  Character scene;
  shapes::add(scene, "ball", shapes::sphere({0, 7, 0}, 1, 2));
  const Occlusion occlusion = bake(scene, {.rays = 4096, .ground = true});
  for (const glm::vec4& vertex : occlusion.surfaces[0].rest)
    EXPECT_NEAR(vertex.w, (1 + vertex.y) / 2, 0.005);
}

TEST(SceneControls, AnOccluderBlocksInItsDefaultPoseAndIsNotBaked) {
  auto roof = std::make_shared<Character>(sheltered_floor());
  roof->roots = {1};
  roof->meshes[1].weights = {1.0F};
  Character scene;
  shapes::add(scene, "floor", shapes::floor({0, 0, 0}, 1, 2));
  const Occlusion occlusion = bake(scene, {.rays = 4096, .occluders = {{"roof.glb", roof}}});
  ASSERT_EQ(occlusion.surfaces.size(), 1U);
  EXPECT_NEAR(occlusion.surfaces[0].rest[4].w, under_high_plate, 0.005);
}

TEST(SceneControls, IgnoredSurfacesNeitherBlockNorReceive) {
  for (const char* glob : {"plate", "p?a*", "*late", "material:slate", "node:plate", "mesh:pl*"})
    EXPECT_EQ(middle_value(sheltered_floor(), {.ignored = {glob}}), 1.0) << glob;
  for (const char* glob : {"plat", "node:slate", "Plate"})
    EXPECT_NEAR(middle_value(sheltered_floor(), {.ignored = {glob}}), under_low_plate, 0.005);
  EXPECT_EQ(middle_value(sheltered_floor(), {.ignored = {"floor"}}), 1.0);
}

TEST(SceneControls, ReceiveOnlySurfacesAreShadedButDoNotShade) {
  EXPECT_EQ(middle_value(sheltered_floor(), {.receive_only = {"plate"}}), 1.0);
  EXPECT_NEAR(middle_value(sheltered_floor(), {.receive_only = {"floor"}}), under_low_plate, 0.005);
}

TEST(SceneControls, ATwoSidedCardTakesItsMoreOpenSide) {
  Character scene = sheltered_floor();
  shapes::add(scene, "cellar", shapes::floor({0, -1.5F, 0}, 1));
  const BakeSettings settings{.two_sided = {"floor"}};
  EXPECT_NEAR(middle_value(scene, settings), 1 - shapes::plate_form_factor(1, 1.5), 0.005);
  EXPECT_NEAR(middle_value(scene, settings, "lift"), under_high_plate, 0.005);
}

TEST(SceneControls, OnlyTheChosenTargetsAreBaked) {
  Character scene = sheltered_floor();
  shapes::add_target(scene, "shift", [](glm::vec3 at) { return at + glm::vec3(9, 0, 0); });
  EXPECT_NEAR(middle_value(scene, {.targets = {"l*"}}, "lift"), under_high_plate, 0.005);
  EXPECT_NEAR(middle_value(scene, {.targets = {"l*"}}, "shift"), under_low_plate, 0.005);
}

TEST(SceneControls, APoseStandsInForRest) {
  Character scene = sheltered_floor();
  scene.clips.push_back({"rise", {{.node = 1, .times = {0, 2}, .values = {0, 0, 0, 0, 2, 0}}}});
  const BakeSettings frame{.pose = PoseRequest{.clip = "rise", .time = 1.0}};
  EXPECT_NEAR(middle_value(scene, frame), under_high_plate, 0.005);
  EXPECT_NEAR(middle_value(scene, frame, "lift"), 1 - shapes::plate_form_factor(1, 3), 0.005);

  // A held target has no deltas, so drawing the same pose does not count it twice.
  const BakeSettings held{.pose = PoseRequest{.weights = {{"lift", 1.0F}}}};
  EXPECT_NEAR(middle_value(scene, held, "lift"), under_high_plate, 0.005);
  EXPECT_NE(warnings_of(scene, held).find("lift"), std::string::npos);
}

TEST(SceneControls, WarnsOfPatternsThatMatchNothing) {
  EXPECT_EQ(warnings_of(sheltered_floor(), {.ignored = {"plate"}, .targets = {"*"}}), "");
  EXPECT_NE(warnings_of(sheltered_floor(), {.ignored = {"hat"}}).find("'hat'"), std::string::npos);
  EXPECT_NE(warnings_of(sheltered_floor(), {.targets = {"jaw"}}).find("'jaw'"), std::string::npos);
}

TEST(SceneControls, WarnsOfAMeshThatIsInsideOutButNotOfOneThatIsHidden) {
  Character scene;
  shapes::add(scene, "head", shapes::sphere({0, 0, 0}, 1, 4));
  shapes::add(scene, "tooth", shapes::sphere({0, 0, 0}, 0.1F, 2));
  EXPECT_EQ(warnings_of(scene, {}), "");
  shapes::add(scene, "hand", shapes::inside_out(shapes::sphere({3, 0, 0}, 1, 4)));
  EXPECT_TRUE(warnings_of(scene, {}).starts_with("mesh 'hand' looks inside out"));
}

} // namespace
} // namespace gloam
