#include "command.hpp"

namespace gloam::test {
namespace {

using LayoutFlags = CommandTest;

TEST_F(LayoutFlags, ColorHoldsTheValuesOfTheDefaultLayout) {
  succeed("bake lid.glb -o plain.glb");
  succeed("bake lid.glb -o color.glb --layout color --color-set 1 --color-channel g");
  EXPECT_EQ(succeed("values color.glb --weights lift=0.5"),
            succeed("values plain.glb --weights lift=0.5"));
  succeed("diff plain.glb color.glb --tolerance 0");
  EXPECT_TRUE(mentions(succeed("info color.glb"), "the color layout (COLOR_1.g)"));
}

TEST_F(LayoutFlags, StaticDoesNotFollowTheWeights) {
  succeed("bake lid.glb --layout static --rays 4096");
  EXPECT_NEAR(probe_value("lid.baked.glb --weights lift=1"), open_under_lid(0, 1), 0.005);
  EXPECT_TRUE(mentions(succeed("info lid.baked.glb --json"), "\"static\""));
}

TEST_F(LayoutFlags, StaticShowsThePoseThatIsGiven) {
  succeed("bake lid.glb --layout static --rays 4096 --weights lift=0.5");
  EXPECT_NEAR(probe_value("lid.baked.glb"), open_under_lid(0, 1.5), 0.005);
  succeed("bake lid.glb --layout static --rays 4096 --clip pass --time 0.75");
  EXPECT_NEAR(probe_value("lid.baked.glb"), open_under_lid(1.5, 1), 0.005);
}

TEST_F(LayoutFlags, RefusesWhatMeansNothing) {
  expect_refusal("bake lid.glb --layout colours", "normal-w");
  expect_refusal("bake lid.glb --color-set 1", "--layout color");
  expect_refusal("bake lid.glb --layout color --color-set 8", "--color-set");
}

} // namespace
} // namespace gloam::test
