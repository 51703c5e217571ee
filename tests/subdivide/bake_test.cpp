#include "cages.hpp"

#include <gloam/bake.hpp>
#include <gloam/document.hpp>

#include <gtest/gtest.h>

namespace gloam::test {
namespace {

/// A cube, whose limit surface is nearly a ball, over a sheet that `lift` raises.
Character rounded_cube_over_sheet() {
  Character scene = character_of({cube_cage()});
  Primitive sheet = sheet_cage(2);
  sheet.morphs = {{{0, 1, 2, 3, 4, 5, 6, 7, 8}, {9, glm::vec3(0.0F, 0.0F, 1.0F)}}};
  scene.targets = {"lift"};
  scene.meshes.push_back({.primitives = {sheet}, .targets = {0}});
  scene.nodes.push_back({.translation = {-0.5, -0.5, -3.0}, .mesh = 1});
  scene.roots = {0, 1};
  return scene;
}

// A ball of radius r at distance d hides (r / d)^2 of the sky. A cube's limit surface lies between
// the balls through its face centres and through its corners.
TEST(SubdividedBake, IsBlockedByTheLimitSurfaceAndNotByTheCage) {
  const Character scene = rounded_cube_over_sheet();
  const Occlusion smooth = bake(scene, {.rays = 2048, .subdivide = true});
  const Occlusion blocky = bake(scene, {.rays = 2048});
  constexpr double radius = (68.0 / 81.0 + 0.866) / 2.0;
  constexpr std::size_t middle = 4;
  for (const float lift : {0.0F, 1.0F}) {
    const Pose pose = make_pose(scene, {{{"lift", lift}}});
    const double open = 1.0 - std::pow(radius / (3.0 - lift), 2);
    EXPECT_NEAR(blend_occlusion(scene, smooth, pose)[1][middle], open, 0.008);
    EXPECT_LT(blend_occlusion(scene, blocky, pose)[1][middle], open - 0.1);
  }
}

TEST(SubdividedBake, StartsItsRaysOnTheLimitSurfaceAndIsStoredOnTheCage) {
  Character scene = rounded_cube_over_sheet();
  scene.meshes[1] = {.primitives = {cube_cage()}};
  scene.nodes[1] = {.scale = glm::dvec3(0.7),
                    .mesh = 1}; // Its corners are outside the first's limit.
  scene.targets.clear();
  Document document = make_document(scene);
  store(bake(document.character(), {.subdivide = true}), document);

  const Occlusion& stored = document.occlusion().value();
  EXPECT_TRUE(stored.settings->subdivide);
  for (std::size_t surface = 0; surface < 2; ++surface) {
    ASSERT_EQ(stored.surfaces[surface].rest.size(), 24U);
    for (const glm::vec4& corner : stored.surfaces[surface].rest)
      EXPECT_NEAR(corner.w, surface == 0 ? 1.0F : 0.0F, 0.005F);
  }
}

} // namespace
} // namespace gloam::test
