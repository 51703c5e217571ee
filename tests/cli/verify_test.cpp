#include "command.hpp"

#include <gloam/document.hpp>

#include <nlohmann/json.hpp>

namespace gloam::test {
namespace {

class VerifyCommand : public CommandTest {
protected:
  [[nodiscard]] nlohmann::json verdict(const std::string& words) const {
    return nlohmann::json::parse(succeed("verify --json " + words));
  }
};

TEST_F(VerifyCommand, MeasuresTheKnownErrorOfEachMethod) {
  succeed("bake lid.glb --rays 4096");
  const auto methods =
      verdict("lid.baked.glb --weights slide=0.6,return=0.6 -o error.glb")["methods"];
  const double error = 1.0 - open_under_lid(0, 1); // The linear blend overshoots, and is clamped.
  EXPECT_NEAR(methods["rest"]["max"], 0.0, 0.001);
  EXPECT_NEAR(methods["linear"]["max"], error, 0.01);
  EXPECT_NEAR(methods["linear"]["p99"], error, 0.01);
  EXPECT_NEAR(methods["linear"]["rms"], error * std::sqrt(3.0 / 7.0), 0.01);
  EXPECT_EQ(methods["linear"]["surface"], "mesh probe, primitive 0");
  EXPECT_EQ(methods["stored"], methods["linear"]);

  const Document model = read_gltf(folder / "error.glb");
  EXPECT_EQ(model.character().meshes[0].primitives[0].colors.at(0).g, 0.0F);
  EXPECT_GT(model.character().meshes[1].primitives[0].colors.at(0).g, 0.4F);
}

TEST_F(VerifyCommand, GatesOnMixesAndClips) {
  succeed("bake lid.glb -o linear.glb --rays 1024");
  succeed("bake lid.glb -o full.glb --rays 1024 --mixes --clip all");
  for (const std::string flags : {"--tolerance 0.03", "--clip all --tolerance 0.01"}) {
    EXPECT_EQ(gloam("verify linear.glb " + flags).status, 1);
    succeed("verify full.glb " + flags);
  }
  succeed("verify linear.glb --singles --tolerance 0.002");
  succeed("verify linear.glb"); // Without a tolerance it only reports.
}

TEST_F(VerifyCommand, DrawsItsMixesFromTheSeed) {
  succeed("bake lid.glb");
  const auto poses = verdict("lid.baked.glb --samples 3 --active 2")["poses"];
  ASSERT_EQ(poses.size(), 3);
  EXPECT_EQ(std::ranges::count(poses[0]["pose"].get<std::string>(), '='), 2);
  EXPECT_EQ(poses, verdict("lid.baked.glb --samples 3 --active 2")["poses"]);
  EXPECT_NE(poses, verdict("lid.baked.glb --samples 3 --active 2 --seed 1")["poses"]);
}

TEST_F(VerifyCommand, CatchesABakeGoneStale) {
  succeed("bake lid.glb -o baked.gltf");
  auto json = nlohmann::json::parse(bytes("baked.gltf"));
  json["nodes"][1]["translation"] = {0, 1, 0};
  write_bytes(folder / "baked.gltf", json.dump());
  const Outcome outcome = gloam("verify baked.gltf --tolerance 0.9");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(mentions(outcome.out, "Stale"));
}

TEST_F(VerifyCommand, RefusesFlagsThatItWouldIgnore) {
  expect_refusal("verify lid.glb", "gloam bake");
  succeed("bake lid.glb");
  expect_refusal("verify lid.baked.glb --weights lift=1 --samples 5", "--samples");
  expect_refusal("verify lid.baked.glb --active 3-2", "--active");
}

} // namespace
} // namespace gloam::test
