// --best, --fit visible and --joints, and the commands that read what they bake.
#include "command.hpp"

#include <gloam/document.hpp>

#include <nlohmann/json.hpp>

namespace gloam::test {
namespace {

using BestCommand = CommandTest;

/// A fit serves the probe's whole triangle, from noisy samples.
constexpr double fit_tolerance = 0.04;

TEST_F(BestCommand, SaysWhatItChoseAndAPlainBakePointsToIt) {
  EXPECT_TRUE(mentions(succeed("bake lid.glb -o plain.glb"), "try --best"));
  const std::string summary = succeed("bake lid.glb --best");
  EXPECT_TRUE(mentions(summary, "--best chose --fit visible --mixes --joints"));
  EXPECT_FALSE(mentions(summary, "try "));
  EXPECT_TRUE(mentions(succeed("info lid.baked.glb"), "Joint corrections follow 1 joint"));
  EXPECT_NEAR(probe_value("lid.baked.glb --weights slide=0.6,return=0.6"), open_under_lid(0, 1),
              fit_tolerance);
  EXPECT_NEAR(probe_value("lid.baked.glb --clip pass --time 0.3"), open_under_lid(-1.2, 1),
              fit_tolerance);
  succeed("export lid.baked.glb");
  EXPECT_TRUE(bytes("lid.baked.gloam").starts_with("GLOM"));
}

TEST_F(BestCommand, GoesWithEveryLayout) {
  for (const std::string layout : {"color", "static"}) {
    succeed("bake lid.glb --best --rays 128 --only-target lift --layout " + layout);
    EXPECT_NEAR(probe_value("lid.baked.glb"), open_under_lid(0, 1), fit_tolerance);
  }
}

TEST_F(BestCommand, RefusesFlagsThatItWouldIgnore) {
  expect_refusal("bake lid.glb --best --fit area", "--best");
  expect_refusal("bake lid.glb --motion pass", "--joints");
  expect_refusal("bake lid.glb --joints --motion walk.fbx", "walk.fbx");
  expect_refusal("export lid.glb", "gloam bake");
  succeed("bake lid.glb");
  expect_refusal("verify lid.baked.glb --width 2", "--picture");
  expect_refusal("verify lid.baked.glb --picture out.jpg", ".png");
  expect_refusal("values lid.baked.glb --joint lid=1,2", "3 numbers");
  expect_refusal("values lid.baked.glb --joint jaw=1,2,3", "no joint 'jaw'");
  expect_refusal("values lid.baked.glb --fade pass=2", "from 0 to 1");
}

TEST_F(BestCommand, VerifyMeasuresAndDrawsTheVisibleError) {
  succeed("bake lid.glb");
  const auto report =
      nlohmann::json::parse(succeed("verify lid.baked.glb --weights slide=0.6,return=0.6,lift=1 "
                                    "--json --picture p.png -o e.glb --rays 64 --orbit 0,80"));
  // Only the probe changes. It is drawn clamped to 1, under a lid at the height 2.
  EXPECT_NEAR(report["methods"]["linear"]["changed"], 1 - open_under_lid(0, 2), 0.02);
  EXPECT_NEAR(report["methods"]["rest"]["changed"], open_under_lid(0, 2) - open_under_lid(0, 1),
              0.02);
  EXPECT_LT(report["methods"]["linear"]["rms"], 0.02);
  EXPECT_EQ(report["stale"], false);
  const std::string png = bytes("p.png");
  const auto raw = std::as_bytes(std::span(png));
  const Pixels picture = decode_image({.bytes = {raw.begin(), raw.end()}}).value();
  EXPECT_EQ(picture.width, 3 * picture.height);
}

TEST_F(BestCommand, VerifyCatchesAVisibleBakeGoneStale) {
  Character scene = probe_under_lid();
  scene.nodes[0].scale = glm::dvec3(10);
  save(scene, "large.glb");
  succeed("bake large.glb --fit visible -o baked.gltf");
  succeed("verify baked.gltf --samples 1 --rays 32 --tolerance 0.9");
  auto json = nlohmann::json::parse(bytes("baked.gltf"));
  json["nodes"][1]["translation"] = {0, 3, 0};
  write_bytes(folder / "baked.gltf", json.dump());
  EXPECT_EQ(gloam("verify baked.gltf --samples 1 --rays 32 --tolerance 0.9").status, 1);
}

TEST_F(BestCommand, AJointTurnsInItsOwnFrameAfterItsOwnRotation) {
  Character scene = probe_under_lid();
  scene.nodes[1].rotation = glm::angleAxis(glm::radians(90.0), glm::dvec3(0, 1, 0));
  save(scene, "turned.glb");
  succeed("bake turned.glb --joint lid=180,0,0");
  EXPECT_EQ(probe_value("turned.baked.glb"), 1.0); // The lid is under the probe.
  // The corner (-1, 1, -1) goes to (-1, 1, 1) about x, and then to (1, 1, 1) about y.
  EXPECT_TRUE(mentions(succeed("values turned.baked.glb --joint lid=90,0,0"), "lid,0,0,1,1,1,"));
  EXPECT_EQ(read_gltf(folder / "turned.baked.glb").occlusion()->settings->pose->joints.size(), 1);
}

TEST_F(BestCommand, MotionComesFromAnotherFile) {
  Character model = probe_under_lid();
  save({.nodes = {{.name = "rig:lid"}},
        .roots = {0},
        .clips = {{"pass", {{.times = {0, 1}, .values = {-3, 0, 0, 3, 0, 0}}}}}},
       "motion.glb");
  model.clips.clear();
  save(model, "still.glb");
  expect_refusal("bake motion.glb", "no mesh");
  succeed("bake still.glb -o clip.glb --motion motion.glb --clip pass --rays 1024");
  EXPECT_NEAR(probe_value("clip.glb --clip pass --time 0.3"), open_under_lid(-1.2, 1), 0.015);
  succeed("bake still.glb -o joints.glb --motion motion.glb --joints --rays 32");
  const Document baked = read_gltf(folder / "joints.glb");
  EXPECT_TRUE(baked.character().clips.empty());
  EXPECT_EQ(baked.occlusion()->corrections.joints.size(), 1);
}

TEST_F(BestCommand, DiffSeesJointsAndDirections) {
  succeed("bake lid.glb -o first.glb --joints --sh --rays 64");
  succeed("diff first.baseline first.glb --update");
  succeed("diff first.baseline first.glb --tolerance 0.0002");
  const auto expect_difference = [&](const char* layer,
                                     const std::function<void(Occlusion&)>& edit) {
    Document document = read_gltf(folder / "first.glb");
    Occlusion occlusion = *document.occlusion();
    edit(occlusion);
    store(occlusion, document);
    document.save(folder / "second.glb");
    const Outcome outcome = gloam("diff first.baseline second.glb");
    EXPECT_EQ(outcome.status, 1);
    EXPECT_TRUE(mentions(outcome.out, layer));
  };
  expect_difference("joints", [](Occlusion& one) {
    for (float& weight : one.corrections.networks.at(0).output)
      weight = -weight;
  });
  expect_difference("direction sh 3",
                    [](Occlusion& one) { one.surfaces[0].directional.harmonics[0][3] += 0.2F; });
}

} // namespace
} // namespace gloam::test
