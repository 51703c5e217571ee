// Parts that are hidden at run time, against the form factors of square lids.
#include "command.hpp"
#include "reference/shapes.hpp"

#include <gloam/bake.hpp>
#include <gloam/document.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace gloam::test {
namespace {

/// probe_under_lid(), with a roof like the lid at a height of 1.5. The lid hides it from the probe.
Character under_lid_and_roof() {
  Character character = probe_under_lid();
  Primitive roof = character.meshes[1].primitives[0];
  roof.morphs.clear();
  roof.material = 0;
  character.materials = {{.name = "thatch"}};
  character.meshes.push_back({"roof", {roof}});
  character.nodes.push_back({.name = "roof", .translation = {0, 0.5, 0}, .mesh = 2});
  character.roots.push_back(2);
  character.clips.clear();
  return character;
}

/// The same without the lid.
Character under_roof() {
  Character character = under_lid_and_roof();
  character.roots = {0, 2};
  character.meshes[1].targets.clear();
  character.meshes[1].primitives[0].morphs.clear();
  character.targets.clear();
  return character;
}

/// A probe under a veil of many triangles. Embree asserts that the boxes it splits have a size, and
/// splits the veil's only if the bounds of the opaque and the blended triangles overlap.
Character under_veil() {
  Character character;
  shapes::add(character, "probe", shapes::floor({0, 0, 0}, 0.01F));
  shapes::add(character, "veil", shapes::floor({0, 1, 0}, 1, 8));
  shapes::add_material(character) = {.base_color = {1, 1, 1, 0.5F}, .alpha_mode = AlphaMode::blend};
  shapes::add(character, "pane", shapes::floor({0, -1, 0}, 0.3F));
  character.meshes.back().primitives[0].material = 0;
  return character;
}

class RemovableParts : public CommandTest {
protected:
  RemovableParts() { save(under_lid_and_roof(), "two.glb"); }

