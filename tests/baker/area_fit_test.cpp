#include "reference/shapes.hpp"
#include "reference/surface_error.hpp"
#include "reference/textbook.hpp"

#include <gloam/bake.hpp>

#include <gtest/gtest.h>

namespace gloam {
namespace {

Character post_on_floor(float x) {
  Character scene;
  shapes::add(scene, "floor", shapes::floor({0, 0, 0}, 1, 2));
  shapes::add(scene, "post", shapes::box({x, 0.5F, 0}, {0.01F, 0.5F, 0.01F}));
  shapes::add_target(scene, "step", [](glm::vec3 at) { return at + glm::vec3(0.5F, 0, 0); });
  return scene;
}

TEST(AreaFit, APostOnAVertexDoesNotBlackenTheFloor) {
  const Character scene = post_on_floor(0);
  BakeStatistics statistics;
  EXPECT_EQ(bake(scene, {}, {.statistics = &statistics}).surfaces[0].rest[4].w, 0.0F);
  EXPECT_GT(statistics.area_with_buried_corners, 0.5);
  EXPECT_GT(statistics.area_of_coarse_triangles, 0.9);
  EXPECT_GT(bake(scene, {.fit = Fit::area}).surfaces[0].rest[4].w, 0.9F);
}

TEST(AreaFit, NorWhenATargetPutsItThere) {
  const Character scene = post_on_floor(-0.5F);
  EXPECT_EQ(shapes::values(scene, bake(scene), "step")[0][4], 0.0F);
  EXPECT_GT(shapes::values(scene, bake(scene, {.fit = Fit::area}), "step")[0][4], 0.9F);
}

TEST(AreaFit, AConstantIsReproducedAndHardEdgesStaySplit) {
  Character scene;
  shapes::add(scene, "box", shapes::box({0, 0, 0}, {1, 1, 1}));
  const Occlusion occlusion = bake(scene, {.fit = Fit::area, .ground = true});
  for (const glm::vec4& vertex : occlusion.surfaces[0].rest)
    EXPECT_NEAR(vertex.w, (1 + vertex.y) / 2, 0.01);
}

TEST(AreaFit, ACoarseConvexShapeDoesNotShadeItself) {
  Character scene;
  shapes::add(scene, "ball", shapes::sphere({0, 0, 0}, 1, 1));
  EXPECT_EQ(shapes::values(scene, bake(scene, {.fit = Fit::area}))[0], std::vector(24, 1.0F));
}

Character box_on_floor(float x) {
  Character scene;
  shapes::add(scene, "floor", shapes::floor({0, 0, 0}, 4, 8));
  shapes::add(scene, "box", shapes::box({x, 0.6F, 0}, {0.7F, 0.6F, 0.7F}));
  return scene;
}

TEST(AreaFit, BeatsPointsAndAveragesOverTheVisibleSurface) {
  const Character scene = box_on_floor(0.4F);
  const textbook::SurfaceTruth truth(scene, rest_pose(scene), 8000, 144);
  const double fitted = truth.error_of(shapes::values(scene, bake(scene, {.fit = Fit::area})));
  EXPECT_LT(fitted, 0.7 * truth.error_of(shapes::values(scene, bake(scene))));
  EXPECT_LT(fitted, truth.error_of(truth.area_averages()));
}

TEST(AreaFit, ATargetsLocalSolveMatchesAFitOfTheMovedScene) {
  Character scene = box_on_floor(0.4F);
  shapes::add_target(scene, "push", [](glm::vec3 at) { return at + glm::vec3(1.3F, 0, 0); });
  const Character moved = box_on_floor(1.7F);
  const BakeSettings settings{.rays = 1024, .fit = Fit::area};
  const auto blended = textbook::flattened(shapes::values(scene, bake(scene, settings), "push"));
  const auto fresh = textbook::flattened(shapes::values(moved, bake(moved, settings)));
  EXPECT_LT(textbook::difference(blended, fresh).largest, 0.01);
}

TEST(AreaFit, DeltasStaySparseAndInRange) {
  Character scene;
  shapes::add(scene, "floor", shapes::floor({0, 0, 0}, 4, 40));
  shapes::add(scene, "pebble", shapes::sphere({0, 0.1F, 0}, 0.3F, 3));
  shapes::add_target(scene, "roll", [](glm::vec3 at) { return at + glm::vec3(0.2F, 0, 0); });
  const Occlusion occlusion = bake(scene, {.rays = 64, .distance = 0.5, .fit = Fit::area});
  const SurfaceOcclusion& floor = occlusion.surfaces[0];
  const OcclusionDeltas& roll = floor.targets.at(0);
  EXPECT_LT(roll.vertices.size(), floor.rest.size() / 8);
  for (std::size_t entry = 0; entry < roll.vertices.size(); ++entry)
    EXPECT_NEAR(floor.rest[roll.vertices[entry]].w + roll.deltas[entry].w, 0.5, 0.500001);
}

} // namespace
} // namespace gloam
