#include "command.hpp"

#include <nlohmann/json.hpp>

namespace gloam::test {
namespace {

using BakeCommand = CommandTest;

TEST_F(BakeCommand, WritesBesideTheInputAndIsSilentOnStderr) {
  const Outcome outcome = gloam("bake lid.glb --rays 4096");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_TRUE(mentions(outcome.out, "7 vertices, 3 triangles, 3 targets"));
  EXPECT_EQ(outcome.err.find('\r'), std::string::npos);
  EXPECT_NEAR(probe_value("lid.baked.glb"), open_under_lid(0, 1), 0.005);
  EXPECT_NEAR(probe_value("lid.baked.glb --weights lift=1"), open_under_lid(0, 2), 0.005);
  EXPECT_NEAR(probe_value("lid.baked.glb --weights slide=0.5"),
              (open_under_lid(0, 1) + open_under_lid(4, 1)) / 2, 0.005);
}

TEST_F(BakeCommand, DistanceLeavesOutFarBlockers) {
  succeed("bake lid.glb --distance 0.9");
  EXPECT_EQ(probe_value("lid.baked.glb"), 1.0);
}

TEST_F(BakeCommand, ReportsItsSettingsAndValues) {
  succeed("bake lid.glb -o out.glb --rays 64 --seed 7 --exact --report out.json");
  const auto report = nlohmann::json::parse(bytes("out.json"));
  EXPECT_EQ(report["output"], "out.glb");
  EXPECT_EQ(report["settings"]["rays"], 64);
  EXPECT_EQ(report["settings"]["seed"], 7);
  EXPECT_EQ(report["settings"]["exact"], true);
  EXPECT_EQ(report["occlusion"]["max"], 1.0);
  EXPECT_GT(report["rays_traced"], 0);
}

TEST_F(BakeCommand, MayOverwriteItsInput) {
  succeed("bake lid.glb");
  succeed("bake lid.glb -o lid.glb");
  EXPECT_EQ(bytes("lid.glb"), bytes("lid.baked.glb"));
}

TEST_F(BakeCommand, LeavesTheOldOutputWhenTheDiskFills) {
  write_bytes(folder / "out.glb", "old");
  const Outcome outcome = shell("trap '' XFSZ; ulimit -f 1; gloam bake lid.glb -o out.glb");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_TRUE(mentions(outcome.err, "out.glb"));
  EXPECT_EQ(bytes("out.glb"), "old");
  EXPECT_EQ(shell("ls -A").out, "lid.glb\nout.glb\n");
}

TEST_F(BakeCommand, StopsCleanlyAtCtrlC) {
  Character slow = probe_under_lid();
  Primitive& probe = slow.meshes[0].primitives[0];
  for (std::uint32_t vertex = 3; vertex < 50000; ++vertex) {
    probe.positions.emplace_back(1e-5F * vertex, 0, 0);
    probe.normals.emplace_back(0, 1, 0);
    probe.triangles.emplace_back(vertex - 1, 1, vertex);
  }
  save(slow, "slow.glb");
  const Outcome outcome =
      shell("timeout --foreground --preserve-status -s INT 0.5 gloam bake slow.glb --rays 65536");
  EXPECT_EQ(outcome.status, 130);
  EXPECT_EQ(shell("ls -A").out, "lid.glb\nslow.glb\n");
}

TEST_F(BakeCommand, PrintsItsProgressAsLinesIfAsked) {
  const Outcome outcome = gloam("bake lid.glb --progress");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_TRUE(mentions("\n" + outcome.err, "\nprogress: 0."));
}

TEST_F(BakeCommand, TakesAnyPathAndReplacesItsOutput) {
  succeed("bake lid.glb");
  std::string deep = "Köpfe 顔 & more";
  while (deep.size() < 300) // Windows's old limit is 260.
    deep += "/a folder with a long name";
  save(probe_under_lid(), deep + "/é ü.glb");
  write_bytes(folder / (deep + "/é ü.baked.glb"), "old");
  EXPECT_TRUE(mentions(succeed("bake '" + deep + "/é ü.glb'"), "é ü.baked.glb"));
  EXPECT_EQ(bytes(deep + "/é ü.baked.glb"), bytes("lid.baked.glb"));
  succeed("diff '" + deep + "/顔.baseline' lid.baked.glb --update");
  succeed("diff '" + deep + "/顔.baseline' lid.baked.glb");
  EXPECT_TRUE(mentions(succeed("bake 'Köpfe 顔 & more' --out-dir 'für alle' --ignore 'a \"b\\'"),
                       "1 baked"));
}

using InfoCommand = CommandTest;

TEST_F(InfoCommand, DescribesAModelBeforeAndAfterItsBake) {
  EXPECT_TRUE(mentions(succeed("info lid.glb"), "Not baked"));
  succeed("bake lid.glb --rays 1024");
  EXPECT_TRUE(mentions(succeed("info lid.baked.glb"), "rays 1024"));
  const auto info = nlohmann::json::parse(succeed("info lid.baked.glb --json"));
  EXPECT_EQ(info["meshes"][1]["mesh"], "lid");
  EXPECT_EQ(info["clips"][0]["seconds"], 1.0);
  EXPECT_NEAR(info["meshes"][0]["occlusion"]["min"], open_under_lid(0, 1), 0.01);
  for (const auto& target : info["targets"])
    EXPECT_EQ(target["deltas"]["vertices"], 3) << target;
}

using ValuesCommand = CommandTest;

TEST_F(ValuesCommand, PrintsWorldPositionsInThePose) {
  succeed("bake lid.glb");
  const std::string csv = succeed("values lid.baked.glb --clip pass --time 0.25 --weights lift=2");
  EXPECT_TRUE(csv.starts_with("node,primitive,vertex,x,y,z,occlusion\nprobe,0,0,0,0,0,"));
  EXPECT_TRUE(csv.ends_with("\nlid,0,3,-0.5,3,-1,1.000000\n")) << csv;
}

TEST_F(ValuesCommand, NamesFromTheFileStayText) {
  Character odd = probe_under_lid();
  odd.nodes[0].name = "=1+1,\"x\"\n";
  odd.targets[0] = "\x1b[2J";
  save(odd, "odd.glb");
  succeed("bake odd.glb");
  EXPECT_TRUE(mentions(succeed("values odd.baked.glb"), "\n\"'=1+1,\"\"x\"\"\\x0a\",0,0,"));
  EXPECT_EQ(succeed("info odd.baked.glb").find('\x1b'), std::string::npos);
  EXPECT_EQ(gloam("values odd.baked.glb --weights no=1").err.find('\x1b'), std::string::npos);
}

TEST_F(ValuesCommand, FailsWhenStdoutIsFull) {
  succeed("bake lid.glb");
  EXPECT_EQ(gloam("values lid.baked.glb >/dev/full").status, 2);
}

} // namespace
} // namespace gloam::test
