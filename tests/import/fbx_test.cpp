#include "import/fbx_text.hpp"

#include <numbers>

namespace gloam::test {
namespace {

TEST_F(Fbx, ConvertsUnitAndAxes) {
  file.settings = fbx_property("UnitScaleFactor", "2.54") + fbx_property("UpAxis", "2") +
                  fbx_property("FrontAxis", "1") + fbx_property("FrontAxisSign", "-1");
  EXPECT_LT(distance_to({{0, 0, 0}, {0.0254, 0, 0}, {0, 0, -0.0254}}), 1e-8);
}

TEST_F(Fbx, ReadsTextHoweverItWasSaved) {
  for (const std::string& text :
       {as_utf16(file.text()), "\xEF\xBB\xBF" + replaced(file.text(), "\n", "\r\n\t")})
    EXPECT_EQ(world_points(import("a.FBX", text)), (Points{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}));
}

TEST_F(Fbx, TurnsAndScalesAboutPivots) {
  file.model_properties =
      fbx_property("Lcl Rotation", "0,0,90") + fbx_property("RotationPivot", "1,0,0") +
      fbx_property("Lcl Scaling", "2,2,2") + fbx_property("ScalingPivot", "1,0,0");
  EXPECT_LT(distance_to({{1, -2, 0}, {1, 0, 0}, {-1, -2, 0}}), 1e-6);
}

TEST_F(Fbx, AppliesPreAndPostRotationAndGeometricTransform) {
  // X becomes Z by the inverse of the post-rotation, and Z becomes -Y by the pre-rotation.
  file.model_properties =
      fbx_property("RotationActive", "1") + fbx_property("PreRotation", "90,0,0") +
      fbx_property("PostRotation", "0,90,0") + fbx_property("GeometricScaling", "3,1,1");
  EXPECT_LT(distance_to({{0, 0, 0}, {0, -3, 0}, {0, 0, 1}}), 1e-6);
}

TEST_F(Fbx, InheritsScaleInEachOfThreeWays) {
  file.connections.clear();
  file.add(3, "Model", "Parent", "Null", 0,
           "Properties70: {\n" + fbx_property("Lcl Scaling", "2,1,1") + "}");
  file.connections += "C: \"OO\",1,3\n";
  const std::string placed =
      fbx_property("Lcl Translation", "1,0,0") + fbx_property("Lcl Rotation", "0,0,90");
  file.model_properties = placed + fbx_property("InheritType", "0");
  EXPECT_LT(distance_to({{2, 0, 0}, {2, 2, 0}, {1, 0, 0}}), 1e-6);
  file.model_properties = placed + fbx_property("InheritType", "1");
  EXPECT_LT(distance_to({{2, 0, 0}, {2, 1, 0}, {0, 0, 0}}), 1e-6);
  file.model_properties = placed + fbx_property("InheritType", "2");
  EXPECT_LT(distance_to({{2, 0, 0}, {2, 1, 0}, {1, 0, 0}}), 1e-6);
}

TEST_F(Fbx, KeepsAShapesNameAndDefaultWeightAndTurnsItsNormals) {
  add_channel("DeformPercent: 25");
  file.add(12, "Geometry", "smile.L", "Shape", 11, fbx_lift(1.0));
  const Character face = import("a.fbx", file.text());
  EXPECT_EQ(face.targets, std::vector<std::string>{"smile.L"});
  EXPECT_EQ(face.meshes[0].weights, std::vector{0.25F});
  const auto posed =
      pose_vertices(face, make_pose(face, {.weights = {{"smile.L", 1.0F}}}), surfaces_of(face)[0]);
  EXPECT_EQ(posed.positions[2], glm::dvec3(0, 1, 1));
  EXPECT_LT(glm::distance(posed.normals[0], glm::normalize(glm::vec3(0, -1, 1))), 1e-6);
}

TEST_F(Fbx, PassesThroughInBetweens) {
  add_channel(fbx_array("FullWeights", "50,100"));
  file.add(12, "Geometry", "half", "Shape", 11, fbx_lift(-1.0));
  file.add(13, "Geometry", "whole", "Shape", 11, fbx_lift(3.0));
  file.animate(11, "DeformPercent", "DeformPercent", "0,100");
  EXPECT_NEAR(last_z_at(0.25), -0.5, 1e-5);
  EXPECT_NEAR(last_z_at(0.75), 1.0, 1e-5);
  EXPECT_TRUE(was_warned("'smile.L@50'"));
}

TEST_F(Fbx, FollowsStepsAndCurvesBetweenKeys) {
  const auto z_with = [&](int flags, std::string_view data) {
    file = {};
    file.animate(1, "Lcl Translation", "Z", "0,1",
                 fbx_array("KeyAttrFlags", std::to_string(flags)) +
                     fbx_array("KeyAttrDataFloat", data) + fbx_array("KeyAttrRefCount", "2"));
    return last_z_at(0.2);
  };
  EXPECT_NEAR(z_with(0x2, "0,0,0,0"), 0.0, 1e-6);
  EXPECT_NEAR(z_with(0x102, "0,0,0,0"), 1.0, 1e-6);
  EXPECT_NEAR(z_with(0x4, "0,0,0,0"), 0.2, 1e-6);
  EXPECT_NEAR(z_with(0x6108, "0,0,0,0"), 3 * 0.04 - 2 * 0.008, 1e-6); // Flat at both ends.
  EXPECT_NEAR(z_with(0x408, "0,1073741824,0,0"), 0.04, 1e-6);         // Slopes 0 and 2.0F: t^2.
  // Flat, with handles of weight 0 and 1: time is u^3, and the value 3 u^2 - 2 u^3.
  EXPECT_NEAR(z_with(0x3000408, fmt::format("0,0,{},0", 9999 << 16)),
              3 * std::pow(0.2, 2.0 / 3.0) - 0.4, 1e-6);
}

TEST_F(Fbx, TurnsTheLongWayRoundIfItsAnglesDo) {
  file.animate(1, "Lcl Rotation", "X", "0,360");
  EXPECT_NEAR(last_z_at(0.125), std::numbers::sqrt2 / 2.0, 1e-5);
}

TEST_F(Fbx, SkinsLinearlyWhatAsksForDualQuaternionsAndSaysSo) {
  file.add(20, "Deformer", "", "Skin", 2, R"(SkinningType: "DualQuaternion")");
  file.add(21, "Deformer", "", "Cluster", 20,
           fbx_array("Indexes", "2") + fbx_array("Weights", "0.5") +
               fbx_array("Transform", "1,0,0,0,0,1,0,0,0,0,1,0,0,0,0,1"));
  file.add(22, "Model", "Face", "LimbNode", 0, "");
  file.connections += "C: \"OO\",22,21\n";
  file.model_properties = fbx_property("Lcl Translation", "0,0,-1");
  file.animate(22, "Lcl Translation", "Z", "0,4");
  EXPECT_LT(distance_to({{0, 0, -1}, {1, 0, -1}, {0, 1, 2}}, {.clip = "Take", .time = 0.5}), 1e-6);
  EXPECT_TRUE(was_warned("dual quaternions"));
}

TEST_F(Fbx, GivesATargetFileItsPlaceInClipsAndUnits) {
  file.settings.clear(); // Centimetres.
  file.model_properties = fbx_property("Lcl Translation", "50,0,0");
  add_channel("");
  file.add(12, "Geometry", "smile.L", "Shape", 11, fbx_lift(1.0));
  file.animate(11, "DeformPercent", "DeformPercent", "0,100");
  for (const char* world :
       {"v 50 0 0\nv 51.25 0 0\nv 50 1 0\n", "v .5 0 0\nv .5125 0 0\nv .5 .01 0\n"}) {
    options.targets = {{write("wide.obj", world)}};
    EXPECT_LT(distance_to({{0.5, 0, 0}, {0.5125, 0, 0}, {0.5, 0.01, 0.01}},
                          {.weights = {{"wide", 1.0F}}, .clip = "Take", .time = 1.0}),
              1e-6);
  }
}

TEST_F(Fbx, IgnoresARotationSpaceThatIsForLimitsOnly) {
  file.model_properties = fbx_property("RotationActive", "1") +
                          fbx_property("PreRotation", "90,0,0") +
                          fbx_property("RotationSpaceForLimitOnly", "1");
  EXPECT_LT(distance_to({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}), 1e-6);
}

TEST_F(Fbx, ReadsTheBlendShapesOf2011) {
  file.geometry =
      fbx_properties(fbx_property("smile", "25")) + "Shape: \"smile\" {\n" + fbx_lift(2.0) + "}";
  file.animate(2, "smile", "smile", "0,100");
  EXPECT_EQ(import("a.fbx", file.text()).targets, std::vector<std::string>{"smile"});
  EXPECT_LT(distance_to({{0, 0, 0}, {1, 0, 0}, {0, 1, 0.5}}), 1e-6);
  EXPECT_NEAR(last_z_at(0.75), 1.5, 1e-6);
}

TEST_F(Fbx, SkipsObjectsThatItDoesNotKnow) {
  file.add(5, "Audio", "voice", "Clip", 0, "Content: , \"AAAA\"");
  file.objects += "Gadget: {\n}\n";
  EXPECT_LT(distance_to({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}), 1e-6);
  EXPECT_TRUE(warnings.empty());
}

TEST_F(Fbx, ReadsNormalsHoweverTheyAreMapped) {
  const auto last_normal = [&](std::string_view mapping, std::string_view indices) {
    file.geometry = fmt::format(
        "LayerElementNormal: 0 {{\nMappingInformationType: \"{}\"\nReferenceInformationType: "
        "\"IndexToDirect\"\n{}{}}}\nLayer: 0 {{\nLayerElement: {{\nType: \"LayerElementNormal\"\n"
        "TypedIndex: 0\n}}\n}}",
        mapping, fbx_array("Normals", "1,0,0,0,1,0"), fbx_array("NormalsIndex", indices));
    return first_primitive(import("a.fbx", file.text())).normals.at(2);
  };
  EXPECT_EQ(last_normal("ByPolygonVertex", "0,0,1"), glm::vec3(0, 1, 0));
  EXPECT_EQ(last_normal("ByVertice", "1,1,0"), glm::vec3(1, 0, 0));
  EXPECT_EQ(last_normal("ByPolygon", "1"), glm::vec3(0, 1, 0));
  EXPECT_TRUE(warnings.empty());
  EXPECT_EQ(last_normal("ByPolygonVertex", "0,0"), glm::vec3(0, 0, 1));
  EXPECT_TRUE(was_warned("LayerElementNormal"));
}

TEST_F(Fbx, ReadsOpacityAsEachProgramWritesIt) {
  const auto opacity = [&](const std::string& properties) {
    file = {};
    file.add(3, "Material", "lens", "", 1, fbx_properties(properties));
    return import("a.fbx", file.text()).materials.at(0).base_color.a;
  };
  const std::string full = fbx_property("TransparencyFactor", "1");
  EXPECT_EQ(opacity(fbx_property("TransparencyFactor", "0.75")), 0.25F);
  EXPECT_EQ(opacity(full + fbx_property("TransparentColor", "0.75,0.75,0.75")), 0.25F);
  EXPECT_EQ(opacity(full + fbx_property("Opacity", "0.5")), 0.5F);
  EXPECT_EQ(opacity(full), 1.0F);
  EXPECT_EQ(opacity(full + fbx_property("TransparentColor", "1,1,1")), 1.0F);
  EXPECT_TRUE(was_warned("'lens' is taken to be solid"));
  EXPECT_EQ(opacity(fbx_property("Opacity", "0")), 0.0F);
}

TEST_F(Fbx, OnlyAnOpacityMapIsOpacity) {
  write("clear.png", png_of({0, 0, 0, 0}));
  const auto mode_with_map_on = [&](std::string_view property) {
    file = {};
    warnings.clear();
    file.add(3, "Material", "hair", "", 1, "");
    file.add(4, "Texture", "", "", 0, R"(RelativeFilename: "clear.png")");
    file.connections += fmt::format("C: \"OP\",4,3,\"{}\"\n", property);
    return import("a.fbx", file.text()).materials.at(0).alpha_mode;
  };
  EXPECT_EQ(mode_with_map_on("TransparentColor"), AlphaMode::blend);
  EXPECT_EQ(mode_with_map_on("Maya|FalloffTexture"), AlphaMode::opaque);
  EXPECT_EQ(mode_with_map_on("DiffuseColor"), AlphaMode::opaque);
  EXPECT_TRUE(was_warned("--receive-only 'material:hair'"));
}

TEST_F(Fbx, AMaskInTheVertexColoursDoesNotHideASeeThroughPart) {
  file.add(3, "Material", "veil", "", 1, fbx_properties(fbx_property("Opacity", "0.5")));
  file.geometry =
      "LayerElementColor: 0 {\nMappingInformationType: \"AllSame\"\n" +
      fbx_array("Colors", "1,1,1,0") +
      "}\nLayer: 0 {\nLayerElement: {\nType: \"LayerElementColor\"\nTypedIndex: 0\n}\n}";
  EXPECT_EQ(first_primitive(import("a.fbx", file.text())).colors.at(0).a, 1.0F);
  EXPECT_TRUE(was_warned("'veil'"));
}

TEST_F(Fbx, RefusesASmallFileThatClaimsMuch) {
  // One record, with a compressed array of 50 million bytes. It is refused before it is inflated.
  const std::string array = 'b' + bytes_of({50'000'000, 1, 50'000}) + std::string(50'000, '\0');
  const int size = static_cast<int>(array.size());
  EXPECT_TRUE(is_refused("a.fbx",
                         std::string("Kaydara FBX Binary  \0\x1A\0", 23) +
                             bytes_of({7400, 41 + size, 1, size}) + "\1A" + array,
                         {"arrays", "limit of 67 MiB"}));
  for (int model = 100; model < 130; ++model) { // Each is twice a child of the last.
    file.add(model, "Model", "", "Null", model == 100 ? 0 : model - 1, "");
    file.connections += fmt::format("C: \"OO\",{},{}\n", model + 1, model);
  }
  EXPECT_TRUE(is_refused("a.fbx", file.text(), {"nodes and their instances", "limit of 64 MiB"}));
}

TEST_F(Fbx, ReadsAnEmbeddedTexture) {
  file.add(3, "Material", "skin", "", 1, "");
  file.add(4, "Texture", "", "", 0, R"(RelativeFilename: "maps\skin.tga")");
  // A TGA file of one pixel, whose blue, green and red are 1, 2 and 3.
  file.add(5, "Video", "", "Clip", 4,
           R"(RelativeFilename: "skin.tga" Content: , "AAACAAAAAAAAAAAA", "AQABABgAAQID")");
  file.connections += "C: \"OP\",4,3,\"DiffuseColor\"\n";
  const Character model = import("a.fbx", file.text());
  EXPECT_EQ(decode_image(model.images.at(model.materials.at(0).base_color_map.value().image))
                .value()
                .rgba,
            (std::vector<std::uint8_t>{3, 2, 1, 255}));
}

TEST_F(Fbx, GivesEachInstanceItsOwnMaterials) {
  file.add(3, "Material", "skin", "", 1, "");
  file.add(4, "Model", "Copy", "Mesh", 0, "");
  file.add(5, "Material", "glass", "", 4, "");
  file.connections += "C: \"OO\",2,4\n";
  const Character model = import("a.fbx", file.text());
  EXPECT_EQ(model.materials.at(primitive_of(model, surfaces_of(model).at(1)).material.value()).name,
            "glass");
}

TEST_F(Fbx, HidesWhatIsInvisibleOrInheritsThat) {
  file.model_properties = fbx_property("Visibility", "0");
  file.add(3, "Model", "Heir", "Mesh", 1, "");
  file.connections += "C: \"OO\",2,3\n";
  EXPECT_EQ(drawn_names(import("a.fbx", file.text())), std::vector<std::string>());
  file.add(4, "Model", "Free", "Mesh", 1,
           fbx_properties(fbx_property("Visibility Inheritance", "0")));
  file.connections += "C: \"OO\",2,4\n";
  EXPECT_EQ(drawn_names(import("a.fbx", file.text())), std::vector<std::string>{"Free"});
}

TEST_F(Fbx, MakesLevelsOfDetailOfALodGroup) {
  file.connections.clear();
  file.add(3, "Model", "Group", "LodGroup", 0, "");
  file.connections += "C: \"OO\",1,3\nC: \"OO\",2,4\n";
  file.add(4, "Model", "Far", "Mesh", 3, fbx_properties(fbx_property("Visibility", "0")));
  const Character model = import("a.fbx", file.text());
  EXPECT_EQ(drawn_names(model, 0), std::vector<std::string>{"Face"});
  EXPECT_EQ(drawn_names(model, 1), std::vector<std::string>{"Far"});
}

TEST_F(Fbx, KeepsTheShapeOfASkinnedMeshFarFromTheOrigin) {
  file.add(20, "Deformer", "", "Skin", 2, "");
  file.add(21, "Deformer", "", "Cluster", 20,
           fbx_array("Indexes", "0,1") + fbx_array("Weights", "1,1") +
               fbx_array("Transform", "1,0,0,0,0,1,0,0,0,0,1,0,0,0,-4500000.1,1"));
  file.add(22, "Model", "Root", "LimbNode", 0,
           fbx_properties(fbx_property("Lcl Translation", "0,0,4500000.1")));
  file.connections += "C: \"OO\",22,21\n";
  const std::string text = replaced(file.text(), "0,0,0,1,0,0,0,1,0\n",
                                    "0,0,4500000.01,1,0,4500000.02,0,1,4500000.03\n");
  EXPECT_LT(distance_between(world_points(import("a.fbx", text)),
                             {{0, 0, 4500000.01}, {1, 0, 4500000.02}, {0, 1, 4500000.03}}),
            1e-6);
}

TEST_F(Fbx, RefusesDamage) {
  const std::string text = file.text();
  EXPECT_TRUE(is_refused("a.fbx", "solid", {"line 1"}));
  EXPECT_TRUE(is_refused("a.fbx", replaced(text, "7400", "6100"), {"6100", "2011"}));
  EXPECT_TRUE(is_refused("a.fbx", replaced(text, "*9", "*2000000000"), {"2000000000"}));
  EXPECT_TRUE(is_refused("a.fbx", replaced(text, "1,-3", "7,-3"), {"7 of 3"}));
  EXPECT_TRUE(is_refused("a.fbx", replaced(text, "\"OO\",2,1", "\"OO\",1,1"), {"own ancestor"}));
  EXPECT_TRUE(is_refused("a.fbx", replaced(text, ", 100", ", 0"), {"unit"}));
  EXPECT_TRUE(is_refused("a.fbx", replaced(std::string(100, '!'), "!", "A: {"), {"nested"}));
  for (std::size_t size = 0; size < text.rfind('}'); size += 7)
    EXPECT_TRUE(is_refused("a.fbx", text.substr(0, size), {})) << size;
}

TEST_F(Fbx, RefusesABinaryArrayThatClaimsTwoBillionNumbers) {
  using namespace std::string_literals;
  const std::string header = "Kaydara FBX Binary  \0\x1A\0\xE8\x1C\0\0"s;
  const std::string record =
      "\x36\0\0\0\1\0\0\0\x0D\0\0\0\1V"s + "d\0\x94\x35\x77\1\0\0\0\0\0\0\0"s;
  EXPECT_TRUE(is_refused("a.fbx", header + record, {"2000000000"}));
}

} // namespace
} // namespace gloam::test
