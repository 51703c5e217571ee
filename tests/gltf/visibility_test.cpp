// Hidden nodes, levels of detail and flat shading: how they are read, and that a bake keeps them.
#include "model.hpp"

namespace gloam::test {
namespace {

using Visibility = GltfTest;
using Flags = std::vector<bool>;

Model named_triangles(const std::vector<std::string>& names) {
  Model model;
  for (const std::string& name : names) {
    model.add_triangle("");
    model.json["nodes"].back()["name"] = name;
  }
  return model;
}

/// A group whose levels are nodes 1 and 2, under node 0, and then a plain node.
Model model_with_levels() {
  Model model = named_triangles({"", "fine", "coarse", "hat"});
  model.json["nodes"][0] = parse(R"({"children": [1], "translation": [5, 0, 0]})");
  model.json["nodes"][1]["extensions"]["MSFT_lod"]["ids"] = {2};
  model.json["scenes"][0]["nodes"] = {0, 3};
  return model;
}

TEST_F(Visibility, AHiddenNodeHidesItsDescendantsAndStaysHidden) {
  Model model = named_triangles({"body", "collider", "child"});
  model.json["extensionsRequired"] = {"KHR_node_visibility"};
  model.json["nodes"][1].update(
      parse(R"({"children": [2], "extensions": {"KHR_node_visibility": {"visible": false}}})"));
  model.json["scenes"][0]["nodes"] = {0, 1};
  const Document document = read(baked(model));
  EXPECT_EQ(drawn_surfaces(document.character()), (Flags{true, false, false}));
  EXPECT_EQ(saved(make_document(document.character())).json["nodes"][1]["extensions"],
            model.json["nodes"][1]["extensions"]);
}

TEST_F(Visibility, LowerLevelsComeLastUnderTheSameParentAndGetValues) {
  Model model = model_with_levels();
  for (const bool also_a_child : {false, true}) {
    if (also_a_child)
      model.json["nodes"][0]["children"].push_back(2);
    const Document document = make_document(read(model).character());
    const Character& character = document.character();
    EXPECT_EQ(surfaces_of(character).at(2).node, 2);
    EXPECT_EQ(drawn_surfaces(character), (Flags{true, true, false}));
    EXPECT_EQ(drawn_surfaces(character, 5), (Flags{false, true, true}));
    EXPECT_EQ(rest_pose(character).world[2][3].x, 5.0);
    EXPECT_TRUE(baked(model).attributes(2).contains("_OCCLUSION"));
  }
}

TEST_F(Visibility, ALevelThatIsItsOwnAncestorIsNoLoop) {
  Model model = model_with_levels();
  model.json["nodes"][1]["extensions"]["MSFT_lod"]["ids"] = {1};
  EXPECT_EQ(surfaces_of(read(model).character()).size(), 2);
  EXPECT_TRUE(contains(warnings, "level of detail is ignored"));
  model.json["nodes"][1]["extensions"]["MSFT_lod"]["ids"] = {0};
  EXPECT_TRUE(is_refused(model, "cycle"));
}

TEST_F(Visibility, CorrectionsThatDoNotCountLowerLevelsStillRead) {
  Model model = model_with_levels();
  model.add_triangle("", {"a"});
  const Json levels = std::exchange(model.json["nodes"][1]["extensions"], Json::object());
  model = baked(model);
  Json& counted = model.json["extensions"]["GLOAM_occlusion"]["corrections"]["surfaces"];
  const Document finest = read_text(without_extension(model).glb());
  for (const Surface& surface : surfaces_of(finest.character()))
    counted.push_back({{"node", surface.node}, {"primitive", 0}, {"vertices", 3}});
  model.json["nodes"][1]["extensions"] = levels;
  EXPECT_GT(read(model).occlusion().value().surfaces.size(), counted.size());
  EXPECT_FALSE(contains(warnings, "left out"));
  counted.erase(0);
  (void)read(model);
  EXPECT_TRUE(contains(warnings, "left out"));
}

TEST_F(Visibility, NamesGiveLevels) {
  const auto drawn = [&](const std::vector<std::string>& names, std::size_t level) {
    return drawn_surfaces(read(named_triangles(names)).character(), level);
  };
  const std::vector<std::string> hero{"Body_LOD0", "Body_LOD1",   "body_lod2.001", "Hair",
                                      "Hair_LOD1", "Lashes_LOD0", "Melody1"};
  EXPECT_EQ(drawn(hero, 0), (Flags{true, false, false, true, false, true, true}));
  EXPECT_EQ(drawn(hero, 1), (Flags{false, true, false, false, true, false, true}));
  EXPECT_EQ(drawn(hero, 2), (Flags{false, false, true, false, true, false, true}));
  EXPECT_EQ(drawn({"Body_LOD2", "Hair_LOD2"}, 0), (Flags{true, true}));
  EXPECT_EQ(drawn({"Body_LOD4", "Body_LOD2"}, 0), (Flags{false, true}));
  EXPECT_EQ(drawn({"BodyLOD0", "BodyLod1", "Explod1"}, 0), (Flags{true, false, true}));
}

TEST_F(Visibility, NamesGiveColliders) {
  const auto drawn = [&](const std::vector<std::string>& names) {
    return drawn_surfaces(read(named_triangles(names)).character());
  };
  for (const char* name : {"UCX_Hero_01", "UBX_Hero", "USP_Hero", "UCP_Hero", "Hero-colonly",
                           "Hero-convcolonly.001", "Hero_ColOnly", "Hero$navmesh", "Hero-occonly",
                           "Hero-noimp", "Hero_Collider", "Hero_collision"})
    EXPECT_EQ(drawn({"Hero", name}), (Flags{true, false})) << name;
  for (const char* name : {"Hero-col", "Hero-convcol", "Hero-rigid", "Collar", "Cusp_left"})
    EXPECT_EQ(drawn({"Hero", name}), (Flags{true, true})) << name;
  EXPECT_EQ(drawn({"UCX_Hero_01"}), (Flags{true}));
}

TEST_F(Visibility, APrimitiveWithoutNormalsStaysFlat) {
  Model model = triangle_model({"a"});
  model.attributes().erase("NORMAL");
  Model output = baked(model);
  EXPECT_FALSE(output.attributes().contains("NORMAL"));
  EXPECT_EQ(output.floats(output.attributes()["_OCCLUSION"]), (Floats{0.125F, 0.25F, 0.375F}));
  EXPECT_TRUE(first_primitive(output).flat_shaded);
  EXPECT_FALSE(saved(make_document(read(model).character())).attributes().contains("NORMAL"));
}

} // namespace
} // namespace gloam::test
