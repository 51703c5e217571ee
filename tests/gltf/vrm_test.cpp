#include "model.hpp"

namespace gloam::test {
namespace {

using Vrm = GltfTest;

/// The face is mesh 0 on node 0, and the teeth are mesh 1 on node 1.
Model avatar(const char* extensions) {
  Model model = triangle_model({"mouth", "lid"});
  model.add_triangle("teeth");
  model.json["extensions"] = parse(extensions);
  return model;
}

constexpr const char* version_one = R"({"VRMC_vrm": {"expressions": {
    "preset": {"aa": {"morphTargetBinds": [{"node": 0, "index": 0, "weight": 0.5}]},
               "blink": {"isBinary": true, "morphTargetBinds": [{"node": 0, "index": 1, "weight": 1}]}},
    "custom": {"a/yawn": {"morphTargetBinds": [{"node": 0, "index": 0, "weight": 0.25}]}}}}})";

constexpr const char* version_zero = R"({"VRM": {
    "blendShapeMaster": {"blendShapeGroups": [
      {"name": "A", "presetName": "a", "binds": [{"mesh": 0, "index": 0, "weight": 50}]},
      {"name": "Wink", "presetName": "unknown", "binds": [{"mesh": -1, "index": 1, "weight": 100}]}]},
    "firstPerson": {"meshAnnotations": [{"mesh": 0, "firstPersonFlag": "ThirdPersonOnly"}]},
    "materialProperties": [{"shader": "VRM/MToon"}]}})";

TEST_F(Vrm, ExpressionsAddUpAndATargetOverridesThem) {
  const Document document = read(avatar(version_one));
  const auto weights = [&](std::vector<NamedWeight> asked) {
    return make_pose(document.character(), {std::move(asked)}).weights;
  };
  EXPECT_EQ(weights({{"aa", 1}, {"a/yawn", 0.5F}, {"blink", 0.6F}}), (Floats{0.625F, 1}));
  EXPECT_EQ(weights({{"mouth", 0.1F}, {"aa", 1}, {"blink", 0.4F}}), (Floats{0.1F, 0}));
  EXPECT_TRUE(refuses([&] { weights({{"blank", 1}}); }, ErrorKind::argument, "blink"));
}

TEST_F(Vrm, AnExpressionBlocksOrFadesThePresetsThatItOverrides) {
  const auto weights = [&](const char* overrides, float yawn) {
    Model model = avatar(version_one);
    model.json["extensions"]["VRMC_vrm"]["expressions"]["custom"]["a/yawn"] = parse(overrides);
    return make_pose(read(model).character(), {{{"aa", 1}, {"blink", 1}, {"a/yawn", yawn}}})
        .weights;
  };
  EXPECT_EQ(weights(R"({"overrideMouth": "block"})", 0.25F), (Floats{0, 1}));
  EXPECT_EQ(weights(R"({"overrideMouth": "block"})", 0), (Floats{0.5F, 1}));
  EXPECT_EQ(weights(R"({"overrideMouth": "blend", "overrideBlink": "blend"})", 0.25F),
            (Floats{0.375F, 0}));
  EXPECT_EQ(weights(R"({"overrideBlink": "block", "isBinary": true})", 0.25F), (Floats{0.5F, 1}));
}

TEST_F(Vrm, AnExpressionKnowsTheMaterialsThatItFades) {
  for (const char* extensions :
       {R"({"VRMC_vrm": {"expressions": {"custom": {"bare": {"materialColorBinds": [
          {"material": 0, "type": "color", "targetValue": [1, 1, 1, 0]},
          {"material": 1, "type": "color", "targetValue": [1, 1, 1, 0]}]}}}}})",
        R"({"VRM": {"blendShapeMaster": {"blendShapeGroups": [{"name": "bare", "materialValues": [
          {"materialName": "hat", "propertyName": "_Color", "targetValue": [1, 1, 1, 0]}]}]}}})"}) {
    Model model = avatar(extensions);
    model.json["materials"] =
        parse(R"([{"name": "solid"}, {"name": "hat", "alphaMode": "BLEND"}])");
    EXPECT_EQ(read(model).character().expressions.at(0).faded_materials,
              std::vector<std::size_t>{1});
  }
}

