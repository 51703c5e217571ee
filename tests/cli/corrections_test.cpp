#include "command.hpp"

#include <gloam/document.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>

namespace gloam::test {
namespace {

using Mixes = CommandTest;

TEST_F(Mixes, FollowTheFormFactorWhereTheLinearBlendDoesNot) {
  succeed("bake lid.glb -o linear.glb --rays 2048");
  succeed("bake lid.glb -o mixed.glb --rays 2048 --mixes");
  const std::string both = " --weights slide=0.6,return=0.6"; // The lid is back where it was.
  EXPECT_GT(probe_value("linear.glb" + both), open_under_lid(0, 1) + 0.4);
  EXPECT_NEAR(probe_value("mixed.glb" + both), open_under_lid(0, 1), 0.04);
  EXPECT_NEAR(probe_value("mixed.glb --weights slide=0.5"), open_under_lid(2, 1), 0.03);
  EXPECT_NEAR(probe_value("mixed.glb --weights slide=0.7,return=0.4,lift=0.5"),
              open_under_lid(1.2, 1.5), 0.03);
}

TEST_F(Mixes, LeaveRestAndSingleTargetsExactAndStayContinuous) {
  succeed("bake lid.glb -o linear.glb");
  succeed("bake lid.glb -o mixed.glb --mixes");
  for (const char* weights : {"lift=0", "slide=1", "return=1", "lift=1", "lift=1.5", "slide=-2"})
    EXPECT_EQ(succeed(fmt::format("values mixed.glb --weights {}", weights)),
              succeed(fmt::format("values linear.glb --weights {}", weights)))
        << weights;

  const Document document = read_gltf(folder / "mixed.glb");
  const auto value_at = [&](float along) { // Through rest, past 1, and back to a single target.
    const PoseRequest request{{{"slide", along}, {"return", std::sin(3.1416F * along)}}};
    return blend_occlusion(document.character(), *document.occlusion(),
                           make_pose(document.character(), request))[0][0];
  };
  for (int step = -500; step < 1500; ++step)
    ASSERT_NEAR(value_at(0.001F * step), value_at(0.001F * (step + 1)), 0.02) << step;
}

TEST_F(Mixes, HaveTheSameBytesAtAnyThreadCountAndLeaveWithTheirBake) {
  succeed("bake lid.glb -o one.glb --mixes --clip all --threads 1");
  succeed("bake lid.glb -o two.glb --mixes --clip all --threads 2");
  EXPECT_EQ(bytes("one.glb"), bytes("two.glb"));
  succeed("bake lid.glb -o plain.glb");
  EXPECT_TRUE(mentions(gloam("diff one.glb plain.glb").out, "--mixes is missing"));
  succeed("bake one.glb -o one.glb");
  EXPECT_EQ(bytes("one.glb"), bytes("plain.glb"));
}

TEST_F(Mixes, OfVersionOneAreLeftOutOrRefusedWhenTheirRecordNoLongerFits) {
  read_gltf(GLOAM_TESTS "/gltf/fixtures/version-1-full.glb").save(folder / "baked.gltf");
  const auto values_with = [&](const char* pointer, const nlohmann::json& value) {
    auto json = nlohmann::json::parse(bytes("baked.gltf"));
    json["extensions"]["GLOAM_occlusion"]["corrections"].at(nlohmann::json::json_pointer(pointer)) =
        value;
    write_bytes(folder / "edited.gltf", json.dump());
    return gloam("values edited.gltf --weights slide=0.5");
  };
  for (const Outcome& stale :
       {values_with("/surfaces/0/vertices", 9), values_with("/targets/0", "x")}) {
    EXPECT_EQ(stale.status, 0);
    EXPECT_TRUE(mentions(stale.err, "left out"));
  }
  EXPECT_TRUE(mentions(values_with("/mixes/0/gates/1", 1 << 30).err, "past the end"));
  EXPECT_TRUE(mentions(values_with("/mixes/0/gates/1", 1).err, "do not fit"));
  EXPECT_TRUE(mentions(values_with("/mixes/0/gates/2", 1e300).err, "too large"));
}

using Clips = CommandTest;

TEST_F(Clips, FollowTheFormFactorBetweenTheirKeysAndHoldAtTheEnds) {
  succeed("bake lid.glb --rays 4096 --clip pass");
  for (const double time : {-1.0, 0.0, 0.137, 0.291, 0.5, 0.713, 1.0, 2.0})
    EXPECT_NEAR(probe_value(fmt::format("lid.baked.glb --clip pass --time {}", time)),
                open_under_lid(6 * std::clamp(time, 0.0, 1.0) - 3, 1), 0.015)
        << time;
  EXPECT_NEAR(probe_value("lid.baked.glb"), open_under_lid(0, 1), 0.005);
}

TEST_F(Clips, JumpWithAStepChannelAndSpendNoKeysOnStandingStill) {
  Character character = probe_under_lid();
  character.clips[0].channels[0] = {.node = 1,
                                    .interpolation = Interpolation::step,
                                    .times = {0, 0.375F, 1},
                                    .values = {0, 0, 0, 2, 0, 0, 2, 0, 0}};
  save(character, "lid.glb");
  succeed("bake lid.glb --rays 4096 --clip all");
  EXPECT_NEAR(probe_value("lid.baked.glb --clip pass --time 0.3749"), open_under_lid(0, 1), 0.01);
  EXPECT_NEAR(probe_value("lid.baked.glb --clip pass --time 0.375"), open_under_lid(2, 1), 0.01);
  EXPECT_TRUE(mentions(succeed("info lid.baked.glb"), "baked in 4 keys"));
}

TEST_F(Clips, TimeToAMillisecondWhenAVertexIsCovered) {
  Character character = probe_under_lid();
  character.clips[0].channels[0].values = {-3,       -0.9999F, 0, 3.7F,
                                           -0.9999F, 0}; // The lid passes just above the probe.
  save(character, "lid.glb");
  succeed("bake lid.glb --clip pass");
  const double covered = 2 / 6.7;
  const auto value_at = [&](double time) {
    return probe_value(fmt::format("lid.baked.glb --clip pass --time {}", time));
  };
  EXPECT_NEAR(value_at(covered - 0.001), 1.0, 0.02);
  EXPECT_NEAR(value_at(covered + 0.001), 0.0, 0.02);
}

TEST_F(Clips, AddToWhatTheUsersWeightsChange) {
  succeed("bake lid.glb --clip pass --mixes");
  const std::string frame = "lid.baked.glb --clip pass --time 0.4";
  EXPECT_NEAR(probe_value(frame + " --weights lift=0.5") - probe_value(frame),
              probe_value("lid.baked.glb --weights lift=0.5") - probe_value("lid.baked.glb"), 1e-5);
}

TEST_F(Clips, ThatDriveWeightsAreRightWithMixesAndWithout) {
  Character character = probe_under_lid();
  character.clips[0].channels[0] = {
      1, Property::weights, Interpolation::linear, {0, 1}, {0, 0, 0, 1, 0.5F, 0}};
  save(character, "lid.glb");
  for (const std::string flags : {"", " --mixes"}) {
    succeed("bake lid.glb --rays 2048 --clip pass" + flags);
    EXPECT_NEAR(probe_value("lid.baked.glb --clip pass --time 0.55"), open_under_lid(1.1, 1),
                0.015);
  }
}

TEST_F(Clips, MustExist) {
  expect_refusal("bake lid.glb --clip walk", "pass");
}

} // namespace
} // namespace gloam::test
