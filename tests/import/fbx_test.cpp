#include "import/models.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numbers>

namespace gloam::test {
namespace {

/// A text FBX file, in metres, of one triangle: model 1 with geometry 2.
struct FbxText {
  std::string settings = R"(P: "UnitScaleFactor", "", "", "", 100)";
  std::string model_properties{};
  std::string objects{};
  std::string connections = "C: \"OO\",1,0\n";

  void add(int id, std::string_view type, std::string_view name, std::string_view kind, int parent,
           std::string_view body) {
    objects +=
        fmt::format("{1}: {0}, \"{1}::{2}\", \"{3}\" {{\n{4}\n}}\n", id, type, name, kind, body);
    connections += fmt::format("C: \"OO\",{},{}\n", id, parent);
  }

  /// Keys at 0 and 1 seconds, in the clip "Take".
  void animate(int object, std::string_view property, std::string_view component,
               std::string_view values, std::string_view attributes = "") {
    objects += R"(AnimationStack: 90, "AnimStack::Take", "" {})"
               "\n";
    add(91, "AnimationLayer", "", "", 90, "");
    add(92, "AnimationCurveNode", "", "", 91, "");
    objects += fmt::format(
        "AnimationCurve: 93, \"AnimCurve::\", \"\" {{\nKeyTime: *2 {{\na: 0,46186158000\n}}\n"
        "KeyValueFloat: *2 {{\na: {}\n}}\n{}\n}}\n",
        values, attributes);
    connections += fmt::format("C: \"OP\",92,{},\"{}\"\nC: \"OP\",93,92,\"d|{}\"\n", object,
                               property, component);
  }

  [[nodiscard]] std::string text() const {
    return fmt::format(R"(; FBX 7.4.0 project file
FBXHeaderExtension: {{
  FBXVersion: 7400
}}
GlobalSettings: {{
  Properties70: {{
    {}
  }}
}}
Objects: {{
  Model: 1, "Model::Face", "Mesh" {{
    Properties70: {{
      {}
    }}
  }}
  Geometry: 2, "Geometry::", "Mesh" {{
    Vertices: *9 {{
      a: 0,0,0,1,0,0,0,1,0
    }}
    PolygonVertexIndex: *3 {{
      a: 0,1,-3
    }}
  }}
  {}
}}
Connections: {{
  C: "OO",2,1
  {}
}}
)",
                       settings, model_properties, objects, connections);
  }
};

std::string fbx_property(std::string_view name, std::string_view value) {
  return fmt::format("P: \"{}\", \"\", \"\", \"\", {}\n", name, value);
}

std::string fbx_array(std::string_view name, std::string_view values) {
  return fmt::format("{}: *{} {{\na: {}\n}}\n", name, std::ranges::count(values, ',') + 1, values);
}

/// Lifts the last corner along Z.
std::string fbx_lift(double height) {
  return fbx_array("Indexes", "2") + fbx_array("Vertices", fmt::format("0,0,{}", height));
}

class Fbx : public Importing {
protected:
  [[nodiscard]] double distance_to(const Points& expected, const PoseRequest& pose = {}) {
    return distance_between(world_points(import("a.fbx", file.text()), pose), expected);
  }

  [[nodiscard]] double last_z_at(double time) {
    return world_points(import("a.fbx", file.text()), {.clip = "Take", .time = time}).at(2).z;
  }

  void add_channel(std::string_view body) {
    file.add(10, "Deformer", "shapes", "BlendShape", 2, "");
    file.add(11, "Deformer", "shapes.smile.L", "BlendShapeChannel", 10, body);
  }

  FbxText file;
};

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