TEST_F(Vrm, AnOldAvatarTakesEveryNameOfAPreset) {
  Model model = avatar(version_zero);
  model.json["materials"] = parse("[{}, {}]");
  const Document document = read(model);
  for (const char* name : {"aa", "a", "A"})
    EXPECT_EQ(make_pose(document.character(), {{{name, 1}}}).weights, (Floats{0.5F, 0}));
  EXPECT_EQ(document.character().expressions.at(1).name, "Wink");
  EXPECT_TRUE(contains(warnings, "that bind is ignored"));
  EXPECT_TRUE(document.character().materials[0].unlit);
  EXPECT_FALSE(document.character().materials[1].unlit);
}

TEST_F(Vrm, GainedTargetsAreBoundUntilTheNextBake) {
  Model model = baked(avatar(version_one));
  EXPECT_EQ(baked(model).glb(), model.glb());
  EXPECT_EQ(baked(model, {Layout::static_color}).json["extensions"]["VRMC_vrm"],
            parse(version_one)["VRMC_vrm"]);
  Json& binds =
      model.json["extensions"]["VRMC_vrm"]["expressions"]["preset"]["aa"]["morphTargetBinds"];
  ASSERT_EQ(binds.size(), 2);
  binds[1].erase("extensions");
  EXPECT_EQ(binds[1], parse(R"({"node": 1, "index": 0, "weight": 0.5})"));
}

TEST_F(Vrm, AnOldAvatarsBindsReachTheCopiesOfAMesh) {
  Model model = avatar(version_zero);
  model.json["nodes"].push_back({{"mesh", 0}});
  model.json["scenes"][0]["nodes"].push_back(2);
  model = baked(model);
  EXPECT_EQ(baked(model).glb(), model.glb());
  Json& vrm = model.json["extensions"]["VRM"];
  Json& binds = vrm["blendShapeMaster"]["blendShapeGroups"][0]["binds"];
  for (Json& bind : binds)
    bind.erase("extensions");
  EXPECT_EQ(binds,
            parse(R"([{"mesh": 0, "index": 0, "weight": 50}, {"mesh": 2, "index": 0, "weight": 50},
                             {"mesh": 1, "index": 0, "weight": 50}])"));
  EXPECT_EQ(vrm["firstPerson"]["meshAnnotations"].at(1)["mesh"], 2);
}

TEST_F(Vrm, MalformedExpressionsPassThrough) {
  for (
      const char* text :
      {R"({"VRMC_vrm": {"expressions": {"preset": {"aa": 1, "ih": {"morphTargetBinds": [2, []]}}}}})",
       R"({"VRM": {"blendShapeMaster": [{}], "firstPerson": 1}})"}) {
    Json extensions = baked(baked(avatar(text))).json["extensions"];
    extensions.erase("GLOAM_occlusion");
    EXPECT_EQ(extensions, parse(text));
  }
}

TEST_F(Vrm, ErrorsOfEarlyExportersAreRepairedWithAWarning) {
  Model model = triangle_model({""});
  model.primitive()["targets"][0].update(parse(R"({"TANGENT": -1, "extra": {"name": "open"}})"));
  model.attributes()["JOINTS_0"] = -1;
  model.json["nodes"][0]["skin"] = -1;
  model.json["materials"] = parse(R"([{"normalTexture": {"index": -1}}])");
  const Model output = baked(model);
  EXPECT_TRUE(contains(warnings, "the index -1"));
  EXPECT_TRUE(contains(warnings, "\"extra\""));
  warnings.clear();
  EXPECT_EQ(read(output).character().targets, std::vector<std::string>{"open"});
  EXPECT_EQ(warnings, "");
}

} // namespace
} // namespace gloam::test
