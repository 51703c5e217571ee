// A bake on its way from gloam::asset, through glTF and gloam export, to the C evaluator.
#include "evaluate/opened_bake.hpp"
#include "reference/shapes.hpp"
#include "reference/textbook.hpp"
#include "support/files.hpp"

#include <gloam/document.hpp>
#include <gloam/export.hpp>

#include <glm/gtc/matrix_transform.hpp>
#include <nlohmann/json.hpp>

#include <functional>
#include <numeric>
#include <random>

namespace gloam::test {
namespace {

/// Two sheets, the second a child of the first, with seeded numbers for every kind of correction.
class Exported : public testing::Test {
protected:
  Exported() {
    for (const char* name : {"parent", "child"}) {
      shapes::add(character, name, shapes::floor({0, 0, 0}, 1, 7));
      for (const char* target : {"a", "b"})
        shapes::add_target(character, target, [](glm::vec3 at) { return at * 2.0F; });
      SurfaceOcclusion& surface = occlusion.surfaces.emplace_back();
      for (const float value : numbers(64, 0.3F))
        surface.rest.emplace_back(0, 1, 0, 0.5F + value);
      surface.targets = {
          {0, {1, 2, 40, 63}, {{0, 0, 0, 0.2F}, {0, 0, 0, 0}, {0, 0, 0, -0.1F}, {0, 0, 0, 0.1F}}},
          {1, {0}, {{0, 0, 0, 0.15F}}}};
    }
    character.roots = {0};
    character.nodes[0].children = {1};
    character.nodes[0].scale = {2, 2, 2};
    character.nodes[1].translation = {0, 3, 0};
    for (const char* name : {"one", "two"})
      character.clips.push_back(
          {name, {{.node = 0, .times = {0, 2}, .values = {0, 0, 0, 1, 0, 0}}}});

    Corrections& corrections = occlusion.corrections;
    corrections.mixes = {
        {{3, 70}, {0, 1}, {2, 3}, numbers(12, 1), numbers(10, 1), numbers(10, 1), 0.1F, 0.02F}};
    corrections.clips = {{0, {0, 1, 2}, {5}, {{{0, 0.1F}, {1, -0.2F}, {2, 0}}}},
                         {1, {0, 2}, {5, 99}, {{{0, 0}, {1, 0.1F}}, {{0, 0.2F}, {1, 0}}}}};
    JointInput joint{1, 0, glm::mat4x3(glm::translate(glm::mat4(1), {0, -3, 0}))};
    joint.low.fill(-0.4F);
    joint.high.fill(0.4F);
    corrections.joints = {joint};
    corrections.networks = {
        {{7, 8, 100}, {1}, {}, {numbers(8, 1), numbers(15, 1)}, numbers(9, 0.1F)},
        {{8, 20}, {0, 1}, {}, {numbers(12, 1)}, numbers(8, 0.3F), {0.2F, 0.3F}},
        {{8, 9}, {0}, {1, 5, 7}, {numbers(30, 1)}, numbers(12, 0.1F)}};
  }

  std::vector<float> numbers(std::size_t count, float size) {
    std::vector<float> values(count);
    for (float& value : values)
      value = size * (static_cast<float>(random()) * 0x1p-31F - 1.0F);
    return values;
  }

  [[nodiscard]] std::vector<float> blended(const Occlusion& bake,
                                           const PoseRequest& request) const {
    return textbook::flattened(blend_occlusion(character, bake, make_pose(character, request)));
  }

  [[nodiscard]] std::string saved(const char* name) const {
    Document document = make_document(character);
    store(occlusion, document);
    document.save(folder / name);
    return read_bytes(folder / name);
  }

  /// The bake as it is read after `edit` has changed the JSON.
  [[nodiscard]] Document edited(const std::function<void(nlohmann::json&)>& edit) {
    auto json = nlohmann::json::parse(saved("baked.gltf"));
    edit(json);
    return parsed(json.dump());
  }

