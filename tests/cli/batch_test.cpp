#include "command.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace gloam::test {
namespace {

class Batch : public CommandTest {
protected:
  Batch() {
    for (const char* name : {"assets/a.glb", "assets/b.gltf", "assets/deep/c.glb"})
      save(probe_under_lid(), name);
  }

  [[nodiscard]] int rays_of(const std::string& name) const {
    return nlohmann::json::parse(succeed("info --json " + name))["settings"]["rays"];
  }
};

TEST_F(Batch, BakesOnlyWhatChanged) {
  const auto summary = [&](const std::string& flags = "") {
    return succeed("bake assets --out-dir assets/out " + flags);
  };
  EXPECT_TRUE(mentions(summary(), "3 baked, 0 unchanged, 0 failed"));
  succeed("bake lid.glb");
  EXPECT_EQ(bytes("assets/out/deep/c.baked.glb"), bytes("lid.baked.glb"));
  EXPECT_TRUE(mentions(summary("--threads 1"), "0 baked, 3 unchanged"));

  Character edited = probe_under_lid();
  edited.meshes[0].primitives[0].positions[1].z = 0.05F;
  save(edited, "assets/b.gltf");
  write_bytes(folder / "assets/out/a.baked.glb", "damaged");
  EXPECT_TRUE(mentions(summary(), "2 baked, 1 unchanged"));
  EXPECT_TRUE(mentions(summary("--force"), "3 baked"));
  EXPECT_TRUE(mentions(summary("--rays 64"), "3 baked"));
}

TEST_F(Batch, GoesOnPastABadFile) {
  write_bytes(folder / "assets/bad.glb", "glTF");
  const Outcome outcome = gloam("bake assets lid.glb --out-dir out --report all.json");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_TRUE(mentions(outcome.out, "4 baked, 0 unchanged, 1 failed\n  failed: assets/bad.glb"));
  EXPECT_EQ(nlohmann::json::parse(bytes("all.json"))["files"][2]["result"], "failed");
}

TEST_F(Batch, GoesOnPastACrash) {
  Character large = probe_under_lid();
  large.nodes[0].name.assign(200'000, 'n');
  save(large, "assets/b.gltf"); // Its bake exceeds the file size limit: SIGXFSZ.
  const Outcome outcome = shell("ulimit -c 0; ulimit -f 100; gloam bake assets --out-dir out");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_TRUE(mentions(outcome.err, "b.gltf: the bake crashed"));
  EXPECT_TRUE(mentions(outcome.out, "2 baked, 0 unchanged, 1 failed"));
}

TEST_F(Batch, ExpandsWildcardsInOperandsButNotInFlags) {
  save(probe_under_lid(), "assets/.hidden.glb");
  EXPECT_TRUE(
      mentions(succeed("bake 'assets/*.gl*' 'a*/*/?.glb' --out-dir out --ignore 'l*'"), "3 baked"));
  EXPECT_EQ(probe_value("'out/c.*'"), 1.0);
  expect_refusal("info 'assets/*.fbx'", "*.fbx");
}

TEST_F(Batch, ShardsTogetherEqualOneRun) {
  succeed("bake assets --out-dir whole");
  EXPECT_TRUE(mentions(succeed("bake assets --out-dir parts --shard 1/2"), "2 baked, 0 unchanged"));
  EXPECT_TRUE(mentions(succeed("bake assets --out-dir parts --shard 2/2"), "1 baked, 0 unchanged"));
  EXPECT_EQ(shell("diff -r whole parts").status, 0);
}

TEST_F(Batch, TheSampleScriptsBakeOnAFarmAndCheckInCi) {
  const std::string farm = "for task in 0 1; do SLURM_ARRAY_TASK_ID=$task SLURM_ARRAY_TASK_MIN=0 "
                           "SLURM_ARRAY_TASK_MAX=1 SLURM_ARRAY_TASK_COUNT=2 "
                           "'" GLOAM_PIPELINE "/bake-library.sbatch' assets baked; done";
  const std::string check = "'" GLOAM_PIPELINE "/check-assets' assets baselines baked";
  EXPECT_EQ(shell(farm).status, 0);
  EXPECT_TRUE(mentions(shell(check + " --update").out, "0 baked, 3 unchanged"));
  EXPECT_EQ(shell(check).status, 0);
  write_bytes(folder / "assets/a.gloam.json", R"({"distance": 0.5})");
  EXPECT_EQ(shell(check).status, 1);
  EXPECT_TRUE(mentions(bytes("gloam.xml"), "<failure "));
}

TEST_F(Batch, TakesSettingsFromFilesBesideTheAssets) {
  write_bytes(folder / "assets/gloam.json", R"({"rays": 32, "clip": ["pass"], "exact": true})");
  write_bytes(folder / "assets/a.gloam.json", R"({"rays": 48})");
  write_bytes(folder / "studio.json", R"({"rays": 40})");
  succeed("bake assets --out-dir out");
  EXPECT_EQ(rays_of("out/a.baked.glb"), 48);
  EXPECT_EQ(rays_of("out/b.baked.glb"), 32);
  succeed("bake assets --out-dir out --settings studio.json");
  EXPECT_EQ(rays_of("out/b.baked.glb"), 40);
  EXPECT_TRUE(mentions(succeed("bake assets/a.glb --rays 16"), "rays 16, seed 0, exact, clip"));
}

TEST_F(Batch, RefusesSettingsThatAreWrongOrReachOutside) {
  for (const auto& [text, cause] : {std::pair{R"({"rais": 1})", "--rais"},
                                    {R"({"rays": )", "gloam.json"},
                                    {R"({"output": "x.glb"})", "--output"},
                                    {R"({"target": "../lid.glb"})", "--allow-outside-files"},
                                    {R"({"allow-outside-files": true})", "command line"}}) {
    write_bytes(folder / "assets/gloam.json", text);
    expect_refusal("bake assets/a.glb", cause);
  }
}

TEST_F(Batch, NamesTheLineOfAMistakeInASettingsFile) {
  for (const auto& [line, cause] : {std::pair{R"("rays": 64.5)", "--rays needs a whole number"},
                                    {R"("rays": true)", "rays must be a number or a text"},
                                    {R"("exact": "yes")", "exact must be true or false"},
                                    {R"("fit": "best")", "--fit needs one of"},
                                    {R"("distance": -1)", "--distance must be more than 0"},
                                    {R"("minimum": 2)", "assets/a.glb: minimum"},
                                    {R"("clip": "run")", "assets/a.glb: there is no clip"},
                                    {R"("seed": 2)", "seed is given twice"},
                                    {R"("rays": 64,})", "a value is missing, or a comma follows"},
                                    {R"("rays": 64 "exact": true)", "a , must follow each value"},
                                    {R"(rays: 64)", R"(names and texts need "double quotes")"},
                                    {R"("textures": "C:\Maps")", "a backslash must be doubled"},
                                    {R"(// more rays)", "JSON has no comments"}}) {
    write_bytes(folder / "assets/gloam.json",
                fmt::format("{{\r\n  \"seed\": 1,\r\n  {}\r\n}}\r\n", line));
    expect_refusal("bake assets/a.glb", fmt::format("gloam.json, line 3: {}", cause));
  }
  write_bytes(folder / "assets/gloam.json", R"({"rays": 64.0, "seed": 1e3})");
  EXPECT_TRUE(mentions(succeed("bake assets/a.glb"), "rays 64, seed 1000"));
}

TEST_F(Batch, RefusesWhatItCannotLayOut) {
  expect_refusal("bake assets", "--out-dir");
  expect_refusal("bake assets --out-dir out --shard 0/2", "--shard");
  expect_refusal("bake assets --out-dir out --rays 0", "--rays");
  save(probe_under_lid(), "assets/b.glb");
  expect_refusal("bake assets --out-dir out", "rename");
}

TEST_F(Batch, FoldersCompareWithEachOtherAndWithBaselines) {
  succeed("bake assets --out-dir out");
  succeed("diff baselines out --update");
  succeed("diff baselines out --tolerance 0");
  succeed("bake assets --out-dir new");
  succeed("bake lid.glb -o new/a.baked.glb --distance 0.5");
  std::filesystem::rename(folder / "new/b.baked.glb", folder / "new/d.baked.glb");
  for (const char* expected : {"out", "baselines"}) {
    const Outcome outcome = gloam(fmt::format("diff {} new", expected));
    EXPECT_EQ(outcome.status, 1);
    for (const char* line : {"a.baked.glb differs", "asset b is missing", "c.baked.glb matches",
                             "asset d was added", "4 assets: 1 the same, 3 not"})
      EXPECT_TRUE(mentions(outcome.out, line));
  }
}

} // namespace
} // namespace gloam::test
