// The forms that valid glTF takes, and the slips that exporters make.
#include "model.hpp"

#include <cmath>
#include <numbers>

namespace gloam::test {
namespace {

using Read = GltfTest;
using Vectors = std::vector<glm::vec3>;
using Triangles = std::vector<glm::uvec3>;
using Names = std::vector<std::string>;

TEST_F(Read, InterleavedNormalisedIntegers) {
  Model model = triangle_model();
  const std::size_t view = model.add_view(Model::raw_bytes(std::vector<std::int16_t>{
      32767, 0, 0, 9, 0, -1, /**/ 0, -32768, 0, 9, -1, 0, /**/ 0, 0, -32767, 9, 13107, 0}));
  model.json["bufferViews"][view]["byteStride"] = 12;
  const std::size_t positions = model.add_accessor(view, 5122, "VEC3", 3);
  const std::size_t uvs = model.add_accessor(view, 5123, "VEC2", 3);
  model.accessor(positions)["normalized"] = true;
  model.accessor(uvs).update({{"normalized", true}, {"byteOffset", 8}});
  model.attributes().update({{"POSITION", positions}, {"TEXCOORD_0", uvs}});
  const Primitive primitive = first_primitive(model);
  EXPECT_EQ(primitive.positions, (Vectors{{1, 0, 0}, {0, -1, 0}, {0, 0, -1}}));
  EXPECT_EQ(primitive.uv_sets.at(0), (std::vector<glm::vec2>{{0, 1}, {1, 0}, {0.2F, 0}}));
}

TEST_F(Read, SparseOverDenseAndOverNothing) {
  Model model = triangle_model({"a", "b"});
  const Json sparse{
      {"count", 1},
      {"indices", {{"bufferView", model.add_view("\x02")}, {"componentType", 5121}}},
      {"values", {{"bufferView", model.add_view(Model::raw_bytes(Floats{7, 8, 9}))}}}};
  model.accessor(0)["sparse"] = sparse;
  model.accessor(2)["sparse"] = sparse;
  model.accessor(2).erase("bufferView");
  model.accessor(3).erase("bufferView");
  const Primitive primitive = first_primitive(model);
  EXPECT_EQ(primitive.positions, (Vectors{{0, 0, 0}, {1, 0, 0}, {7, 8, 9}}));
  EXPECT_EQ(primitive.morphs.at(0).vertices, std::vector{2U});
  EXPECT_EQ(primitive.morphs.at(0).positions, (Vectors{{7, 8, 9}}));
  EXPECT_TRUE(primitive.morphs.at(1).vertices.empty());
}

TEST_F(Read, AMorphListsVerticesThatMoveOrTurn) {
  Model model = triangle_model({"a"});
  model.primitive()["targets"][0]["NORMAL"] = model.add("VEC3", Floats{0, 0, 0, 0, 0, 0, 1, 0, 0});
  const Morph morph = first_primitive(model).morphs.at(0);
  EXPECT_EQ(morph.vertices, (std::vector{0U, 2U}));
  EXPECT_EQ(morph.positions, (Vectors{{0, 0, 1}, {0, 0, 0}}));
  EXPECT_EQ(morph.normals, (Vectors{{0, 0, 0}, {1, 0, 0}}));
}

TEST_F(Read, StripsAndFansKeepTheirWinding) {
  Model model = triangle_model();
  model.attributes() = {
      {"POSITION", model.add("VEC3", Floats{0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0})}};
  model.primitive()["mode"] = 5;
  EXPECT_EQ(first_primitive(model).triangles, (Triangles{{0, 1, 2}, {1, 3, 2}}));
  EXPECT_EQ(first_primitive(model).normals, Vectors(4, {0, 0, 1}));
  model.primitive()["mode"] = 6;
  model.primitive()["indices"] = model.add("SCALAR", std::vector<std::uint8_t>{0, 1, 3, 2});
  EXPECT_EQ(first_primitive(model).triangles, (Triangles{{1, 3, 0}, {3, 2, 0}}));
}

TEST_F(Read, RepairsNormals) {
  Model model = triangle_model();
  model.attributes()["NORMAL"] = model.add("VEC3", Floats{0, 0, 0, 0, 5, 0, NAN, 0, 0});
  EXPECT_EQ(first_primitive(model).normals, (Vectors{{0, 0, 1}, {0, 1, 0}, {0, 0, 1}}));
  EXPECT_TRUE(contains(warnings, "model.glb: meshes[0 \"face\"].primitives[0].attributes.NORMAL"));
}

TEST_F(Read, SortsAndNormalisesEightInfluences) {
  Model model = triangle_model();
  using Joints = std::vector<std::uint8_t>;
  model.attributes().update(
      {{"JOINTS_0", model.add("VEC4", Joints{0, 1, 99, 99, 1, 0, 0, 0, 2, 0, 0, 0})},
       {"WEIGHTS_0", model.add("VEC4", Floats{1, 2, 0, 0, 9, 0, 0, 0, 0, 0, 0, 0})},
       {"JOINTS_1", model.add("VEC4", Joints{0, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0})},
       {"WEIGHTS_1", model.add("VEC4", Floats{0, 0, 0, 5, 0, 0, 0, 0, 0, 0, 0, 0})}});
  model.json["nodes"] = parse(R"([{"mesh": 0, "skin": 0}, {}, {}, {}])");
  model.json["skins"] = parse(R"([{"joints": [1, 2, 3]}])");
  const Primitive primitive = first_primitive(model);
  ASSERT_EQ(primitive.influences_per_vertex, 8);
  const auto at = [&](std::size_t index) {
    return std::pair(primitive.influences[index].joint, primitive.influences[index].weight);
  };
  EXPECT_EQ(at(0), std::pair(2U, 0.625F));
  EXPECT_EQ(at(1), std::pair(1U, 0.25F));
  EXPECT_EQ(at(2), std::pair(0U, 0.125F));
  EXPECT_EQ(at(8), std::pair(1U, 1.0F));
  EXPECT_EQ(at(16), std::pair(2U, 1.0F));
  EXPECT_TRUE(contains(warnings, "no weight"));
}

TEST_F(Read, ATargetIsAName) {
  Model model = triangle_model({"jaw", "smile", "smile"});
  model.add_triangle("teeth", {"smile", "smile", "jaw"});
  model.add_triangle("eye", {"", ""});
  model.add_triangle("eye", {""});
  model.add_triangle("", {""});
  const Document document = read(model);
  EXPECT_EQ(document.character().targets,
            (Names{"jaw", "smile", "smile#2", "eye.0", "eye.1", "eye.0#2", "mesh4.0"}));
  EXPECT_EQ(document.character().meshes[1].targets, (std::vector<std::size_t>{1, 2, 0}));
  EXPECT_TRUE(contains(warnings, "repeats the target name \"smile\""));
}

TEST_F(Read, VrmWithNamesOnItsPrimitives) {
  Model model = triangle_model({""});
  model.primitive()["extras"]["targetNames"] = {"Fcl_MTH_A"};
  model.json["extensionsUsed"] = model.json["extensionsRequired"] = {"VRMC_vrm"};
  write_bytes(folder / "AVATAR.VRM", model.glb());
  EXPECT_EQ(read_path(folder / "AVATAR.VRM").character().targets, Names{"Fcl_MTH_A"});
}

TEST_F(Read, HierarchyDefaultsAndInstancesPlaceVertices) {
  Model model = triangle_model({"a"});
  model.json["meshes"][0]["weights"] = {0.5};
  model.json["nodes"] = parse(R"([
    {"children": [1], "matrix": [1,0,0,0, 0,1,0,0, 0,0,1,0, 10,0,0,1]},
    {"mesh": 0, "scale": [-1, 1, 2], "weights": [0.25]}])");
  const float half = std::numbers::sqrt2_v<float> / 2;
  model.json["nodes"][1]["extensions"]["EXT_mesh_gpu_instancing"]["attributes"] = {
      {"TRANSLATION", model.add("VEC3", Floats{0, 0, 0, 3, 0, 0})},
      {"ROTATION", model.add("VEC4", Floats{0, 0, 0, 1, 0, half, 0, half})}};
  model.json.erase("scenes");
  const Document document = read(model);
  const Character& character = document.character();
  const auto corner = [&](std::size_t instance) {
    return pose_vertices(character, make_pose(character), {.node = 1}, instance).positions[0];
  };
  EXPECT_EQ(corner(0), glm::dvec3(10, 0, 0.5));
  EXPECT_LT(glm::distance(corner(1), glm::dvec3(10 - 3.25, 0, 0)), 1e-6);
}

TEST_F(Read, AnAnimatedMatrixKeepsWhatIsNotAnimated) {
  Model model = triangle_model();
  model.json["nodes"][0]["matrix"] = {0, 2, 0, 0, 3, 0, 0, 0, 0, 0, 1, 0, 9, 9, 9, 1};
  model.add_weight_keys(0, "STEP", {0}, {0});
  Json& animation = model.json["animations"][0];
  animation["channels"][0]["target"]["path"] = "translation";
  animation["samplers"][0]["output"] = model.add("VEC3", Floats{0, 0, 5});
  const Character character = read(model).character();
  const auto posed = pose_vertices(character, make_pose(character, {.clip = "talk"}), {});
  EXPECT_LT(glm::distance(posed.positions[1], {0, 2, 5}), 1e-12);
  EXPECT_LT(glm::distance(posed.positions[2], {3, 0, 5}), 1e-12);
}

TEST_F(Read, TextureInAnotherCodecWithATransform) {
  Model model = triangle_model();
  model.json["images"][0] = {{"bufferView", model.add_view("RIFF....WEBPVP8 ")}};
  model.json["extensionsRequired"] = {"EXT_texture_webp", "KHR_texture_transform"};
  model.json["textures"] = parse(R"([{"extensions": {"EXT_texture_webp": {"source": 0}}}])");
  model.json["materials"] = parse(R"([{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0,
    "extensions": {"KHR_texture_transform":
      {"offset": [0, 1], "rotation": 1.57079632679, "scale": [0.5, 0.5]}}}}}])");
  const Document document = read(baked(model));
  const Image& image = document.character().images.at(0);
  EXPECT_EQ(image.mime_type, "image/webp");
  EXPECT_EQ(image.bytes.size(), 16);
  EXPECT_FALSE(decode_image(image));
  // The extension's own example, which shows the lower left quadrant turned by 90 degrees.
  const glm::mat3 transform = document.character().materials.at(0).base_color_map.value().transform;
  EXPECT_LT(glm::distance(transform * glm::vec3(1, 1, 1), glm::vec3(0.5F, 0.5F, 1)), 1e-6);
}

TEST_F(Read, AnotherProgramsOcclusionIsABakeWithoutSettings) {
  Model model = triangle_model({"a"});
  EXPECT_FALSE(read(model).occlusion());
  model.attributes()["_OCCLUSION"] = model.add("SCALAR", Floats{0, 0.5F, 1});
  model.primitive()["targets"][0]["_OCCLUSION"] = model.add("SCALAR", Floats{0.25F, 0, 0});
  const Document document = read(model);
  const Character& character = document.character();
  EXPECT_FALSE(document.occlusion().value().settings);
  EXPECT_EQ(
      blend_occlusion(character, *document.occlusion(), make_pose(character, {{{"a", 1}}}))[0],
      (Floats{0.25F, 0.5F, 1}));
}

} // namespace
} // namespace gloam::test
