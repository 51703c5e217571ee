// Compressed geometry reads as the plain does, and stays compressed through a bake.
#include "model.hpp"

#include <draco/compression/encode.h>
#include <draco/mesh/triangle_soup_mesh_builder.h>
#include <meshoptimizer.h>

namespace gloam::test {
namespace {

using Compression = GltfTest;

const std::vector<glm::vec3> triangle_corners{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}};

/// Moves a view's bytes to a buffer with no data, and its `encoded` form into the extension.
void replace_by_meshopt(std::size_t view, const std::vector<unsigned char>& encoded, Json extension,
                        Model& model) {
  model.add_view(Model::raw_bytes(encoded));
  extension.update(model.json["bufferViews"].back());
  model.json["bufferViews"].erase(model.json["bufferViews"].size() - 1);
  model.json["bufferViews"][view]["buffer"] = 1;
  model.json["bufferViews"][view]["extensions"]["EXT_meshopt_compression"] = extension;
  model.json["buffers"][1] = parse(
      R"({"byteLength": 4096, "extensions": {"EXT_meshopt_compression": {"fallback": true}}})");
}

template <class Number>
std::size_t add_meshopt(const char* type, const std::vector<Number>& numbers, const char* filter,
                        Model& model) {
  const std::size_t stride = numbers.size() * sizeof(Number) / 3;
  std::vector<unsigned char> encoded(meshopt_encodeVertexBufferBound(3, stride));
  encoded.resize(
      meshopt_encodeVertexBuffer(encoded.data(), encoded.size(), numbers.data(), 3, stride));
  const std::size_t accessor = model.add(type, numbers);
  const std::size_t view = model.accessor(accessor)["bufferView"];
  model.accessor(accessor)["count"] = 3;
  model.json["bufferViews"][view]["byteStride"] = stride;
  replace_by_meshopt(
      view, encoded,
      {{"mode", "ATTRIBUTES"}, {"filter", filter}, {"count", 3}, {"byteStride", stride}}, model);
  return accessor;
}

/// Quantised, skinned and morphed.
Model meshopt_model() {
  using Shorts = std::vector<std::int16_t>;
  using Octets = std::vector<std::uint8_t>;
  Model model = triangle_model({"a"});
  model.json["extensionsRequired"] = {"EXT_meshopt_compression", "KHR_mesh_quantization"};
  std::vector<std::int8_t> normals(12);
  meshopt_encodeFilterOct(normals.data(), 3, 4, 8,
                          Floats{0, 0, 1, 0, 1, 0, 0, 0, 0, -1, 0, 0}.data());
  model.attributes() = {
      {"POSITION", add_meshopt("VEC3", Shorts{0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0}, "NONE", model)},
      {"NORMAL", add_meshopt("VEC3", normals, "OCTAHEDRAL", model)},
      {"JOINTS_0", add_meshopt("VEC4", Octets(12, 0), "NONE", model)},
      {"WEIGHTS_0",
       add_meshopt("VEC4", Octets{255, 0, 0, 0, 255, 0, 0, 0, 255, 0, 0, 0}, "NONE", model)}};
  model.accessor(model.attributes()["NORMAL"])["normalized"] = true;
  model.accessor(model.attributes()["WEIGHTS_0"])["normalized"] = true;
  model.primitive()["targets"][0]["POSITION"] =
      add_meshopt("VEC3", Shorts{0, 0, -4, 0, 0, 0, 0, 0, 0, 0, 0, 0}, "NONE", model);
  const std::vector<unsigned> indices{0, 1, 2};
  std::vector<unsigned char> encoded(meshopt_encodeIndexBufferBound(3, 3));
  encoded.resize(meshopt_encodeIndexBuffer(encoded.data(), encoded.size(), indices.data(), 3));
  model.primitive()["indices"] = model.add("SCALAR", indices);
  replace_by_meshopt(model.json["bufferViews"].size() - 1, encoded,
                     {{"mode", "TRIANGLES"}, {"count", 3}, {"byteStride", 4}}, model);
  model.json["nodes"] = parse(R"([{"mesh": 0, "skin": 0}, {"scale": [0.5, 0.5, 0.5]}])");
  model.json["skins"] = parse(R"([{"joints": [1]}])");
  return model;
}

std::string draco_triangle(const std::vector<glm::vec3>& corners) {
  draco::TriangleSoupMeshBuilder builder;
  builder.Start(1);
  const int positions =
      builder.AddAttribute(draco::GeometryAttribute::POSITION, 3, draco::DT_FLOAT32);
  const int normals = builder.AddAttribute(draco::GeometryAttribute::NORMAL, 3, draco::DT_FLOAT32);
  const glm::vec3* corner = corners.data();
  builder.SetAttributeValuesForFace(positions, draco::FaceIndex(0), corner, corner + 1, corner + 2);
  builder.SetAttributeValuesForFace(normals, draco::FaceIndex(0), corner + 1, corner + 1,
                                    corner + 2);
  draco::Encoder encoder;
  encoder.SetEncodingMethod(draco::MESH_SEQUENTIAL_ENCODING); // It keeps the vertices in order.
  draco::EncoderBuffer encoded;
  EXPECT_TRUE(encoder.EncodeMeshToBuffer(*builder.Finalize(), &encoded).ok());
  return {encoded.data(), encoded.size()};
}

Model draco_model() {
  Model model = triangle_model({"a"});
  model.json["extensionsRequired"] = {"KHR_draco_mesh_compression"};
  model.primitive()["indices"] = model.add("SCALAR", std::vector<std::uint16_t>(3));
  for (const std::size_t accessor : {0, 1, 3})
    model.accessor(accessor).erase("bufferView");
  model.primitive()["extensions"]["KHR_draco_mesh_compression"] = {
      {"bufferView", model.add_view(draco_triangle(triangle_corners))},
      {"attributes", {{"POSITION", 0}, {"NORMAL", 1}}}};
  return model;
}

TEST_F(Compression, MeshoptWithASkinAndATarget) {
  Model model = baked(meshopt_model());
  EXPECT_EQ(model.json["buffers"][1], meshopt_model().json["buffers"][1]);
  EXPECT_EQ(baked(model).glb(), model.glb());
  const Document document = read(model);
  const Character& character = document.character();
  const PosedVertices posed = pose_vertices(character, make_pose(character, {{{"a", 1}}}), {});
  EXPECT_EQ(posed.positions, (std::vector<glm::dvec3>{{0, 0, -2}, {0.5, 0, 0}, {0, 0.5, 0}}));
  EXPECT_EQ(posed.normals, (std::vector<glm::vec3>{{0, 0, 1}, {1, 0, 0}, {0, -1, 0}}));
}

TEST_F(Compression, DracoKeepsAllButTheNormal) {
  Model model = baked(draco_model());
  EXPECT_EQ(model.primitive()["extensions"]["KHR_draco_mesh_compression"]["attributes"],
            parse(R"({"POSITION": 0})"));
  EXPECT_EQ(model.floats(model.attributes()["NORMAL"]), (Floats{1, 0, 0, 1, 0, 0, 0, 1, 0}));
  EXPECT_EQ(baked(model).glb(), model.glb());
  const Primitive primitive = first_primitive(model);
  EXPECT_EQ(primitive.positions, triangle_corners);
  EXPECT_EQ(primitive.triangles, (std::vector<glm::uvec3>{{0, 1, 2}}));
  EXPECT_EQ(primitive.morphs.at(0).positions, (std::vector<glm::vec3>{{0, 0, 1}}));
}

TEST_F(Compression, DracoPrimitivesThatShareAccessorsKeepTheirOwnData) {
  const std::vector<glm::vec3> others{{0, 0, 5}, {1, 0, 0}, {0, 1, 0}};
  Model model = draco_model();
  model.accessor(model.primitive()["indices"])["count"] = 6; // From before a face was dropped.
  Json second = model.primitive();
  second["extensions"]["KHR_draco_mesh_compression"]["bufferView"] =
      model.add_view(draco_triangle(others));
  model.json["meshes"][0]["primitives"].push_back(second);
  const Mesh mesh = read(baked(model)).character().meshes.at(0);
  EXPECT_EQ(mesh.primitives.at(0).positions, triangle_corners);
  EXPECT_EQ(mesh.primitives.at(1).positions, others);
}

TEST_F(Compression, DamageIsRefused) {
  Model model = draco_model();
  model.accessor(0)["count"] = 4;
  EXPECT_TRUE(is_refused(model, "its Draco data hold 3"));
  model.json["bufferViews"].back()["byteLength"] = 20;
  EXPECT_TRUE(is_refused(model, "damaged data"));
  model = meshopt_model();
  model.json["bufferViews"].back()["extensions"]["EXT_meshopt_compression"]["byteLength"] = 4;
  EXPECT_TRUE(is_refused(model, "damaged data"));
  model.json["bufferViews"].back()["extensions"]["EXT_meshopt_compression"]["count"] = 4;
  EXPECT_TRUE(is_refused(model, "does not allow"));
}

/// The greatest distance from a posed vertex of `from` to the nearest of `to`.
double farthest_vertex(const Character& from, const Character& to) {
  const auto vertices_of = [](const Character& character) {
    PoseRequest request{.time = 0.7};
    if (!character.clips.empty())
      request.clip = character.clips[0].name;
    return pose_vertices(character, make_pose(character, request), surfaces_of(character).at(0))
        .positions;
  };
  const std::vector<glm::dvec3> others = vertices_of(to);
  double farthest = 0.0;
  for (const glm::dvec3& vertex : vertices_of(from)) {
    double nearest = HUGE_VAL;
    for (const glm::dvec3& other : others)
      nearest = std::min(nearest, glm::distance(vertex, other));
    farthest = std::max(farthest, nearest);
  }
  return farthest;
}

TEST_F(Compression, KhronosModelsPoseAsTheirPlainForms) {
  GLOAM_REQUIRE_ASSETS();
  for (const auto& [name, form] :
       std::vector<std::pair<std::string, std::string>>{{"RiggedFigure", "glTF-Draco"},
                                                        {"MorphPrimitivesTest", "glTF-Draco"},
                                                        {"AnimatedMorphCube", "glTF-Quantized"}}) {
    const Document plain = read_gltf(assets() / "khronos" / name / "glTF" / (name + ".gltf"));
    const Document small = read_gltf(assets() / "khronos" / name / form / (name + ".gltf"));
    EXPECT_LT(farthest_vertex(small.character(), plain.character()), 0.005) << name;
    EXPECT_LT(farthest_vertex(plain.character(), small.character()), 0.005) << name;
  }
}

/// meshoptimizer 1.3's encoder wrote the fixture from these formulas, as version 1 streams at its
/// highest level. They take two blocks, and every channel mode.
TEST_F(Compression, TheNewerMeshoptStreamAndItsColourFilterDecode) {
  Model model = Model::from_glb(GLOAM_FIXTURES "/meshopt-version-1.glb");
  const Primitive primitive = first_primitive(baked(model));
  ASSERT_EQ(primitive.positions.size(), 300);
  for (std::uint32_t index = 0; index < 300; ++index) {
    const std::uint32_t noise = index * index * 2654435761U;
    EXPECT_EQ(primitive.positions[index],
              glm::vec3(index / 16, 1024 + (noise >> 25U) / 256.0, (noise >> 8U) / 4096.0));
    EXPECT_EQ(primitive.uv_sets[0][index],
              glm::vec2(index * 200, 30000 + index * 100 + (noise >> 26U)));
    const glm::vec4 color(index / 300.0, index % 7 / 7.0, 0.5, index % 2);
    EXPECT_LT(glm::distance(primitive.colors[index], color), 3.0 / 255);
  }
  Json& stream = model.json["bufferViews"][0]["extensions"]["KHR_meshopt_compression"];
  for (const int length : {1, 30, stream["byteLength"].get<int>() - 1}) {
    stream["byteLength"] = length;
    EXPECT_TRUE(is_refused(model, "damaged data"));
  }
}

} // namespace
} // namespace gloam::test
