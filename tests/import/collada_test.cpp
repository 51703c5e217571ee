#include "import/models.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace gloam::test {
namespace {

class Collada : public Importing {
protected:
  const std::string rig_dae = read_bytes(GLOAM_FIXTURES "/rig.dae");
};

TEST_F(Collada, BringsTargetsSkinAndClipInMetresWithYUp) {
  for (const std::string& file : {rig_dae, as_utf16(rig_dae)}) {
    const Character rig = import("rig.DAE", file);
    EXPECT_EQ(rig.targets, (std::vector<std::string>{"smile", "frown"}));
    EXPECT_EQ(rig.meshes.at(0).weights, (std::vector{0.5F, 0.0F}));
    EXPECT_EQ(rig.meshes[0].name, "Head");
    EXPECT_EQ(rig.nodes.at(rig.skins.at(0).joints.at(0)).name, "Jaw");
    EXPECT_LT(distance_between(world_points(rig), {{0, 0, 0}, {1, 0, 0}, {1, 2, 0}, {0, 1, 0}}),
              1e-6);
    const PoseRequest pose{.weights = {{"frown", 1.0F}}, .clip = "animation", .time = 1.0};
    EXPECT_LT(distance_between(world_points(rig, pose),
                               {{0, 0, 0}, {1.5, 0, 0}, {1.5, 2, 0}, {0.5, 1, 1}}),
              1e-6);
  }
  EXPECT_EQ(warnings, std::vector<std::string>());
}

TEST_F(Collada, NamesARepeatedTargetApart) {
  EXPECT_EQ(import("a.dae", replaced(rig_dae, "frown", "smile")).targets,
            (std::vector<std::string>{"smile", "smile.1"}));
  EXPECT_TRUE(was_warned("second target 'smile'"));
}

TEST_F(Collada, TakesAnInvisibleMaterialForAnOldExportersSolidOne) {
  const auto opacity = [&](const std::string& transparency) {
    const std::string libraries =
        R"(<library_effects><effect id="e"><profile_COMMON><technique><lambert><transparent><color>1 1 1 1)"
        R"(</color></transparent><transparency><float>)" +
        transparency +
        R"(</float></transparency></lambert></technique>)"
        R"(</profile_COMMON></effect></library_effects><library_materials><material id="a"><instance_effect url="#e"/>)"
        R"(</material></library_materials>)";
    return import("a.dae", replaced(rig_dae, "</asset>", "</asset>" + libraries))
        .materials.at(0)
        .base_color.a;
  };
  EXPECT_EQ(opacity("0.25"), 0.25F);
  EXPECT_EQ(opacity("0"), 1.0F);
  EXPECT_TRUE(was_warned("solid"));
}

TEST_F(Collada, AnimatesMorphWeights) {
  const Character rig = import("a.dae", replaced(rig_dae, "n1/move.X", "amounts(1)"));
  EXPECT_NEAR(world_points(rig, {.clip = "animation", .time = 0.5}).back().z, 2.5, 1e-6);
}

TEST_F(Collada, CutsClipsFromOneAnimation) {
  const Character rig = import(
      "a.dae",
      replaced(
          replaced(rig_dae, "<animation>", R"(<animation id="all">)"), "</asset>",
          R"(</asset><library_animation_clips>)"
          R"(<animation_clip id="A" end="1"><instance_animation url="#all"/></animation_clip>)"
          R"(<animation_clip id="B" start="1" end="2"><instance_animation url="#all"/></animation_clip>)"
          R"(</library_animation_clips>)"));
  ASSERT_EQ(rig.clips.size(), 2U);
  for (const Clip& clip : rig.clips)
    EXPECT_EQ(clip.channels.at(0).times.back(), 1.0F);
  EXPECT_NEAR(world_points(rig, {.clip = "A", .time = 0.5}).back().x, 0.25, 1e-6);
  EXPECT_NEAR(world_points(rig, {.clip = "B", .time = 0.5}).back().x, 0.75, 1e-6);
}

TEST_F(Collada, FollowsStepsCurvesAndWholeTurns) {
  const auto x_at_half = [&](const std::string& text) {
    return world_points(import("a.dae", text), {.clip = "animation", .time = 0.5}).back().x;
  };
  const auto with_keys = [&](const std::string& kind) {
    // One table serves for both tangents: flat, and a third of the way to the other key.
    return replaced(
        rig_dae, R"(<sampler id="keys">)",
        R"(<source id="kinds"><Name_array>)" + kind +
            R"(</Name_array></source>)"
            R"(<source id="handles"><float_array id="h" count="4">0.6666667 0 1.3333333 10</float_array>)"
            R"(<technique_common><accessor source="#h" count="2" stride="2"/></technique_common></source>)"
            R"(<sampler id="keys"><input semantic="INTERPOLATION" source="#kinds"/>)"
            R"(<input semantic="IN_TANGENT" source="#handles"/><input semantic="OUT_TANGENT" source="#handles"/>)");
  };
  EXPECT_NEAR(x_at_half(with_keys("STEP STEP")), 0.0, 1e-6);
  EXPECT_NEAR(x_at_half(with_keys("BEZIER BEZIER")), 3.0 / 16.0 - 2.0 / 64.0, 1e-6);
  const std::string turning =
      replaced(replaced(rig_dae, R"(<translate sid="move">0 0 0</translate>)",
                        R"(<rotate sid="move">0 1 0 0</rotate>)"),
               "move.X", "move.ANGLE");
  EXPECT_NEAR(x_at_half(replaced(turning, ">0 10<", ">0 360<")), 1.0, 1e-6);
  EXPECT_TRUE(warnings.empty());
}

/// A scene of one node, which has `node_text` and a geometry of the given points and polygons.
std::string collada_of(const std::vector<double>& points, std::string_view polygons,
                       std::string_view node_text = "") {
  return fmt::format(
      R"(<COLLADA><library_geometries><geometry id="g"><mesh><source id="p"><float_array id="a">{})"
      R"(</float_array><technique_common><accessor source="#a" count="{}" stride="3"/></technique_common>)"
      R"(</source><vertices><input semantic="POSITION" source="#p"/></vertices><polygons count="1">)"
      R"(<input semantic="VERTEX"/>{}</polygons></mesh></geometry></library_geometries>)"
      R"(<library_visual_scenes><visual_scene><node name="N">{}<instance_geometry url="#g"/></node>)"
      R"(</visual_scene></library_visual_scenes></COLLADA>)",
      fmt::join(points, " "), points.size() / 3, polygons, node_text);
}

TEST_F(Collada, OnlyTheMaterialsInUseTellWhatATransparencyOfZeroMeans) {
  const auto opacities = [&](const std::vector<std::string>& used) {
    std::string libraries;
    for (const char* amount : {"0", "0.25", "1"})
      libraries += fmt::format(
          R"(<effect id="e{0}"><profile_COMMON><transparency><float>{0}</float></transparency>)"
          R"(</profile_COMMON></effect><material id="m{0}"><instance_effect url="#e{0}"/></material>)",
          amount);
    std::string instances;
    for (const std::string& amount : used)
      instances += fmt::format(
          R"(<instance_geometry url="#g"><bind_material><technique_common><instance_material )"
          R"(target="#m{}"/></technique_common></bind_material></instance_geometry>)",
          amount);
    const std::string scene = collada_of({0, 0, 0, 1, 0, 0, 0, 1, 0}, "<p>0 1 2</p>", instances);
    const Character model = import("a.dae", replaced(scene, "<COLLADA>", "<COLLADA>" + libraries));
    std::vector<float> found(used.size());
    for (std::size_t index = 0; index < used.size(); ++index)
      found[index] = model.materials.at(index).base_color.a;
    return found;
  };
  EXPECT_EQ(opacities({"1"}), (std::vector{1.0F}));
  EXPECT_EQ(opacities({"0.25"}), (std::vector{0.25F}));
  EXPECT_EQ(warnings, std::vector<std::string>());
  EXPECT_EQ(opacities({"1", "0"}), (std::vector{1.0F, 0.0F}));
  EXPECT_TRUE(was_warned("'m0' has opacity 0"));
  EXPECT_EQ(opacities({"0", "0.25"}), (std::vector{1.0F, 0.75F}));
  EXPECT_TRUE(was_warned("'m0' has a <transparency> of 0"));
}

TEST_F(Collada, AGeometryMayBeDoubleSided) {
  const std::string scene = replaced(collada_of({0, 0, 0, 1, 0, 0, 0, 1, 0}, "<p>0 1 2</p>"),
                                     "<COLLADA>", R"(<COLLADA><material id="cloth"/>)");
  EXPECT_FALSE(import("a.dae", scene).materials.at(0).double_sided);
  const std::string extra = "</mesh><extra><double_sided>1</double_sided></extra>";
  EXPECT_TRUE(import("a.dae", replaced(scene, "</mesh>", extra)).materials.at(0).double_sided);
}

TEST_F(Collada, RefusesASmallFileThatClaimsMuch) {
  std::string doublings = R"(<node id="n30"/>)";
  for (int level = 0; level < 30; ++level)
    doublings += fmt::format(
        R"(<node id="n{0}"><instance_node url="#n{1}"/><instance_node url="#n{1}"/></node>)", level,
        level + 1);
  EXPECT_TRUE(is_refused("a.dae", collada_of({0, 0, 0}, "", doublings),
                         {"nodes and their instances", "limit of 64 MiB"}));
  const std::string one = collada_of(std::vector(30'000, 0.0), "");
  std::string readers;
  for (int copy = 0; copy < 1000; ++copy)
    readers += fmt::format(
        R"(<geometry><mesh><source id="p{0}"><technique_common><accessor source="#a" count="10000" )"
        R"(stride="3"/></technique_common></source><vertices><input semantic="POSITION" )"
        R"(source="#p{0}"/></vertices></mesh></geometry>)",
        copy);
  EXPECT_TRUE(is_refused("a.dae", replaced(one, "</geometry>", "</geometry>" + readers),
                         {"arrays", "MiB for a file of this size"}));
}

TEST_F(Collada, CutsHolesInPolygons) {
  // A square of area 36, less triangles of area 1/2 that run either way round.
  const Primitive plate = first_primitive(
      import("a.dae", collada_of({0, 0, 0, 6, 0, 0, 6, 6, 0, 0, 6, 0, 1, 1, 0,
                                  1, 2, 0, 2, 1, 0, 3, 2, 0, 4, 2, 0, 3, 3, 0},
                                 "<ph><p>0 1 2 3</p><h>4 5 6</h><h>7 8 9</h></ph>")));
  double area = 0.0;
  for (const glm::uvec3& t : plate.triangles) {
    const auto& p = plate.positions;
    const double own = glm::cross(p[t.y] - p[t.x], p[t.z] - p[t.x]).z / 2.0;
    EXPECT_GE(own, 0.0);
    area += own;
  }
  EXPECT_EQ(area, 35.0);
}

TEST_F(Collada, ReadsASkewAndSaysThatItsShearIsLost) {
  import("a.dae",
         collada_of({0, 0, 0, 1, 0, 0, 0, 1, 0}, "<p>0 1 2</p>", "<skew>45 0 1 0 1 0 0</skew>"));
  EXPECT_TRUE(was_warned("'N' loses its shear"));
}

TEST_F(Collada, HidesAnInvisibleNode) {
  const std::string extra = "<extra><technique><visibility>0</visibility></technique></extra>";
  EXPECT_TRUE(
      drawn_names(import("a.dae", collada_of({0, 0, 0, 1, 0, 0, 0, 1, 0}, "<p>0 1 2</p>", extra)))
          .empty());
}

TEST_F(Collada, KeepsItsShapeFarFromTheOrigin) {
  const std::string far =
      collada_of({0, 0, 4500000.01, 1, 0, 4500000.02, 0, 1, 4500000.03}, "<p>0 1 2</p>");
  EXPECT_NEAR(world_points(import("a.dae", far)).at(2).z, 4500000.03, 1e-6);
}

TEST_F(Collada, SaysWhatItLeavesOut) {
  import("a.dae", replaced(rig_dae, "n1/move.X", "n1/visibility"));
  EXPECT_TRUE(was_warned("'n1/visibility' is left out"));
  import("a.dae", replaced(rig_dae, "<instance_controller",
                           "<matrix>1 1 0 0 0 1 0 0 0 0 1 0 0 0 0 1</matrix><instance_controller"));
  EXPECT_TRUE(was_warned("'Head' loses its shear"));
}

TEST_F(Collada, RefusesDamage) {
  const auto is_refused_with = [&](std::string_view from, std::string_view to,
                                   std::string_view phrase) {
    return is_refused("a.dae", replaced(rig_dae, from, to), {phrase});
  };
  EXPECT_TRUE(is_refused_with("</COLLADA>", "", "XML"));
  EXPECT_TRUE(is_refused_with(R"(count="12")", R"(count="2000000000")", "2000000000"));
  EXPECT_TRUE(is_refused_with(R"(count="12")", R"(count="11")", "11 values"));
  EXPECT_TRUE(
      is_refused_with(R"(<morph source="#base")", R"(<morph source="#skin")", "deforms itself"));
  EXPECT_TRUE(is_refused_with("<p>0 1 2", "<p>0 1 x", "'x'"));
  EXPECT_TRUE(is_refused_with("<p>0 1 2", "<p>0 1", "do not fit"));
  EXPECT_TRUE(is_refused_with("triangles", "polylist", "do not fit"));
  EXPECT_TRUE(is_refused_with(R"("VERTEX")", R"("NORMAL")", "do not fit"));
  EXPECT_TRUE(
      is_refused_with(R"(offset="0"/><p>)", R"(offset="2000000000"/><p>)", "offset=2000000000"));
  EXPECT_TRUE(is_refused_with("<v>0 0", "<v>7 0", "weights of skin"));
  EXPECT_TRUE(is_refused_with("<vcount>0", "<vcount>2000000000", "weights of skin"));
  EXPECT_TRUE(is_refused_with("<instance_controller",
                              R"(<instance_node url="#n2"/><instance_controller)", "own ancestor"));
}

} // namespace
} // namespace gloam::test
