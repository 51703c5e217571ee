#include <gloam/error.hpp>
#include <gloam/occlusion.hpp>

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

namespace gloam {
namespace {

/// A triangle under a parent node, with a target that lifts its first corner by 2.
Character posed_triangle() {
  const Primitive triangle{.positions = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                           .normals = std::vector(3, glm::normalize(glm::vec3(1))),
                           .triangles = {{0, 1, 2}},
                           .morphs = {{.vertices = {0}, .positions = {{0, 2, 0}}}}};
  return {.meshes = {{.primitives = {triangle}, .targets = {0}}},
          .nodes = {{.children = {1}}, {.mesh = 0}},
          .roots = {0},
          .targets = {"lift"}};
}

PosedVertices vertices_in(const Character& character, const PoseRequest& request = {}) {
  validate(character);
  return pose_vertices(character, make_pose(character, request), surfaces_of(character)[0]);
}

glm::dvec3 corner_at(const Channel& channel, double time) {
  Character character = posed_triangle();
  character.clips = {{"clip", {channel}}};
  return vertices_in(character, {.clip = "clip", .time = time}).positions[0];
}

void expect_close(glm::dvec3 found, glm::dvec3 expected) {
  EXPECT_LT(glm::distance(found, expected), 1e-6) << found.x << ' ' << found.y << ' ' << found.z;
}

TEST(Pose, ScalesThenTurnsThenMovesChildFirst) {
  Character character = posed_triangle();
  character.nodes[1].translation = {1, 0, 0};
  character.nodes[0] = {.children = {1},
                        .translation = {0, 0, 5},
                        .rotation = glm::angleAxis(std::numbers::pi / 2, glm::dvec3(0, 0, 1)),
                        .scale = {3, 1, 1}};
  expect_close(vertices_in(character).positions[0], {0, 6, 5});
}

TEST(Pose, NormalsStayOutwardAndSquareUnderUnevenAndNegativeScale) {
  Character character = posed_triangle();
  character.nodes[0].scale = {-2, 1, 4};
  expect_close(vertices_in(character).normals[0], glm::normalize(glm::dvec3(-0.5, 1, 0.25)));
}

TEST(Pose, WeightsComeFromTheRequestTheClipTheNodeOrTheMeshInThatOrder) {
  Character character = posed_triangle();
  character.meshes[0].weights = {0.5F};
  EXPECT_EQ(vertices_in(character).positions[0].y, 1.0);
  EXPECT_EQ(rest_pose(character).weights[0], 0.0F);
  character.nodes[1].weights = {1.0F};
  EXPECT_EQ(vertices_in(character).positions[0].y, 2.0);
  character.clips = {
      {"clip", {{.node = 1, .property = Property::weights, .times = {0}, .values = {2}}}}};
  EXPECT_EQ(vertices_in(character, {.clip = "clip"}).positions[0].y, 4.0);
  EXPECT_EQ(vertices_in(character, {{{"lift", -1}}, "clip"}).positions[0].y, -2.0);
}

TEST(Pose, MorphsThenSkinsWithAnyNumberOfInfluencesAndIgnoresTheMeshNode) {
  Character character = posed_triangle();
  Primitive& triangle = character.meshes[0].primitives[0];
  triangle.influences_per_vertex = 8;
  character.skins.emplace_back();
  for (std::uint32_t joint = 0; joint < 8; ++joint) {
    character.skins[0].joints.push_back(character.nodes.size());
    character.skins[0].inverse_binds.emplace_back(1.0F)[3].z = -1.0F;
    character.nodes.push_back({.translation = {joint, 0, 0}, .scale = {1, 3, 1}});
  }
  for (std::uint32_t influence = 0; influence < 24; ++influence)
    triangle.influences.push_back({influence % 8, 0.125F});
  character.nodes[1].skin = 0;
  character.nodes[1].translation = {99, 99, 99};
  expect_close(vertices_in(character, {{{"lift", 1}}}).positions[0], {4.5, 6, -1});
}

TEST(Pose, StepAndLinearKeysHoldOutsideTheirRange) {
  Channel channel{.times = {0.1F, 0.7F}, .values = {0, 1, 0, 0, 4, 0}};
  EXPECT_NEAR(corner_at(channel, 0.3).y, 2, 1e-6);
  EXPECT_EQ(corner_at(channel, -5).y, 1);
  EXPECT_EQ(corner_at(channel, 5).y, 4);
  channel.interpolation = Interpolation::step;
  EXPECT_EQ(corner_at(channel, 0.69).y, 1);
  EXPECT_EQ(corner_at(channel, 0.7).y, 4);
}

TEST(Pose, CubicKeysReproduceACubic) {
  // y = t^3, with its slopes, at t = 1 and t = 3.
  const Channel channel{.interpolation = Interpolation::cubic,
                        .times = {1, 3},
                        .values = {0, 9, 0, 0, 1, 0, 0, 3, 0, 0, 27, 0, 0, 27, 0, 0, 9, 0}};
  EXPECT_NEAR(corner_at(channel, 1.5).y, 3.375, 1e-9);
}

TEST(Pose, RotationsTurnEvenlyTheShortWay) {
  const float half = std::sqrt(0.5F);
  const Channel channel{
      .property = Property::rotation, .times = {0, 3}, .values = {0, 0, 0, 1, 0, 0, -half, -half}};
  expect_close(corner_at(channel, 1), {std::sqrt(0.75), 0.5, 0});
}

TEST(Pose, AnUnknownNameIsRefusedWithTheKnownOnes) {
  try {
    std::ignore = make_pose(posed_triangle(), {{{"lfit", 1}}});
    FAIL();
  } catch (const Error& error) {
    EXPECT_STREQ(error.what(), "there is no target 'lfit'; choose from: lift");
  }
}

TEST(Blend, AddsWeightedDeltasAndClamps) {
  const Character character = posed_triangle();
  const Occlusion occlusion{
      .surfaces = {{.rest = std::vector(3, glm::vec4(0, 1, 0, 0.5F)),
                    .targets = {{0, {0, 2}, {{0, 0, 0, 0.125F}, {0, 0, 0, -0.5F}}}}}}};
  EXPECT_EQ(blend_occlusion(character, occlusion, make_pose(character, {{{"lift", 2}}}))[0],
            (std::vector{0.75F, 0.5F, 0.0F}));
}

TEST(Validate, NamesWhatIsWrong) {
  const auto expect_fault = [](const std::string& words, const auto& spoil) {
    Character character = posed_triangle();
    spoil(character, character.meshes[0].primitives[0]);
    try {
      validate(character);
      ADD_FAILURE() << "accepted, in spite of: " << words;
    } catch (const Error& error) {
      EXPECT_NE(std::string(error.what()).find(words), std::string::npos) << error.what();
    }
  };
  expect_fault("vertex index 3", [](Character&, Primitive& one) { one.triangles[0].y = 3; });
  expect_fault("NaN", [](Character&, Primitive& one) { one.positions[1].z = std::nanf(""); });
  expect_fault("normals", [](Character&, Primitive& one) { one.normals.pop_back(); });
  expect_fault("'lift'", [](Character&, Primitive& one) { one.morphs[0].vertices = {7}; });
  expect_fault("cycle", [](Character& all, Primitive&) { all.nodes[1].children = {0}; });
  expect_fault("skin index", [](Character& all, Primitive&) { all.nodes[1].skin = 0; });
  expect_fault("same name", [](Character& all, Primitive&) { all.targets.emplace_back("lift"); });
  expect_fault("key values", [](Character& all, Primitive&) {
    all.clips = {{"clip", {{.times = {0, 1}, .values = {0, 0, 0}}}}};
  });
}

} // namespace
} // namespace gloam
