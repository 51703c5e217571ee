#include "command.hpp"

#include <gloam/document.hpp>

#include <nlohmann/json.hpp>

#include <cmath>

namespace gloam::test {
namespace {

class DiffCommand : public CommandTest {
protected:
  DiffCommand() { succeed("bake lid.glb -o old.glb"); }

  /// Writes new.glb: old.glb with 0.25 less in the target "lift" at the probe's last vertex.
  void darken_one_delta() const {
    Document document = read_gltf(folder / "old.glb");
    Occlusion occlusion = *document.occlusion();
    for (OcclusionDeltas& target : occlusion.surfaces[0].targets)
      if (target.target == find_target(document.character(), "lift"))
        target.deltas.at(2).w -= 0.25F;
    store(occlusion, document);
    document.save(folder / "new.glb");
  }

  [[nodiscard]] Outcome diff_with(const Character& edited, const std::string& flags = "") const {
    save(edited, "new.glb");
    succeed("bake new.glb -o new.glb");
    return gloam("diff old.glb new.glb " + flags);
  }
};

TEST_F(DiffCommand, NamesTheWorstTargetMeshAndVertex) {
  darken_one_delta();
  const Outcome outcome = gloam("diff old.glb new.glb");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(
      mentions(outcome.out, "target lift: maximum 0.2500 at mesh probe, primitive 0, vertex 2"));
  succeed("diff old.glb new.glb --tolerance 0.26");
  succeed("diff old.glb old.glb --tolerance 0");
}

TEST_F(DiffCommand, WritesJsonJunitAndAModel) {
  darken_one_delta();
  const Outcome outcome = gloam("diff old.glb new.glb --json --junit out.xml -o moved.glb");
  const auto worst = nlohmann::json::parse(outcome.out)["files"][0]["layers"][0];
  EXPECT_EQ(worst["name"], "lift");
  EXPECT_NEAR(worst["rms"], 0.25 / std::sqrt(7.0), 1e-6);
  EXPECT_TRUE(mentions(bytes("out.xml"), R"(tests="5" failures="1")"));
  EXPECT_TRUE(mentions(bytes("out.xml"), R"(name="target lift"><failure )"));

  const Document moved = read_gltf(folder / "moved.glb");
  const std::vector<glm::vec4>& colors = moved.character().meshes[0].primitives[0].colors;
  EXPECT_EQ(colors.at(0).r, colors.at(0).g);
  EXPECT_GT(colors.at(2).r, colors.at(2).g + 0.5F);
}

TEST_F(DiffCommand, NoticesAddedAndMissingTargets) {
  Character edited = probe_under_lid();
  edited.targets[2] = "<raise>";
  const Outcome outcome = diff_with(edited, "--junit out.xml");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(mentions(outcome.out, "target lift is missing"));
  EXPECT_TRUE(mentions(outcome.out, "target <raise> was added"));
  EXPECT_TRUE(mentions(bytes("out.xml"), "&#60;raise&#62;"));
}

TEST_F(DiffCommand, NoticesChangedTopology) {
  Character edited = probe_under_lid();
  edited.meshes[1].primitives[0].triangles = {{0, 1, 3}, {1, 2, 3}};
  const Outcome outcome = diff_with(edited);
  EXPECT_EQ(outcome.status, 1);
  EXPECT_TRUE(mentions(outcome.out, "mesh lid, primitive 0 changed topology"));
}

TEST_F(DiffCommand, ARenamedMeshIsOnlyANote) {
  Character edited = probe_under_lid();
  edited.meshes[1].name = edited.nodes[1].name = "cover";
  const Outcome outcome = diff_with(edited);
  EXPECT_EQ(outcome.status, 0);
  EXPECT_TRUE(mentions(outcome.out, "now called mesh cover"));
}

TEST_F(DiffCommand, ABaselineStandsInForTheBake) {
  expect_refusal("diff lid.baseline old.glb", "--update");
  succeed("bake lid.glb -o old.glb --rays 300"); // Values that the baseline has to round.
  succeed("diff lid.baseline old.glb --update");
  succeed("diff lid.baseline old.glb --tolerance 0");
  darken_one_delta();
  EXPECT_TRUE(mentions(gloam("diff lid.baseline new.glb").out, "target lift: maximum 0.2500"));
  succeed("diff lid.baseline new.glb --update");
  succeed("diff lid.baseline new.glb");
}

TEST_F(DiffCommand, RefusesWhatItCannotTrust) {
  expect_refusal("diff lid.glb old.glb --update", ".baseline");
  expect_refusal("diff old.glb lid.glb", "gloam bake");
  expect_refusal("diff old.glb old.glb --tolerance -1", "--tolerance");
  expect_refusal("diff old.glb old.glb -o old.glb", "also uses");
  succeed("diff lid.baseline old.glb --update");
  write_bytes(folder / "cut.baseline", bytes("lid.baseline").substr(0, 100));
  expect_refusal("diff cut.baseline old.glb", "cut short");
  write_bytes(folder / "long.baseline", R"({"gloam_baseline": 1, "rays": 1, "settings": "",
      "surfaces": [], "layers": [{"kind": "rest", "name": "", "gaps": [0], "values": [1]}]})");
  expect_refusal("diff long.baseline old.glb", "more vertices");
}

} // namespace
} // namespace gloam::test
