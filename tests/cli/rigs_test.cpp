// Kinds of rig, motion file and slider, each of which moves the lid over the probe.
#include "command.hpp"

#include <gloam/document.hpp>

#include <nlohmann/json.hpp>

#include <algorithm>

namespace gloam::test {
namespace {

using Rigs = CommandTest;
using Sliders = CommandTest;

constexpr double learned_tolerance = 0.04;

/// The lid is skinned to node 3, under the plain node "hinge", which is 1 above the probe. The
/// probe is skinned to node 4.
Character hinged_lid() {
  Character model = probe_under_lid();
  model.clips.clear();
  model.targets.clear();
  model.meshes[1].targets.clear();
  model.meshes[1].primitives[0].morphs.clear();
  model.nodes.push_back({.name = "hinge", .children = {3}, .translation = {0, 1, 0}});
  model.nodes.push_back({.name = "leaf"});
  model.nodes.push_back({.name = "ground"});
  model.roots = {0, 1, 2, 4};
  glm::mat4 lowered(1.0F);
  lowered[3].y = -1.0F;
  model.skins = {{"", {4, 3}, {glm::mat4(1.0F), lowered}}};
  for (std::uint32_t part = 0; part < 2; ++part) {
    Primitive& primitive = model.meshes[part].primitives[0];
    primitive.influences_per_vertex = 1;
    primitive.influences.assign(primitive.positions.size(), {part, 1.0F});
    model.nodes[part].skin = 0;
  }
  return model;
}

std::vector<std::string> followed_joints(const std::filesystem::path& file) {
  const Document document = read_gltf(file);
  std::vector<std::string> names;
  for (const JointInput& joint : document.occlusion()->corrections.joints)
    if (joint.low != joint.high) // One that is no input to a network has no range.
      names.push_back(document.character().nodes[joint.node].name);
  return names;
}

/// The worst error of any pose that plain verify tries, and the names of them all.
std::pair<double, std::string> verified(const std::string& json) {
  const auto report = nlohmann::json::parse(json);
  std::pair<double, std::string> found;
  for (const auto& pose : report["poses"]) {
    found.first = std::max(found.first, pose["stored"].get<double>());
    found.second += pose["pose"].get<std::string>() + "\n";
  }
  return found;
}

TEST_F(Rigs, ANodeAboveTheSkinsJointsIsAJointAndVerifyTurnsIt) {
  Character model = hinged_lid();
  model.nodes[2].translation.x = -3; // The lid swings about a hinge that is beside it.
  model.nodes[3].translation.x = 3;
  save(model, "hinged.glb");
  succeed("bake hinged.glb --best --rays 64");
  succeed("bake hinged.glb -o traced.glb --joint hinge=0,25,0 --rays 4096");
  EXPECT_GT(probe_value("traced.glb"), open_under_lid(0, 1) + 0.15);
  EXPECT_NEAR(probe_value("hinged.baked.glb --joint hinge=0,25,0"), probe_value("traced.glb"),
              0.07);
  EXPECT_TRUE(mentions(verified(succeed("verify hinged.baked.glb --samples 2 --json")).second,
                       "turned joints"));
}

TEST_F(Rigs, LegsThatTurnWithoutTheirIkFeetAreCorrected) {
  GLOAM_REQUIRE_ASSETS();
  succeed("bake '" + (assets() / "robot/RobotExpressive.glb").string() + "' --best -o robot.glb");
  const auto errors = nlohmann::json::parse(succeed(
      "verify robot.glb --joint UpperLeg.L=-60,0,0 --joint UpperLeg.R=-60,0,0 --rays 64 --json"))
      ["methods"];
  EXPECT_LT(errors["stored"]["changed"].get<double>(),
            0.55 * errors["rest"]["changed"].get<double>());
}

TEST_F(Rigs, TheSourceOfAConstraintDrivesTheCorrections) {
  Character model = hinged_lid();
  model.nodes[2].translation.x = -3;
  model.nodes[3].translation.x = 3;
  model.nodes[2].constraint = NodeConstraint{.source = 5};
  model.nodes.push_back({.name = "lever"});
  model.roots.push_back(5);
  save(model, "lever.glb");
  succeed("bake lever.glb --best --rays 64");
  succeed("bake lever.glb -o traced.glb --joint hinge=0,25,0 --rays 4096");
  EXPECT_NEAR(probe_value("lever.baked.glb --joint lever=0,25,0"), probe_value("traced.glb"), 0.07);
  EXPECT_EQ(std::ranges::count(followed_joints(folder / "lever.baked.glb"), "hinge"), 0);
}

TEST_F(Rigs, APropOfScaleZeroShadesOnceAClipShowsIt) {
  Character model = hinged_lid();
  model.nodes[2].scale = glm::dvec3(0.0);
  model.clips = {
      {"pop", {{2, Property::scale, Interpolation::linear, {0, 1}, {0, 0, 0, 1, 1, 1}}}}};
  save(model, "prop.glb");
  EXPECT_TRUE(mentions(gloam("bake prop.glb --best --rays 64").err, "'hinge' have scale 0"));
  EXPECT_NEAR(probe_value("prop.baked.glb"), 1.0, 0.01);
  EXPECT_NEAR(probe_value("prop.baked.glb --clip pop --time 0.5"), open_under_lid(0, 2),
              learned_tolerance);
  EXPECT_NEAR(probe_value("prop.baked.glb --clip pop --time 1"), open_under_lid(0, 1),
              learned_tolerance);
}

constexpr std::string_view slide_bvh = R"(HIERARCHY
ROOT hinge
{
  OFFSET 0 1 0
  CHANNELS 6 Xposition Yposition Zposition Zrotation Yrotation Xrotation
  End Site
  {
    OFFSET 1 0 0
  }
}
MOTION
Frames: 2
Frame Time: 0.5
0 1 0 0 0 0
2 1 0 90 0 90
)";

TEST_F(Rigs, EveryCommandTakesAMotionFile) {
  save(hinged_lid(), "hinged.glb");
  std::string text(slide_bvh);
  write_bytes(folder / "slide.bvh", text.replace(text.rfind("90 0 90"), 7, "0 0 0"));
  EXPECT_TRUE(mentions(succeed("bake hinged.glb --best --motion slide.bvh --rays 64"),
                       "slide.bvh matched 1 joint"));
  EXPECT_NEAR(probe_value("hinged.baked.glb --motion slide.bvh --time 0.25"), open_under_lid(1, 1),
              0.06);
  EXPECT_TRUE(
      mentions(succeed("verify hinged.baked.glb --motion slide.bvh --samples 2"), "clip slide"));
  EXPECT_TRUE(read_gltf(folder / "hinged.baked.glb").character().clips.empty());
}

TEST_F(Rigs, BvhRotationsApplyInTheOrderOfTheirChannels) {
  save(hinged_lid(), "hinged.glb");
  write_bytes(folder / "slide.bvh", slide_bvh);
  succeed("bake hinged.glb --motion slide.bvh --clip slide --time 0.5 --rays 16");
  const Character baked = read_gltf(folder / "hinged.baked.glb").character();
  // Rz(90) Rx(90) takes y to z, and the hinge is at (2, 1, 0).
  const glm::dmat4 hinge = make_pose(baked, {.clip = "slide", .time = 0.5}).world[2];
  EXPECT_LT(glm::distance(hinge * glm::dvec4(0, 1, 0, 1), glm::dvec4(2, 1, 1, 1)), 1e-5);
}

TEST_F(Rigs, ADamagedBvhFileIsRefusedByItsLine) {
  for (const auto& [from, to, cause] :
       {std::tuple("Yrotation", "Wrotation", "line 5"),
        std::tuple("2 1 0 90 0 90", "2 1 0", "line 15"), std::tuple("0.5", "nan", "line 13"),
        std::tuple("Frames: 2", "Frames: 2e9", "limit"),
        std::tuple("}\nMOTION", "MOTION", "'}'")}) {
    std::string text(slide_bvh);
    write_bytes(folder / "bad.bvh",
                text.replace(text.find(from), std::string_view(from).size(), to));
    expect_refusal("info bad.bvh", cause);
  }
}

TEST_F(Rigs, AVrmAnimationIsMatchedByItsHumanoidMap) {
  Character model = hinged_lid();
  model.nodes[2].name = "Hips_01";
  save(model, "hips.glb");
  write_bytes(folder / "step.vrma", R"({"asset": {"version": "2.0"}, "nodes": [{"name": "n"}],
    "extensions": {"VRMC_vrm_animation": {"humanoid": {"humanBones": {"hips": {"node": 0}}}}},
    "buffers": [{"byteLength": 16, "uri": "data:application/octet-stream;base64,AAAAAAAAAEAAAAAAAAAAAA=="}],
    "bufferViews": [{"buffer": 0, "byteLength": 16}],
    "accessors": [{"bufferView": 0, "componentType": 5126, "count": 1, "type": "SCALAR"},
                  {"bufferView": 0, "byteOffset": 4, "componentType": 5126, "count": 1, "type": "VEC3"}],
    "animations": [{"samplers": [{"input": 0, "output": 1}],
                    "channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}}]}]})");
  EXPECT_TRUE(mentions(succeed("info hips.glb"), "Hips_01  hips"));
  succeed("bake hips.glb --motion step.vrma --clip step --rays 1024");
  EXPECT_NEAR(probe_value("hips.baked.glb --clip step"), open_under_lid(2, 1), 0.015);
}

TEST_F(Sliders, TheDefaultWeightsAreFittedAndVerified) {
  Character model = probe_under_lid();
  model.clips.clear();
  model.meshes[1].weights = {1, 1, 1}; // Each of the first two alone uncovers the probe.
  save(model, "on.glb");
  EXPECT_TRUE(mentions(gloam("bake on.glb").err, "default weights"));
  EXPECT_TRUE(
      mentions(verified(succeed("verify on.baked.glb --json")).second, "the default weights"));
  for (const std::string flags : {"--best", "--best --layout static", "--layout static"}) {
    succeed("bake on.glb " + flags);
    EXPECT_NEAR(probe_value("on.baked.glb"), open_under_lid(0, 2), learned_tolerance) << flags;
  }
}

TEST_F(Sliders, TheRangeOfAClipIsFittedBeyondZeroAndOne) {
  // From each start the lid is at `start` + 2 x weight, so the line through 0 and 1 is far off.
  for (const auto& [start, outer] : {std::pair(0.0F, -1.0F), std::pair(-2.0F, 2.0F)}) {
    Character model = probe_under_lid();
    model.nodes[1].translation.x = start;
    model.meshes[1].primitives[0].morphs[0].positions.assign(4, {2, 0, 0});
    model.clips = {
        {"chew", {{1, Property::weights, Interpolation::linear, {0, 1}, {0, 0, 0, outer, 0, 0}}}}};
    save(model, "jaw.glb");
    EXPECT_TRUE(mentions(gloam("bake jaw.glb").err, "only extrapolated"));
    EXPECT_GT(verified(succeed("verify jaw.baked.glb --json")).first, 0.15);
    succeed("bake jaw.glb --best");
    for (const float weight : {0.0F, 1.0F, outer})
      EXPECT_NEAR(probe_value("jaw.baked.glb --weights slide=" + std::to_string(weight)),
                  open_under_lid(start + 2 * weight, 1), 0.05)
          << weight;
  }
}

/// A second probe and lid, 20 away. The clip "wink" slides only that lid.
Character twin_lids(const std::string& name) {
  Character model = probe_under_lid();
  model.targets[0] = name;
  for (std::size_t part = 0; part < 2; ++part) {
    model.meshes.push_back(Mesh(model.meshes[part]));
    model.meshes.back().name += "2.001";
    model.meshes[part].name += ".001";
    model.nodes.push_back({.translation = {20, 0, 0}, .mesh = 2 + part});
    model.roots.push_back(2 + part);
  }
  model.clips = {
      {"wink", {{3, Property::weights, Interpolation::linear, {0, 1}, {0, 0, 0, 1, 0, 0}}}}};
  return model;
}

TEST_F(Sliders, TargetsOfOneNameThatTheFileMovesApartAreSeparate) {
  for (const std::string name : {"Key 1", "blink"}) {
    save(twin_lids(name), "two.glb");
    EXPECT_EQ(gloam("bake two.glb --rays 1024").err, "");
    EXPECT_NEAR(probe_value("two.baked.glb --clip wink --time 1"), open_under_lid(0, 1), 0.01);
    EXPECT_NEAR(probe_value("two.baked.glb --weights '" + name + "=1'"), open_under_lid(4, 1),
                0.01);
    succeed("bake two.baked.glb -o again.glb --rays 1024");
    EXPECT_TRUE(bytes("again.glb") == bytes("two.baked.glb"));
    succeed("bake two.glb --alias 'both=" + name + "*'");
    EXPECT_EQ(read_gltf(folder / "two.baked.glb").character().targets.size(), 3);
  }
}

TEST_F(Sliders, ANamedTargetOfMeshesThatTouchStaysOneWithAWarning) {
  Character model = twin_lids("blink");
  model.nodes[3].translation.x = 1;
  save(model, "two.glb");
  EXPECT_TRUE(mentions(gloam("bake two.glb").err, "'blink' different weights"));
  EXPECT_EQ(read_gltf(folder / "two.baked.glb").character().targets.size(), 3);
}

} // namespace
} // namespace gloam::test
