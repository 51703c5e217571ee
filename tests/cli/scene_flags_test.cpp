#include "command.hpp"

namespace gloam::test {
namespace {

using SceneFlags = CommandTest;

TEST_F(SceneFlags, AnOccluderIsFoundAgainByVerifyFromAnotherFolder) {
  Character model = probe_under_lid();
  Character roof = model;
  model.roots.erase(model.roots.begin() + 1, model.roots.end());
  roof.roots.erase(roof.roots.begin());
  save(model, "probe.glb");
  save(roof, "roof.glb");
  std::filesystem::create_directory(folder / "out");
  succeed("bake probe.glb --occluder roof.glb --rays 4096 -o out/probe.glb");
  EXPECT_NEAR(probe_value("out/probe.glb"), open_under_lid(0, 1), 0.005);
  EXPECT_EQ(shell("cd out && gloam verify probe.glb --tolerance 0.001").status, 0);
  expect_refusal("bake probe.glb --occluder absent.glb", "absent.glb");
  expect_refusal("bake probe.glb --occluder roof.glb -o roof.glb", "roof.glb");
}

TEST_F(SceneFlags, EachIsStoredAndVerifyTracesTheSameScene) {
  succeed("bake lid.glb -o all.glb --fit area --distance 90% --falloff 2 --minimum 0.1 --ground "
          "--ignore none --receive-only nought --two-sided '*' --only-target lift "
          "--weights slide=0.25");
  const std::string info = succeed("info all.glb");
  for (const char* part : {"area", "90%", "falloff 2", "minimum 0.1", "ground", "none", "nought",
                           "two-sided", "only-target", "0.25"})
    EXPECT_TRUE(mentions(info, part));
  EXPECT_EQ(gloam("verify all.glb --weights slide=0.25,lift=1 --tolerance 0.001").status, 0);
}

TEST_F(SceneFlags, AFrameOfAClipIsBakedInPlaceOfRest) {
  succeed("bake lid.glb -o frame.glb --rays 4096 --clip pass --time 0.75");
  EXPECT_NEAR(probe_value("frame.glb"), open_under_lid(1.5, 1), 0.005);
  expect_refusal("bake lid.glb --time 1", "--clip");
}

TEST_F(SceneFlags, TheSummarySuggestsAreaFitForACoarseMesh) {
  EXPECT_TRUE(mentions(succeed("bake lid.glb"), "try --fit area"));
  EXPECT_FALSE(mentions(succeed("bake lid.glb --fit area"), "try --fit area"));
}

TEST_F(SceneFlags, BadValuesAreRefused) {
  expect_refusal("bake lid.glb --fit best", "--fit");
  expect_refusal("bake lid.glb --distance 0%", "--distance");
  expect_refusal("bake lid.glb --falloff 1", "distance");
  expect_refusal("bake lid.glb --minimum 2", "minimum");
}

} // namespace
} // namespace gloam::test
