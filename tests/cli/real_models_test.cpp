// What real characters need of the command: aliases, hidden nodes, VRM names, and clear warnings.
#include "command.hpp"

#include <gloam/document.hpp>

namespace gloam::test {
namespace {

using RealModels = CommandTest;

/// The lid twice, a little apart, with a prefix of its own on each one's targets.
Character two_lids() {
  Character scene = probe_under_lid();
  Mesh second = scene.meshes.back();
  for (std::size_t& target : second.targets) {
    scene.targets.push_back("B__" + scene.targets[target]);
    scene.targets[target].insert(0, "A__");
    target = scene.targets.size() - 1;
  }
  scene.meshes.push_back(second);
  scene.roots.push_back(scene.nodes.size());
  scene.nodes.push_back(
      {.name = "second", .translation = {0, 0.001, 0}, .mesh = scene.meshes.size() - 1});
  return scene;
}

void give_lid_a_mask(const Image& image, Character& scene) {
  scene.images = {image};
  scene.materials = {{.alpha_mode = AlphaMode::mask, .base_color_map = Texture{}}};
  Primitive& lid = scene.meshes.back().primitives[0];
  lid.material = 0;
  lid.uv_sets = {std::vector(lid.positions.size(), glm::vec2(0))};
}

TEST_F(RealModels, TheAliasThatAWarningGivesJoinsTheTargets) {
  save(two_lids(), "two.glb");
  EXPECT_TRUE(mentions(gloam("bake two.glb --rays 8").err, "--alias 'slide=*__slide'"));
  EXPECT_EQ(gloam("bake two.glb --rays 1024 --alias '*=*__*'").err, "");
  for (const std::string weights : {"slide=1", "A__slide=1,B__slide=1"})
    EXPECT_NEAR(probe_value("two.baked.glb --weights " + weights), open_under_lid(4, 1), 0.01);
  EXPECT_TRUE(mentions(gloam("bake two.baked.glb -o again.glb --rays 8").err, "--alias"));
  expect_refusal("bake two.glb --alias slide", "NAME=GLOB");
  expect_refusal("bake two.glb --alias 'all=A__*'", "has both");
}

TEST_F(RealModels, AHiddenNodeIsReportedAndBlockOverrulesIt) {
  Character scene = probe_under_lid();
  scene.nodes.back().hidden = true;
  save(scene, "hidden.glb");
  EXPECT_TRUE(mentions(gloam("bake hidden.glb").err, "--block"));
  EXPECT_EQ(probe_value("hidden.baked.glb"), 1.0);
  EXPECT_TRUE(mentions(succeed("info hidden.baked.glb"), ", hidden"));
  EXPECT_EQ(gloam("bake hidden.glb --rays 1024 --block '*'").err, "");
  EXPECT_NEAR(probe_value("hidden.baked.glb"), open_under_lid(0, 1), 0.01);
}

TEST_F(RealModels, InfoShowsTheNameOnAParent) {
  Character scene = probe_under_lid();
  scene.nodes.back().name = scene.meshes.back().name = "";
  scene.nodes.push_back({.name = "visor", .children = {scene.roots.back()}});
  scene.roots.back() = scene.nodes.size() - 1;
  save(scene, "packed.glb");
  EXPECT_TRUE(mentions(succeed("info packed.glb"), "  visor  "));
}

TEST_F(RealModels, AVrmIsBakedToAVrm) {
  save(probe_under_lid(), "avatar.vrm");
  succeed("bake avatar.vrm --rays 8");
  succeed("bake avatar.vrm --rays 8 --out-dir out");
  EXPECT_EQ(bytes("out/avatar.baked.vrm"), bytes("avatar.baked.vrm"));
}

TEST_F(RealModels, ATextureFolderMendsALostAlphaMap) {
  Character scene = probe_under_lid();
  const Image clear = encode_png({1, 1, {0, 0, 0, 0}});
  give_lid_a_mask(clear, scene);
  save(scene, "hair.gltf");
  std::string text = bytes("hair.gltf");
  const std::size_t view = text.find("\"bufferView\"", text.find("\"images\""));
  write_bytes(folder / "hair.gltf", text.replace(view, 12, R"("uri": "old/clear.png", "extras")"));
  std::filesystem::create_directory(folder / "maps");
  write_bytes(folder / "maps/clear.png",
              {reinterpret_cast<const char*>(clear.bytes.data()), clear.bytes.size()});
  EXPECT_TRUE(mentions(gloam("bake hair.gltf").err, "--textures FOLDER"));
  EXPECT_EQ(gloam("bake hair.gltf --textures maps").err, "");
  EXPECT_EQ(probe_value("hair.baked.glb"), 1.0);
  expect_refusal("bake hair.gltf --textures absent", "not a folder");
}

TEST_F(RealModels, ColoursThatSumPastOneAreWarnedOf) {
  // "slide" and "lift" each open the probe by more than half of what is closed.
  EXPECT_TRUE(mentions(gloam("bake lid.glb --layout color").err, "clamp the vertex colour"));
  EXPECT_EQ(gloam("bake lid.glb --layout color --only-target slide").err, "");
}

TEST_F(RealModels, AnImageTooLargeForTheMemoryIsAnError) {
  if (shell("ulimit -v 1000000; gloam --version").status != 0)
    GTEST_SKIP() << "skipped: this build cannot start with a limit on its address space";
  Character scene = probe_under_lid();
  // A PNG whose header claims 16,000 x 16,000 pixels.
  Image image = encode_png({1, 1, {0, 0, 0, 0}});
  for (const std::size_t offset : {18, 22}) {
    image.bytes[offset] = std::byte{16'000 / 256};
    image.bytes[offset + 1] = std::byte{16'000 % 256};
  }
  give_lid_a_mask(image, scene);
  save(scene, "large.glb");
  const Outcome outcome = shell("ulimit -v 1000000; gloam bake large.glb --threads 1");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_TRUE(mentions(outcome.err, "not enough memory"));
}

} // namespace
} // namespace gloam::test
