// Many primitives on one vertex buffer, as the hair of VRM 0.x avatars is.
#include "model.hpp"

#include <internal/edit_document.hpp>

#include <set>

namespace gloam::test {
namespace {

using SharedVertices = GltfTest;

/// A strip: primitive p is the triangle p, p + 1, p + 2, and vertex v is at x = v. A sparse target
/// lifts vertex 3. Another mesh has a target that the strip gains.
Model strip(std::uint32_t primitives) {
  Model model = triangle_model({"lift"});
  model.add_triangle("lid", {"blink"});
  Floats positions;
  Floats normals;
  for (std::uint32_t vertex = 0; vertex < primitives + 3; ++vertex) {
    positions.insert(positions.end(), {float(vertex), float(vertex % 2), 0});
    normals.insert(normals.end(), {0, 0, 1});
  }
  Json primitive{
      {"attributes",
       {{"POSITION", model.add("VEC3", positions)}, {"NORMAL", model.add("VEC3", normals)}}}};
  Json& deltas = model.accessor(model.primitive()["targets"][0]["POSITION"]);
  deltas.erase("bufferView");
  deltas["count"] = primitives + 3;
  deltas["sparse"] = {{"count", 1}, {"indices", {{"componentType", 5125}}}};
  deltas["sparse"]["indices"]["bufferView"] = model.add_view(Model::raw_bytes(std::vector{3U}));
  deltas["sparse"]["values"]["bufferView"] = model.add_view(Model::raw_bytes(Floats{0, 0, 7}));
  primitive["targets"] = model.primitive()["targets"];
  for (std::uint32_t first = 0; first < primitives; ++first) {
    primitive["indices"] = model.add("SCALAR", std::vector{first + 2, first, first + 1});
    model.json["meshes"][0]["primitives"][first] = primitive;
  }
  return model;
}

/// x / 64 at rest, and each target adds x / 256.
Occlusion occlusion_by_position(const Character& character) {
  Occlusion occlusion{.settings = BakeSettings{}};
  for (const Surface& surface : surfaces_of(character)) {
    SurfaceOcclusion& values = occlusion.surfaces.emplace_back();
    OcclusionDeltas deltas;
    for (const glm::vec3& position : primitive_of(character, surface).positions) {
      deltas.vertices.push_back(static_cast<std::uint32_t>(values.rest.size()));
      deltas.deltas.emplace_back(0, 0, 0, position.x / 256);
      values.rest.emplace_back(0, 0, 1, position.x / 64);
    }
    for (; deltas.target < character.targets.size(); ++deltas.target)
      values.targets.push_back(deltas);
  }
  return occlusion;
}

std::size_t distinct_buffers(const Model& model) {
  std::set<std::string> kinds;
  for (const Json& primitive : model.json["meshes"][0]["primitives"])
    kinds.insert(primitive["attributes"].dump() + primitive["targets"].dump());
  return kinds.size();
}

TEST_F(SharedVertices, ManyPrimitivesHoldOnlyWhatTheyUseAndAFewHoldAll) {
  const Primitive third = read(strip(17)).character().meshes[0].primitives[2];
  EXPECT_EQ(third.source_vertices, (std::vector{2U, 3U, 4U}));
  EXPECT_EQ(third.positions.at(third.triangles.at(0).x).x, 4.0F);
  EXPECT_EQ(third.morphs[0].vertices, std::vector{1U});
  EXPECT_EQ(third.morphs[0].positions.at(0).z, 7.0F);
  EXPECT_EQ(first_primitive(strip(16)).positions.size(), 19);
}

TEST_F(SharedVertices, TheBufferStaysSharedInEveryLayout) {
  for (const std::uint32_t count : {3, 20})
    for (const Layout layout : {Layout::normal_w, Layout::color, Layout::static_color}) {
      Document document = read(strip(count));
      const Occlusion occlusion = occlusion_by_position(document.character());
      store(occlusion, document, {layout});
      Model output = saved(document);
      EXPECT_EQ(distinct_buffers(output), 1);
      const bool is_color = layout != Layout::normal_w;
      const Floats values = output.floats(output.attributes()[is_color ? "COLOR_0" : "_OCCLUSION"]);
      for (std::size_t vertex = 0; vertex < count + 2; ++vertex)
        EXPECT_EQ(values.at(is_color ? 4 * vertex : vertex), vertex / 64.0F);
      Document again = read(output);
      const Pose pose =
          make_pose(again.character(), {{{"blink", layout == Layout::static_color ? 0.0F : 1.0F}}});
      EXPECT_EQ(blend_occlusion(again.character(), *again.occlusion(), pose),
                blend_occlusion(again.character(), occlusion, pose));
      store(occlusion, again, {layout});
      EXPECT_EQ(saved(again).glb(), output.glb());
    }
}

TEST_F(SharedVertices, APrimitiveWithOtherValuesGetsItsOwn) {
  Document document = read(strip(20));
  Occlusion occlusion = occlusion_by_position(document.character());
  occlusion.surfaces[5].targets[1].deltas[0].w = 0.5F;
  store(occlusion, document);
  EXPECT_EQ(distinct_buffers(saved(document)), 2);
  const Pose pose = make_pose(document.character(), {{{"blink", 1}}});
  EXPECT_EQ(blend_occlusion(document.character(), *document.occlusion(), pose),
            blend_occlusion(document.character(), occlusion, pose));
}

TEST_F(SharedVertices, CorrectionsReadInTheNumberingThatTheyWereWrittenIn) {
  Model model = strip(17);
  model.add_weight_keys(0, "LINEAR", {0, 1}, {0, 1});
  Document document = read(model);
  Occlusion occlusion = occlusion_by_position(document.character());
  occlusion.corrections.clips = {{0, {0, 1}, {4}, {{{0, 0.0F}, {1, 0.5F}}}}};
  store(occlusion, document);
  model = saved(document);
  EXPECT_EQ(read(model).occlusion().value().corrections.clips.size(), 1);
  Json& record = model.json["extensions"]["GLOAM_occlusion"];
  record["version"] = 1; // Whose corrections count the unused vertices too.
  for (std::size_t surface = 0; surface < 17; ++surface)
    record["corrections"]["surfaces"][surface] = {
        {"node", 0}, {"primitive", surface}, {"vertices", 20}};
  record["corrections"]["surfaces"][17] = {{"node", 1}, {"primitive", 0}, {"vertices", 3}};
  EXPECT_EQ(read(model).occlusion().value().surfaces[0].rest.size(), 20);
  EXPECT_EQ(warnings, "");
}

TEST_F(SharedVertices, AnAddedTargetMovesTheRightVertex) {
  Document document = read(strip(17));
  std::vector<Morph> morphs(17);
  morphs[9] = {{1}, {{0, 0, 2}}};
  add_targets(std::vector<NewTarget>{{"new", {{0, morphs}}}}, document);
  Model output = saved(document);
  EXPECT_EQ(output.floats(output.json["meshes"][0]["primitives"][9]["targets"][1]["POSITION"])
                .at(3 * 10 + 2),
            2.0F);
}

} // namespace
} // namespace gloam::test
