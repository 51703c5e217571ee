#pragma once

#include "import/models.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace gloam::test {

inline std::string fbx_properties(std::string_view properties) {
  return fmt::format("Properties70: {{\n{}}}\n", properties);
}

/// A text FBX file, in metres, of one triangle: model 1 with geometry 2.
struct FbxText {
  std::string settings = R"(P: "UnitScaleFactor", "", "", "", 100)";
  std::string model_properties{};
  std::string geometry{}; ///< More records of the geometry.
  std::string stack_properties{};
  std::string objects{};
  std::string connections = "C: \"OO\",1,0\n";
  int last_id = 90; ///< Of the animation's objects.

  void add(int id, std::string_view type, std::string_view name, std::string_view kind, int parent,
           std::string_view body) {
    objects +=
        fmt::format("{1}: {0}, \"{1}::{2}\", \"{3}\" {{\n{4}\n}}\n", id, type, name, kind, body);
    connections += fmt::format("C: \"OO\",{},{}\n", id, parent);
  }

  /// Keys at 0 and 1 seconds, in the clip "Take". Each call adds a layer above the last.
  void animate(int object, std::string_view property, std::string_view component,
               std::string_view values, std::string_view attributes = "",
               std::string_view layer_properties = "") {
    if (last_id == 90)
      objects += fmt::format("AnimationStack: 90, \"AnimStack::Take\", \"\" {{\n{}\n}}\n",
                             fbx_properties(stack_properties));
    const int layer = last_id + 1;
    last_id += 3;
    add(layer, "AnimationLayer", "", "", 90, fbx_properties(layer_properties));
    add(layer + 1, "AnimationCurveNode", "", "", layer, "");
    objects += fmt::format(
        "AnimationCurve: {}, \"AnimCurve::\", \"\" {{\nKeyTime: *2 {{\na: 0,46186158000\n}}\n"
        "KeyValueFloat: *2 {{\na: {}\n}}\n{}\n}}\n",
        layer + 2, values, attributes);
    connections += fmt::format("C: \"OP\",{0},{2},\"{3}\"\nC: \"OP\",{1},{0},\"d|{4}\"\n",
                               layer + 1, layer + 2, object, property, component);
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
    {}
  }}
  {}
}}
Connections: {{
  C: "OO",2,1
  {}
}}
)",
                       settings, model_properties, geometry, objects, connections);
  }
};

inline std::string fbx_property(std::string_view name, std::string_view value) {
  return fmt::format("P: \"{}\", \"\", \"\", \"\", {}\n", name, value);
}

inline std::string fbx_array(std::string_view name, std::string_view values) {
  return fmt::format("{}: *{} {{\na: {}\n}}\n", name, std::ranges::count(values, ',') + 1, values);
}

/// Lifts the last corner along Z.
inline std::string fbx_lift(double height) {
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

} // namespace gloam::test
