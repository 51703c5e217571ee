// What a bake looks like in the file, and what becomes of the input around it.
#include "model.hpp"

#include <internal/edit_document.hpp>

namespace gloam::test {
namespace {

using Store = GltfTest;

/// A face with targets and a clip, teeth with none, and one eye mesh on two nodes.
Model talking_head() {
  Model model = triangle_model({"jaw", "smile"});
  model.add_triangle("teeth");
  model.add_triangle("eye", {""});
  model.json["nodes"].push_back({{"mesh", 2}, {"weights", {0.5}}});
  model.json["scenes"][0]["nodes"].push_back(3);
  model.json["meshes"][0]["weights"] = {0.25, 0.0};
  model.add_weight_keys(0, "LINEAR", {0, 1}, {0, 1, 1, 0});
  return model;
}

TEST_F(Store, NormalAndOcclusionAreOneVec4) {
  Model model = baked(triangle_model());
  const Json normal = model.accessor(model.attributes()["NORMAL"]);
  const Json occlusion = model.accessor(model.attributes()["_OCCLUSION"]);
  EXPECT_EQ(normal["bufferView"], occlusion["bufferView"]);
  EXPECT_EQ(normal.value("byteOffset", 0), 0);
  EXPECT_EQ(occlusion["byteOffset"], 12);
  EXPECT_EQ(model.json["bufferViews"][normal["bufferView"].get<int>()]["byteStride"], 16);
  EXPECT_EQ(model.floats(model.attributes()["NORMAL"]), (Floats{0, 0, 1, 0, 0, 1, 0, 0, 1}));
  EXPECT_EQ(model.floats(model.attributes()["_OCCLUSION"]), (Floats{0.125F, 0.25F, 0.375F}));
  EXPECT_EQ(model.json["extensionsUsed"], Json{"GLOAM_occlusion"});
  EXPECT_FALSE(model.json.contains("extensionsRequired"));
}

TEST_F(Store, DeltasAreSparseWhereThatIsSmaller) {
  Document document = read(triangle_model({"few", "all", "none"}));
  Occlusion occlusion = patterned_occlusion(document.character());
  occlusion.surfaces[0].targets[1] = {1, {0, 1, 2}, std::vector(3, glm::vec4(0, 0, 0, 0.5F))};
  occlusion.surfaces[0].targets.pop_back();
  store(occlusion, document);
  Model model = saved(document);
  const Json targets = model.primitive()["targets"];
  EXPECT_TRUE(model.accessor(targets[0]["_OCCLUSION"]).contains("sparse"));
  EXPECT_FALSE(model.accessor(targets[1]["_OCCLUSION"]).contains("sparse"));
  EXPECT_EQ(model.floats(targets[0]["_OCCLUSION"]), (Floats{0, -0.0625F, 0}));
  EXPECT_EQ(model.floats(targets[1]["_OCCLUSION"]), Floats(3, 0.5F));
  EXPECT_EQ(model.floats(targets[2]["_OCCLUSION"]), Floats(3, 0.0F));
}

TEST_F(Store, TheInputComesOutWhole) {
  Model input = triangle_model({"a"});
  input.json["extensionsUsed"] = {"VRM"};
  input.json["extensions"]["VRM"] = {{"view", input.add_view("kept")}, {"title", "Ünï \"x\""}};
  input.json["extras"] = parse(R"([0.1, 1e300, -7, 18446744073709551615, null])");
  input.json["cameras"] = parse(R"([{"type": "perspective"}])");
  input.json["meshes"][0]["primitives"].push_back(
      parse(R"({"mode": 1, "attributes": {"POSITION": 0}, "targets": [{"POSITION": 2}]})"));
  Model output = baked(input);
  for (const Json& change : Json::diff(input.json, output.json))
    if (change["op"] != "add") {
      EXPECT_TRUE(change["path"] == "/buffers/0/byteLength" ||
                  change["path"] == "/meshes/0/primitives/0/attributes/NORMAL")
          << change;
    }
  EXPECT_TRUE(output.binary.starts_with(input.binary));
  EXPECT_EQ(output.json["meshes"][0]["primitives"][1], input.json["meshes"][0]["primitives"][1]);
}

TEST_F(Store, AnUnknownChunkOfBinaryGltfStays) {
  const std::string chunk("\4\0\0\0NOTEkept", 12);
  std::string bytes = triangle_model().glb() + chunk;
  bytes.replace(8, 4, Model::raw_bytes(std::vector{std::uint32_t(bytes.size())}));
  read_text(bytes).save(folder / "out.glb");
  read_path(folder / "out.glb").save(folder / "out.glb");
  EXPECT_TRUE(read_bytes(folder / "out.glb").ends_with(chunk));
}

TEST_F(Store, AnAffectedMeshGainsTheTargetAfterItsOwn) {
  Model input = triangle_model({"jaw"});
  input.json["meshes"][0]["weights"] = {0.75};
  input.add_triangle("teeth", {"bite"});
  input.primitive(1)["targets"][0]["NORMAL"] = input.add("VEC3", Floats(9, 0.5F));
  input.json["nodes"][1]["weights"] = {0.5};
  input.json["nodes"].push_back({{"mesh", 1}, {"weights", {0.125}}}); // Outside the scene.
  Model model = baked(input);
  EXPECT_EQ(model.json["meshes"][1]["extras"]["targetNames"], parse(R"(["bite", "jaw"])"));
  EXPECT_EQ(model.json["meshes"][1]["weights"], parse("[0, 0.75]"));
  EXPECT_EQ(model.json["nodes"][1]["weights"], parse("[0.5, 0.75]"));
  EXPECT_EQ(model.json["nodes"][2]["weights"], parse("[0.125, 0.75]"));
  const Json gained = model.primitive(1)["targets"][1];
  EXPECT_EQ(model.floats(gained["POSITION"]), Floats(9, 0.0F));
  EXPECT_EQ(model.floats(gained["NORMAL"]), Floats(9, 0.0F));
  EXPECT_EQ(model.floats(gained["_OCCLUSION"]), (Floats{0, -0.0625F, 0}));
}

TEST_F(Store, EachNodeOfASharedMeshGetsItsOwnValuesAndSharesTheGeometry) {
  Model model = baked(talking_head());
  ASSERT_EQ(model.json["nodes"][3]["mesh"], 3);
  EXPECT_EQ(model.attributes(3)["POSITION"], model.attributes(2)["POSITION"]);
  EXPECT_EQ(model.floats(model.attributes(2)["_OCCLUSION"])[0], 0.375F);
  EXPECT_EQ(model.floats(model.attributes(3)["_OCCLUSION"])[0], 0.5F);
  const std::vector<std::string> names{"jaw", "smile", "eye.0"};
  EXPECT_EQ(read(model).character().targets, names);
  EXPECT_EQ(read(without_extension(model)).character().targets, names);
}

TEST_F(Store, ReadsBackAsStored) {
  Document document = read(talking_head());
  const Character& character = document.character();
  Occlusion occlusion = patterned_occlusion(character);
  occlusion.settings = {.rays = 7, .distance = 0.1, .seed = UINT64_MAX, .exact = true};
  store(occlusion, document);
  Document again = read(saved(document));
  const Pose pose = make_pose(character, {.clip = "talk", .time = 0.25});
  for (const Document* holder : {&document, &again}) {
    EXPECT_EQ(holder->occlusion().value().settings, occlusion.settings);
    EXPECT_EQ(blend_occlusion(holder->character(), *holder->occlusion(), pose),
              blend_occlusion(character, occlusion, pose));
  }
}

TEST_F(Store, BentNormalsAndHarmonicsReadBackAndLeaveWithTheBake) {
  Document document = read(triangle_model({"a", "b"}));
  Occlusion occlusion = patterned_occlusion(document.character());
  SurfaceOcclusion& stored = occlusion.surfaces[0];
  const Harmonics ramp{1, 2, 3, 4, 5, 6, 7, 8, 9};
  stored.directional = {{{0, 0, 0.5F}, {0, 0, 0}, {0.25F, 0, 0}}, {ramp, {}, ramp}};
  // Vertex 0's sky shifts, but is as open as before.
  stored.targets = {
      {1, {0, 2}, {{0, 0, 0, 0}, {0, 0, 0, 0.5F}}, {{{1, 0, 0}, {0, 0, 0}}, {{}, ramp}}}};
  store(occlusion, document);
  Model model = saved(document);
  EXPECT_EQ(model.floats(model.attributes()["_SH_1"]), (Floats{4, 5, 6, 0, 0, 0, 4, 5, 6}));
  EXPECT_EQ(model.floats(model.primitive()["targets"][0]["_BENT_NORMAL"]), Floats(9, 0.0F));
  const SurfaceOcclusion again = read(model).occlusion().value().surfaces.at(0);
  EXPECT_EQ(again.directional.bent_normals, stored.directional.bent_normals);
  EXPECT_EQ(again.directional.harmonics, stored.directional.harmonics);
  ASSERT_EQ(again.targets.size(), 1);
  EXPECT_EQ(again.targets[0].vertices, stored.targets[0].vertices);
  EXPECT_EQ(again.targets[0].deltas, stored.targets[0].deltas);
  EXPECT_EQ(again.targets[0].directional.bent_normals, stored.targets[0].directional.bent_normals);
  EXPECT_EQ(again.targets[0].directional.harmonics, stored.targets[0].directional.harmonics);
  EXPECT_EQ(baked(model).glb(), baked(triangle_model({"a", "b"})).glb());
  EXPECT_TRUE(refuses([&] { store(occlusion, document, {Layout::color}); }, ErrorKind::argument,
                      "normal-w"));
}

TEST_F(Store, ASecondBakeGivesTheSameBytesFromAnyLayout) {
  for (const Layout first : {Layout::normal_w, Layout::color})
    for (const Layout second : {Layout::normal_w, Layout::color})
      EXPECT_EQ(baked(baked(talking_head(), {first}), {second}).glb(),
                baked(talking_head(), {second}).glb());
}

TEST_F(Store, AnAnimationWithoutChannelsStaysAsItIs) {
  Model model = triangle_model();
  model.json["animations"] = parse(R"([{"name": "empty"}])");
  EXPECT_EQ(baked(baked(model)).json["animations"], model.json["animations"]);
}

TEST_F(Store, AWeightsChannelOfAMeshWithoutTargetsIsRestoredToo) {
  Model model = triangle_model();
  model.add_triangle("lips", {"a"});
  for (const std::size_t node : {0, 1}) { // First with nothing to drive the gained target.
    model.add_weight_keys(node, "LINEAR", {0, 1}, {0, 1});
    EXPECT_EQ(baked(baked(model)).glb(), baked(model).glb());
  }
}

TEST_F(Store, EditsMadeAfterABakeSurviveTheNext) {
  Model model = baked(talking_head());
  const std::size_t moved = model.add("VEC3", Floats{0, 0, 5, 1, 0, 5, 0, 1, 5});
  model.attributes()["POSITION"] = moved;
  model.primitive(3)["material"] = 0;
  model.json["materials"] = parse(R"([{"name": "glass eye"}])");
  model.json["animations"].push_back(parse(
      R"({"name": "new", "channels": [{"sampler": 0, "target": {"node": 0, "path": "weights"}}]})"));
  model.json["animations"][1]["samplers"][0] = {
      {"input", model.add("SCALAR", Floats{0})},
      {"output", model.add("SCALAR", Floats{0.5F, 1, 9})}};
  Model again = baked(model);
  EXPECT_EQ(again.floats(moved), model.floats(moved));
  const Document document = read(again);
  const Character& character = document.character();
  EXPECT_EQ(character.meshes[0].primitives[0].positions[0].z, 5.0F);
  EXPECT_EQ(character.meshes.at(character.nodes[3].mesh.value()).primitives[0].material, 0);
  EXPECT_EQ(make_pose(character, {.clip = "new"}).node_weights[0], (Floats{0.5F, 1}));
  EXPECT_EQ(baked(again).glb(), again.glb());
}

TEST_F(Store, NormalsEditedInABakedFileAreTheOnesRead) {
  Model model = baked(triangle_model());
  const std::size_t view = model.accessor(model.attributes()["NORMAL"])["bufferView"];
  model.binary.replace(model.json["bufferViews"][view]["byteOffset"], 12,
                       Model::raw_bytes(Floats{1, 0, 0}));
  EXPECT_EQ(first_primitive(baked(model)).normals[0], glm::vec3(1, 0, 0));
}

TEST_F(Store, TargetsRenamedOrRemovedAfterABakeStillRead) {
  Model model = triangle_model({"jaw", "smile"});
  model.add_triangle("teeth");
  model = baked(model);
  const auto teeth_under = [&](const std::string& target) {
    const Document document = read(model);
    const Character& character = document.character();
    return blend_occlusion(character, *document.occlusion(), make_pose(character, {{{target, 1}}}))
        .at(1)[1];
  };
  for (Json& mesh : model.json["meshes"])
    mesh["extras"]["targetNames"][0] = "jawOpen";
  EXPECT_EQ(teeth_under("jawOpen"), 0.3125F);
  model.primitive(1)["targets"].erase(1);
  model.json["meshes"][1]["weights"].erase(1);
  EXPECT_EQ(teeth_under("jawOpen"), 0.3125F);
  EXPECT_EQ(teeth_under("smile"), 0.375F);
  EXPECT_EQ(warnings, "");
  EXPECT_TRUE(baked(model).primitive(1)["targets"][0].contains("POSITION"));
}

TEST_F(Store, OcclusionOfAnotherCharacterIsRefusedAndChangesNothing) {
  Document document = read(baked(talking_head()));
  const std::string before = saved(document).glb();
  Occlusion occlusion = patterned_occlusion(document.character());
  occlusion.surfaces.back().targets.back().vertices = {3};
  EXPECT_TRUE(refuses([&] { store(occlusion, document); }, ErrorKind::argument, "does not fit"));
  EXPECT_EQ(saved(document).glb(), before);
}

TEST_F(Store, AddedTargetsMoveAndOutliveABake) {
  Document document = read(baked(talking_head()));
  const Morph lift{{2}, {{0, 0, 4}}, {{1, 0, 0}}};
  add_targets(std::vector<NewTarget>{{"frown", {{0, {lift}}}}, {"jaw", {{1, {lift}}}}}, document);
  EXPECT_FALSE(document.occlusion());
  const Document again = read(baked(saved(document)));
  const Character& character = again.character();
  const Pose pose = make_pose(character, {{{"frown", 0.5F}}, "talk", 0.75});
  EXPECT_EQ(pose_vertices(character, pose, {0, 0, 0}).positions[2].z, 2.0);
  EXPECT_EQ(pose_vertices(character, pose, {1, 1, 0}).positions[2].z, 3.0);
  EXPECT_TRUE(
      refuses([&] { add_targets(std::vector<NewTarget>{{"jaw", {{0, {lift}}}}}, document); },
              ErrorKind::argument, "already has"));
}

TEST_F(Store, EmptyArraysDoNotMakeASecondBakeDiffer) {
  Model model;
  model.json.update(parse(R"({"accessors": [], "bufferViews": [], "meshes": []})"));
  const Model once = baked(model);
  EXPECT_EQ(baked(once).glb(), once.glb());
}

TEST_F(Store, ANullMeshIsNoMesh) {
  Model model = triangle_model();
  model.json.update(parse(R"({"meshes": [], "nodes": [{"mesh": null}]})"));
  const Model once = baked(model);
  EXPECT_EQ(baked(once).glb(), once.glb());
}

/// The fixture is talking_head() with patterned_occlusion(), as format version 1 has it.
/// It is never to be written again: every later gloam must read it.
TEST_F(Store, FormatVersionOneStillReads) {
  const Document document = read_gltf(GLOAM_FIXTURES "/version-1.gltf");
  const Character& character = document.character();
  EXPECT_EQ(character.meshes.size(), 3);
  EXPECT_EQ(document.occlusion().value().settings, BakeSettings{});
  const Pose pose = make_pose(character, {.clip = "talk", .time = 1.0});
  // The teeth's vertex 1: 3/8 at rest, less 1/16 for the jaw and half of 3/16 for the eye.
  EXPECT_EQ(blend_occlusion(character, *document.occlusion(), pose).at(1),
            (Floats{0.25F, 0.21875F, 0.5F}));
}

} // namespace
} // namespace gloam::test
