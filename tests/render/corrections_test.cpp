#include "picture.hpp"

namespace gloam::test {
namespace {

TEST(Corrections, AreDrawnAsTheyAreBlendedAndEachCanBeSwitchedOff) {
  MorphingSquare square_scene;
  square_scene.character.clips = {{"still"}};
  const std::vector<std::uint32_t> all{0, 1, 2, 3};
  // The mix sets each vertex to 0.4 x 1/2, its gate being 0; the clip adds 0.15.
  square_scene.occlusion.corrections = {
      .mixes =
          {{all, {0}, {16}, {0, 0}, {0, 0, 0, 0, 0.4F, 0.4F, 0.4F, 0.4F}, std::vector<float>(8)}},
      .clips = {{0, {0, 1}, all, {4, {{0, 0.15F}, {1, 0.15F}}}}}};
  const Pose pose =
      make_pose(square_scene.character, {{{square_scene.character.targets[0], 0.5F}}, "still"});
  Renderer renderer = lit_evenly(square_scene.character, &square_scene.occlusion);
  renderer.set_pose(pose);
  const auto grey = [&](CorrectionChoice choice) {
    return draw(renderer, {.view = View::occlusion, .corrections = choice}).middle().r / 255.0;
  };
  const double linear =
      draw(renderer, {.view = View::occlusion, .occlusion = OcclusionMode::linear}).middle().r /
      255.0;
  EXPECT_NEAR(grey({}), 0.35, 0.005);
  EXPECT_NEAR(grey({.clips = false}), 0.2, 0.005);
  EXPECT_NEAR(grey({.mixes = false}), linear + 0.15, 0.01);
  EXPECT_EQ(grey({false, false}), linear);
}

TEST(Corrections, AreRefreshedWhenOnlyAJointMoves) {
  MorphingSquare scene;
  scene.add_joint_correction();
  Renderer renderer = lit_evenly(scene.character, &scene.occlusion);
  for (const double degrees : {0.0, 90.0, 30.0, 0.0}) {
    renderer.set_pose(make_pose(scene.character, {.joints = {{"prop", {0.0, 0.0, degrees}}}}));
    EXPECT_NEAR(draw(renderer, {.view = View::occlusion}).middle().r,
                255.0 * (0.2 + 0.4 * std::sin(glm::radians(degrees))), 1.0);
  }
  renderer.set_pose(make_pose(scene.character, {.joints = {{"prop", {0.0, 0.0, 90.0}}}}));
  EXPECT_EQ(draw(renderer, {.view = View::occlusion, .corrections = {.joints = false}}).middle().r,
            51);
}

} // namespace
} // namespace gloam::test
