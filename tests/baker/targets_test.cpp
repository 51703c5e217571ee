// Which geometry a target moves, and which vertices get deltas.
#include "reference/shapes.hpp"

#include <gloam/bake.hpp>

#include <gtest/gtest.h>

#include <algorithm>

namespace gloam {
namespace {

glm::vec3 raised(glm::vec3 at) {
  return at + glm::vec3(0, 1, 0);
}

Character two_lids() {
  Character scene;
  shapes::add(scene, "floor", shapes::floor({0, 0, 0}, 1, 2));
  for (const float side : {-0.5F, 0.5F}) {
    shapes::add(scene, "lid", shapes::sheet({side, 1, 0}, {0, 0, 1}, {0.5F, 0, 0}));
    shapes::add_target(scene, "lift", raised);
  }
  return scene;
}

TEST(Targets, MeshesThatShareANameMoveTogetherAndShadeOthers) {
  const Character scene = two_lids();
  const Occlusion occlusion = bake(scene, {.rays = 4096});
  EXPECT_NEAR(shapes::values(scene, occlusion, "lift")[0][4], 1 - shapes::plate_form_factor(1, 2),
              0.005);
  ASSERT_EQ(occlusion.surfaces[0].targets.size(), 1U);
  EXPECT_EQ(glm::vec3(occlusion.surfaces[0].targets[0].deltas[4]), glm::vec3(0.0F));
}

TEST(Targets, AVertexThatIsNotAffectedHasNoDelta) {
  Character scene = two_lids();
  shapes::add(scene, "cellar", shapes::inside_out(shapes::floor({0, -1, 0}, 1, 6)));
  shapes::add(scene, "pebble", shapes::sphere({0, -2, 0}, 0.5F, 2));
  const Occlusion occlusion = bake(scene);
  EXPECT_LT(shapes::values(scene, occlusion)[3][24], 0.9F);
  EXPECT_TRUE(occlusion.surfaces[3].targets.empty());
}

TEST(Targets, DefaultWeightsDoNotChangeTheBake) {
  Character scene = two_lids();
  scene.meshes[1].weights = {1.0F};
  EXPECT_EQ(bake(scene).surfaces[0].rest, bake(two_lids()).surfaces[0].rest);
}

TEST(Targets, NormalDeltasTurnTheHemisphereAndAreKept) {
  Character scene;
  shapes::add(scene, "ground", shapes::floor({0, -1, 0}, 2000));
  shapes::add(scene, "speck", shapes::floor({0, 0, 0}, 1e-3F));
  shapes::add_target(scene, "lean", raised);
  scene.meshes[1].primitives[0].morphs[0].normals.assign(4, {1, -1, 0});
  const Occlusion occlusion = bake(scene, {.rays = 4096, .receive_only = {"speck"}});
  EXPECT_NEAR(shapes::values(scene, occlusion, "lean")[1][0], 0.5, 0.005);
  EXPECT_EQ(glm::vec3(occlusion.surfaces[1].targets[0].deltas[0]), glm::vec3(1, -1, 0));
}

TEST(Targets, SkinsAndNodesPlaceTheRestPose) {
  Character scene;
  shapes::add(scene, "floor", shapes::floor({0, 0, 0}, 1, 2));
  shapes::add(scene, "plate", shapes::floor({0, 0, 0}, 1));
  shapes::add_target(scene, "lift", raised);
  scene.meshes[1].primitives[0].influences.assign(4, {0, 1.0F});
  scene.meshes[1].primitives[0].influences_per_vertex = 1;
  scene.nodes.push_back({.translation = {0, 1, 0}, .scale = {1, 3, 1}});
  scene.skins.push_back({.joints = {2}, .inverse_binds = {glm::mat4(1.0F)}});
  scene.nodes[1].skin = 0;
  const Occlusion occlusion = bake(scene, {.rays = 4096});
  EXPECT_NEAR(occlusion.surfaces[0].rest[4].w, 1 - shapes::plate_form_factor(1, 1), 0.005);
  EXPECT_NEAR(shapes::values(scene, occlusion, "lift")[0][4], 1 - shapes::plate_form_factor(1, 4),
              0.005);
}

TEST(Targets, EveryInstanceBlocks) {
  Character scene;
  shapes::add(scene, "floor", shapes::floor({0, 0, 0}, 1, 2));
  shapes::add(scene, "tile", shapes::sheet({-0.5F, 1, 0}, {0, 0, 1}, {0.5F, 0, 0}));
  shapes::add_target(scene, "lift", raised);
  scene.nodes[1].instances.assign(2, glm::dmat4(1.0));
  scene.nodes[1].instances[1][3].x = 1.0;
  const Occlusion occlusion = bake(scene, {.rays = 4096});
  EXPECT_NEAR(shapes::values(scene, occlusion, "lift")[0][4], 1 - shapes::plate_form_factor(1, 2),
              0.005);
}

/// Two floors under a ball, `gap` apart along their common edge. The target moves the second.
Character seam(float gap, float movement) {
  Character scene;
  shapes::add(scene, "left", shapes::floor({-1, 0, 0}, 1, 4));
  shapes::add(scene, "right", shapes::floor({1 + gap, 0, 0}, 1, 4));
  shapes::add_target(scene, "slide", [&](glm::vec3 at) { return at + glm::vec3(movement, 0, 0); });
  shapes::add(scene, "ball", shapes::sphere({0.2F, 1, 0.1F}, 0.6F, 3));
  shapes::add_target(scene, "roll", [](glm::vec3 at) { return at + glm::vec3(0.3F, 0, 0); });
  return scene;
}

bool seam_matches(const std::vector<std::vector<float>>& values) {
  return std::equal(values[0].end() - 5, values[0].end(), values[1].begin());
}

TEST(Seams, CopiesOfAVertexGetTheSameValue) {
  const Character scene = seam(0, 0);
  for (const Fit fit : {Fit::point, Fit::area}) {
    const Occlusion occlusion = bake(scene, {.fit = fit});
    EXPECT_TRUE(seam_matches(shapes::values(scene, occlusion)));
    EXPECT_TRUE(seam_matches(shapes::values(scene, occlusion, "roll")));
  }
}

TEST(Seams, CopiesThatATargetPartsGetTheirOwn) {
  const Character scene = seam(0, 50);
  const auto values = shapes::values(scene, bake(scene), "slide");
  EXPECT_LT(values[0][22], 0.75F);
  EXPECT_EQ(values[1][2], 1.0F);
}

TEST(Seams, VerticesThatATargetJoinsGetTheSame) {
  const Character scene = seam(0.5F, -0.5F);
  const Occlusion occlusion = bake(scene);
  EXPECT_FALSE(seam_matches(shapes::values(scene, occlusion)));
  EXPECT_TRUE(seam_matches(shapes::values(scene, occlusion, "slide")));
}

TEST(Bake, ProgressRisesToOneAndCanCancel) {
  std::vector<double> reports;
  const auto record = [&](double done) {
    reports.push_back(done);
    return true;
  };
  BakeStatistics statistics;
  std::ignore = bake(seam(0, 1), {}, {.on_progress = record, .statistics = &statistics});
  EXPECT_TRUE(std::ranges::is_sorted(reports));
  EXPECT_EQ(reports.back(), 1.0);
  EXPECT_EQ(statistics.passes, 3U);
  try {
    std::ignore = bake(seam(0, 1), {}, {.on_progress = [](double done) { return done < 0.5; }});
    FAIL() << "it ran to the end";
  } catch (const Error& error) {
    EXPECT_EQ(error.kind(), ErrorKind::cancelled);
  }
}

TEST(Bake, DegenerateInputGivesValuesInRange) {
  EXPECT_TRUE(bake({}).surfaces.empty());
  EXPECT_TRUE(bake({}, {.fit = Fit::area}).surfaces.empty());
  Character scene;
  Primitive odd = shapes::floor({0, 0, 0}, 1, 2);
  odd.triangles.insert(odd.triangles.end(), {{0, 0, 0}, {0, 1, 1}, {0, 1, 2}, odd.triangles[0]});
  odd.positions.emplace_back(0, 5, 0); // In no triangle.
  odd.normals.emplace_back(0, 1, 0);
  shapes::add(scene, "odd", odd);
  shapes::add_target(scene, "collapse", [](glm::vec3) { return glm::vec3(0.0F); });
  for (const BakeSettings& settings : {BakeSettings{}, {.rays = 1}, {.fit = Fit::area}}) {
    const Occlusion occlusion = bake(scene, settings);
    EXPECT_EQ(shapes::values(scene, occlusion)[0], std::vector(10, 1.0F));
    EXPECT_EQ(shapes::values(scene, occlusion, "collapse")[0], std::vector(10, 1.0F));
  }
}

TEST(Bake, BadSettingsAreRefused) {
  for (const BakeSettings& settings : {BakeSettings{.rays = 0},
                                       {.rays = 65537},
                                       {.distance = 0.0},
                                       {.falloff = 1.0},
                                       {.minimum = 1.5},
                                       {.occluders = {{.file = "unloaded.glb"}}},
                                       {.pose = PoseRequest{.clip = "none"}}})
    EXPECT_THROW(std::ignore = bake(two_lids(), settings), Error);
}

} // namespace
} // namespace gloam