  static float probe_in(const Character& character, const Occlusion& occlusion,
                        const PoseRequest& request) {
    return blend_occlusion(character, occlusion, make_pose(character, request))[0][0];
  }
};

TEST_F(RemovableParts, ADraftIsRightForEachAloneAndUnchangedWithAllShown) {
  succeed("bake two.glb --rays 4096 -o plain.glb");
  succeed("bake two.glb --rays 4096 --removable lid --removable material:thatch");
  EXPECT_NEAR(probe_value("two.baked.glb --hide lid"), open_under_lid(0, 1.5), 0.005);
  EXPECT_NEAR(probe_value("two.baked.glb --hide roof"), open_under_lid(0, 1), 0.005);
  EXPECT_EQ(succeed("values two.baked.glb --weights lift=0.3"),
            succeed("values plain.glb --weights lift=0.3"));
  const Outcome rows = gloam("values two.baked.glb --hide 'ro*'");
  EXPECT_TRUE(mentions(rows.out, "\nlid,"));
  EXPECT_FALSE(mentions(rows.out, "\nroof,"));
  EXPECT_EQ(rows.err, "");
  EXPECT_TRUE(mentions(succeed("info two.baked.glb"), "Removable"));
}

TEST_F(RemovableParts, OverlappingShadowsCountOnceInAnyExpression) {
  // A visible fit weighs by area, and would all but ignore the small probe.
  Character character = under_lid_and_roof();
  const Primitive& floor = character.meshes[0].primitives[0] = shapes::floor({0, 0, 0}, 1, 8);
  const std::size_t middle = shapes::vertex_at(floor, {0, 0, 0});
  const Occlusion occlusion =
      bake(character, best_settings(character, {.removable = {"lid", "roof"}}));
  const auto values = [&](Globs hidden, std::vector<NamedWeight> weights = {}) {
    return blend_occlusion(
        character, occlusion,
        make_pose(character, {.weights = std::move(weights), .hidden = std::move(hidden)}));
  };
  EXPECT_NEAR(values({})[0][middle], open_under_lid(0, 1), 0.03);
  EXPECT_NEAR(values({"lid"})[0][middle], open_under_lid(0, 1.5), 0.03);
  EXPECT_NEAR(values({"lid", "roof"})[0][middle], 1.0, 0.03);
  EXPECT_NEAR(values({"roof"}, {{"lift", 0.8F}})[0][middle], open_under_lid(0, 1.8), 0.03);
  EXPECT_NEAR(values({"lid"}, {{"slide", 0.7F}})[0][middle], open_under_lid(0, 1.5), 0.03);
  EXPECT_GT(values({"roof"})[1][0], 0.97F); // The roof was all that shaded the lid.
}

TEST_F(RemovableParts, AHiddenPartCastsNoShadowAsItMoves) {
  succeed("bake lid.glb --best --motion pass --removable lid");
  for (const double time : {0.3, 0.5}) {
    const std::string frame = "lid.baked.glb --clip pass --time " + std::to_string(time);
    EXPECT_NEAR(probe_value(frame), open_under_lid(6 * time - 3, 1), 0.04);
    EXPECT_NEAR(probe_value(frame + " --hide lid"), 1.0, 0.03);
  }
}

TEST_F(RemovableParts, AHiddenPartMayFillManyLeavesOfTheBvh) {
  save(under_veil(), "veil.glb");
  succeed("bake veil.glb --best --removable veil");
  EXPECT_NEAR(probe_value("veil.baked.glb"), 0.5 + 0.5 * open_under_lid(0, 1), 0.03);
  EXPECT_NEAR(probe_value("veil.baked.glb --hide veil"), 1.0, 0.03);
}

TEST_F(RemovableParts, AClipMayScaleManyLeavesOfTheBvhToAPoint) {
  Character character = under_veil();
  character.clips = {
      {"pop", {{1, Property::scale, Interpolation::step, {0, 1, 2}, {1, 1, 1, 0, 0, 0, 0, 0, 0}}}}};
  save(character, "veil.glb");
  for (const std::string flags : {"--clip pop", "--best"}) {
    succeed("bake veil.glb " + flags);
    EXPECT_NEAR(probe_value("veil.baked.glb --clip pop --time 1.5"), 1.0, 0.05) << flags;
  }
}

TEST_F(RemovableParts, HidingAnotherPartWarnsAndNamesTheFlag) {
  succeed("bake two.glb --receive-only roof");
  EXPECT_TRUE(mentions(gloam("values two.baked.glb --hide lid").err, "--removable"));
  EXPECT_EQ(gloam("values two.baked.glb --hide roof").err, "");
  expect_refusal("values two.baked.glb --hide hat", "'hat'");
  EXPECT_TRUE(mentions(gloam("bake two.glb --removable hat").err, "'hat' matches no"));
}

TEST_F(RemovableParts, VerifyTracesTheSceneWithoutThem) {
  succeed("bake two.glb --removable lid -o removable.glb");
  succeed("bake two.glb -o plain.glb");
  for (const std::string flags : {"", " --visible"}) {
    const auto error_of = [&](const std::string& file) {
      const std::string report =
          succeed(fmt::format("verify --json --weights lift=0 --hide lid {}{}", file, flags));
      return nlohmann::json::parse(report)["methods"]["stored"]["rms"].get<double>();
    };
    EXPECT_LT(error_of("removable.glb"), 0.2 * error_of("plain.glb"));
  }
}

TEST_F(RemovableParts, DiffComparesEachAndThoseThatItIsToldToHide) {
  succeed("bake two.glb --removable lid --removable roof --mixes --threads 1 -o a.glb");
  succeed("bake two.glb --removable lid --removable roof --mixes --threads 2 -o b.glb");
  EXPECT_EQ(bytes("a.glb"), bytes("b.glb"));
  Document document = read_gltf(folder / "b.glb");
  Occlusion occlusion = *document.occlusion();
  occlusion.corrections.part_deltas.push_back({{0, 1}, {0, 1, 2}, {-0.5F, -0.5F, -0.5F}});
  store(occlusion, document);
  document.save(folder / "both.glb");
  occlusion.corrections.part_deltas.back().parts = {0};
  store(occlusion, document);
  document.save(folder / "one.glb");
  EXPECT_TRUE(mentions(gloam("diff a.glb one.glb").out, "--hide lid"));
  EXPECT_EQ(gloam("diff a.glb both.glb").status, 0);
  EXPECT_EQ(gloam("diff a.glb both.glb --hide lid --hide roof").status, 1);

  succeed("diff a.baseline a.glb --update");
  expect_refusal("diff a.baseline a.glb --hide lid", "--update");
  succeed("diff a.baseline a.glb --update --hide lid --hide roof");
  EXPECT_EQ(gloam("diff a.baseline b.glb").status, 0);
  EXPECT_EQ(gloam("diff a.baseline both.glb").status, 1);
}

TEST_F(RemovableParts, BestFindsAHiddenNodeWhoseShadowOtherReadersDoNotSee) {
  Character character = under_roof();
  character.nodes[2].hidden = true;
  save(character, "hidden.glb");
  succeed("bake hidden.glb --best");
  succeed("verify hidden.baked.glb --tolerance 0.03");
  succeed("bake hidden.glb --fit visible -o without.glb"); // As --best without the part.
  succeed("diff without.glb hidden.baked.glb");
  const Document document = read_gltf(folder / "hidden.baked.glb");
  const Occlusion& occlusion = document.occlusion().value();
  EXPECT_GT(occlusion.surfaces[0].rest[0].w, 0.97F);
  Pose pose = make_pose(character);
  EXPECT_GT(blend_occlusion(character, occlusion, pose)[0][0], 0.97F);
  pose.hidden[1] = false;
  EXPECT_NEAR(blend_occlusion(character, occlusion, pose)[0][0], open_under_lid(0, 1.5), 0.03);
}

TEST_F(RemovableParts, BestFindsANodeThatAClipScalesFromZero) {
  Character character = under_roof();
  character.nodes[2].scale = {0, 0, 0};
  character.clips = {
      {"pop", {{2, Property::scale, Interpolation::step, {0, 1}, {0, 0, 0, 1, 1, 1}}}}};
  const Occlusion occlusion = bake(character, best_settings(character));
  EXPECT_GT(probe_in(character, occlusion, {}), 0.97F);
  EXPECT_NEAR(probe_in(character, occlusion, {.clip = "pop", .time = 1}), open_under_lid(0, 1.5),
              0.03);
}

TEST_F(RemovableParts, BestFindsAMaterialThatAnExpressionMakesClear) {
  Character character = under_roof();
  character.materials[0].alpha_mode = AlphaMode::blend;
  character.expressions = {{.name = "bare", .faded_materials = {0}, .faded_opacities = {0}}};
  const Occlusion occlusion = bake(character, best_settings(character));
  EXPECT_NEAR(probe_in(character, occlusion, {}), open_under_lid(0, 1.5), 0.03);
  EXPECT_GT(probe_in(character, occlusion, {.weights = {{"bare", 1}}}), 0.97F);
}

TEST_F(RemovableParts, BestFindsANodeWhoseVisibilityIsAnimated) {
  save(probe_under_lid(), "lid.gltf");
  auto json = nlohmann::json::parse(bytes("lid.gltf"));
  auto& target = json["animations"][0]["channels"][0]["target"] = {{"path", "pointer"}};
  target["extensions"]["KHR_animation_pointer"]["pointer"] =
      "/nodes/1/extensions/KHR_node_visibility/visible";
  write_bytes(folder / "lid.gltf", json.dump());
  EXPECT_EQ(best_settings(read_gltf(folder / "lid.gltf").character()).removable, Globs{"node:lid"});
}

} // namespace
} // namespace gloam::test