  [[nodiscard]] Document parsed(const std::string& bytes) {
    warnings.clear();
    return parse_gltf(std::as_bytes(std::span(bytes)),
                      {.on_warning = [&](const std::string& one) { warnings += one; }});
  }

  std::string warnings;
  const PoseRequest busy{
      {{"a", 0.6F}, {"b", 1.3F}}, "one", 0.7, {{"child", {10, 0, 15}}}, CrossFade{"two", 0.25}};
  std::mt19937 random;
  Character character;
  Occlusion occlusion;
  ScratchFolder folder;
};

TEST_F(Exported, TheEvaluatorAgreesWithBlendOcclusion) {
  const std::vector<std::byte> bytes = export_bake(character, occlusion);
  const OpenedBake opened({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
  ASSERT_EQ(opened.status, GLOAM_OK);
  const glm::vec3 turn = glm::radians(glm::vec3(10, 0, 15));
  const glm::quat rotation = glm::angleAxis(glm::length(turn), glm::normalize(turn));
  std::array<float, 12> joint{};
  gloam_compose_transform(std::array{0.0F, 3.0F, 0.0F}.data(),
                          std::array{rotation.x, rotation.y, rotation.z, rotation.w}.data(),
                          std::array{1.0F, 1.0F, 1.0F}.data(), joint.data());
  const std::array weights{0.6F, 1.3F};
  const std::array<gloam_clip_time, 2> clips{{{0, 0.7F, 0.75F}, {1, 0.7F, 0.25F}}};
  const std::vector<float> values = opened.values({weights.data(), joint.data(), clips.data(), 2});
  EXPECT_LT(textbook::difference(values, blended(occlusion, busy)).largest, 0.002);
  EXPECT_GT(textbook::difference(values, blended({{}, occlusion.surfaces}, busy)).largest, 0.05);
  EXPECT_EQ(opened.rest_transforms()[10], 3.0F);
}

TEST_F(Exported, PartsReachTheEvaluatorThroughGltf) {
  Corrections& corrections = occlusion.corrections;
  corrections.parts = {{"child", {1}}};
  corrections.part_deltas = {{{0}, {2, 60}, {0.1F, -0.2F}}};
  corrections.networks.push_back({{2, 3}, {1}, {}, {numbers(12, 1)}, numbers(8, 0.3F), {}, {0}});
  const Document document = parsed(saved("baked.glb"));
  const std::vector<std::byte> bytes = export_bake(character, document.occlusion().value());
  const OpenedBake opened({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
  ASSERT_EQ(gloam_part_count(&opened.bake), 1);
  const gloam_part part = gloam_part_at(&opened.bake, 0);
  EXPECT_EQ(std::tuple(std::string(part.name), part.surface_count, part.surfaces[0]),
            std::tuple("child", 1, 1));
  EXPECT_EQ(
      std::pair(gloam_has_fixed_shadow(&opened.bake, 0), gloam_has_fixed_shadow(&opened.bake, 1)),
      std::pair(1, 0));
  const std::array weights{0.0F, 0.7F};
  const std::array<std::uint8_t, 2> hidden{0, 1};
  const std::vector<float> values =
      opened.values({.weights = weights.data(), .hidden = hidden.data()});
  PoseRequest request{.weights = {{"b", 0.7F}}};
  EXPECT_GT(textbook::difference(values, blended(occlusion, request)).largest, 0.1);
  request.hidden = {"child"};
  EXPECT_LT(textbook::difference(values, blended(occlusion, request)).largest, 0.002);
}

TEST_F(Exported, AJointIsKnownByItsPlace) {
  character.nodes[0].name = "child";
  const std::vector<std::byte> bytes = export_bake(character, occlusion);
  const OpenedBake opened({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
  ASSERT_EQ(gloam_node_count(&opened.bake), 2);
  const gloam_node parent = gloam_node_at(&opened.bake, 0);
  const gloam_node child = gloam_node_at(&opened.bake, 1);
  EXPECT_STREQ(parent.name, child.name);
  EXPECT_EQ(std::tuple(parent.parent, parent.joint, parent.rest[0]), std::tuple(-1, -1, 2.0F));
  EXPECT_EQ(std::tuple(child.parent, child.joint, child.rest[10]), std::tuple(0, 0, 3.0F));
}

TEST_F(Exported, ABinaryExpressionIsOnOrOff) {
  character.expressions = {{"wink", {{0, 0.5F}}, true}, {"grin", {{0, 0.25F}, {1, 1.0F}}}};
  const std::vector<std::byte> bytes = export_bake(character, occlusion);
  const OpenedBake opened({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
  const auto weights_for = [&](float wink, float grin) {
    std::array<float, 2> weights{};
    gloam_add_expressions(&opened.bake, std::array{wink, grin}.data(), weights.data());
    return weights;
  };
  EXPECT_EQ(weights_for(0.5F, 0.5F), (std::array{0.125F, 0.5F}));
  EXPECT_EQ(weights_for(0.6F, 0.5F), (std::array{0.625F, 0.5F}));
  EXPECT_EQ(weights_for(1.0F, NAN), (std::array{0.5F, 0.0F}));
}

TEST_F(Exported, AnExpressionWeakensThoseThatItOverrides) {
  character.expressions = {{"aa", {{0, 1.0F}}}, {"blink", {{1, 1.0F}}}, {"happy"}};
  character.expressions[2].overrides = {{0, false}, {1, true}};
  const std::vector<std::byte> bytes = export_bake(character, occlusion);
  const OpenedBake opened({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
  std::array<float, 2> weights{};
  gloam_add_expressions(&opened.bake, std::array{0.5F, 1.0F, 0.25F}.data(), weights.data());
  EXPECT_EQ(weights, (std::array{0.375F, 0.0F}));
}

TEST_F(Exported, AVrmKeepsItsNormalsPacked) {
  make_document(character).save(folder / "plain.gltf");
  for (const char* extension : {"VRM", "VRMC_vrm"}) {
    auto json = nlohmann::json::parse(read_bytes(folder / "plain.gltf"));
    json["extensions"][extension] = nlohmann::json::object();
    const std::string text = json.dump();
    Document document = parse_gltf(std::as_bytes(std::span(text)));
    store(occlusion, document);
    document.save(folder / "baked.gltf");
    auto baked = nlohmann::json::parse(read_bytes(folder / "baked.gltf"));
    const nlohmann::json::json_pointer normals("/meshes/0/primitives/0/attributes/NORMAL");
    EXPECT_EQ(baked[normals], json[normals]);
    for (const auto& view : baked["bufferViews"])
      EXPECT_FALSE(view.contains("byteStride"));
    EXPECT_EQ(blended(read_gltf(folder / "baked.gltf").occlusion().value(), {}),
              blended(occlusion, {}));
  }
}

TEST_F(Exported, NetworksSurviveGltfInMemory) {
  const std::string bytes = saved("baked.glb");
  const Document document = parse_gltf(std::as_bytes(std::span(bytes)));
  EXPECT_EQ(document.occlusion().value().corrections.networks.size(), 3);
  EXPECT_LT(
      textbook::difference(blended(*document.occlusion(), busy), blended(occlusion, busy)).largest,
      0.002);
}

TEST_F(Exported, TheVersionsAreTheLowestThatGetItRight) {
  const auto versions = [&] {
    const auto json = nlohmann::json::parse(saved("baked.gltf"));
    return std::pair(json["extensions"]["GLOAM_occlusion"]["version"].get<int>(),
                     static_cast<int>(export_bake(character, occlusion)[4]));
  };
  EXPECT_EQ(versions(), std::pair(3, 2));
  occlusion.corrections.networks[1].onsets.clear();
  EXPECT_EQ(versions(), std::pair(3, 1));
  occlusion.corrections = {};
  EXPECT_EQ(versions(), std::pair(1, 1));
}

TEST_F(Exported, ANetworkWithOnsetsFadesInWithItsShare) {
  const auto term = [&](const Occlusion& bake, float a, float b) {
    return occlusion_corrections(bake, make_pose(character, {{{"a", a}, {"b", b}}}))[0][20];
  };
  Occlusion whole = occlusion;
  whole.corrections.networks[1].onsets.clear();
  ASSERT_GT(std::abs(term(whole, 0.5F, 0.25F)), 0.001F);
  EXPECT_NEAR(term(occlusion, 0.5F, 0.25F), (0.1F + 0.075F) * term(whole, 0.5F, 0.25F), 1e-6);
  EXPECT_EQ(term(occlusion, 0, 1), 0.0F);
}

TEST_F(Exported, AJointKeepsItsCorrectionsWhenItIsRenamedOrRenumbered) {
  character.nodes.push_back({.name = "sibling"});
  character.nodes.push_back({.name = "joint"});
  character.nodes[0].children = {1, 2, 3};
  occlusion.corrections.joints[0].node = 3;
  const auto joint_after = [&](const std::function<void(nlohmann::json&)>& edit) {
    const Document document = edited(edit);
    const std::vector<JointInput>& joints = document.occlusion().value().corrections.joints;
    return joints.empty() ? 0 : joints[0].node;
  };
  EXPECT_EQ(joint_after([](auto& json) { json["nodes"][3]["name"] = "other"; }), 3);
  EXPECT_EQ(joint_after([](auto& json) { std::swap(json["nodes"][2], json["nodes"][3]); }), 2);
  EXPECT_EQ(warnings, "");
  EXPECT_EQ(joint_after([](auto& json) {
              json["nodes"][0]["children"] = {1, 2};
              json["nodes"].erase(3);
            }),
            0);
  EXPECT_NE(warnings.find("for joints are left out"), std::string::npos);
}

TEST_F(Exported, AnEditedSceneLosesItsCorrectionsWithAWarning) {
  const Document fewer = edited([](auto& json) { json["nodes"][1].erase("mesh"); });
  EXPECT_TRUE(fewer.occlusion().value().corrections.clips.empty());
  EXPECT_NE(warnings.find("left out"), std::string::npos);
  const Document renamed = edited([](auto& json) {
    for (auto& mesh : json["meshes"])
      mesh["extras"]["targetNames"][0] = "other";
  });
  EXPECT_TRUE(renamed.occlusion().value().corrections.networks.empty());
  EXPECT_EQ(renamed.occlusion().value().corrections.clips.size(), 2);
  EXPECT_NE(warnings.find("renamed"), std::string::npos);
}

TEST_F(Exported, NoZeroedBlockOfABakeGoesUnnoticed) {
  make_document(character).save(folder / "plain.glb");
  const auto binary_size = [](const std::string& glb) {
    return glb.size() - glb.find(std::string_view("BIN\0", 4)) - 4;
  };
  const std::string whole = saved("baked.glb");
  const std::size_t added = binary_size(whole) - binary_size(read_bytes(folder / "plain.glb"));
  for (std::size_t first = whole.size() - added; first + 64 <= whole.size(); first += 64) {
    std::string bytes = whole;
    bytes.replace(first, 64, 64, '\0');
    try {
      (void)parsed(bytes);
      EXPECT_EQ(warnings.find("checksum") != std::string::npos, bytes != whole) << first;
    } catch (const Error& error) {
      EXPECT_EQ(error.kind(), ErrorKind::malformed);
    }
  }
}

TEST_F(Exported, GltfInMemoryOpensNoFile) {
  auto json = nlohmann::json::parse(saved("baked.gltf"));
  json["buffers"][0]["uri"] = (folder / "baked.gltf").string();
  const std::string text = json.dump();
  EXPECT_THROW((void)parse_gltf(std::as_bytes(std::span(text)), {.allow_outside_files = true}),
               Error);
}

TEST_F(Exported, APoseOrABakeOfAnotherCharacterThrows) {
  EXPECT_THROW((void)blend_occlusion(character, occlusion, Pose()), Error);
  EXPECT_THROW((void)occlusion_corrections(occlusion, Pose()), Error);
  occlusion.corrections.networks[0].output.pop_back();
  EXPECT_THROW((void)export_bake(character, occlusion), Error);
}

} // namespace
} // namespace gloam::test
