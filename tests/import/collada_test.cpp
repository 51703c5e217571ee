#include "import/models.hpp"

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

TEST_F(Collada, SaysWhatItLeavesOut) {
  import("a.dae", replaced(rig_dae, "n1/move.X", "amounts(0)"));
  EXPECT_TRUE(was_warned("morph weights"));
  import("a.dae", replaced(rig_dae, "<instance_controller",
                           "<matrix>1 1 0 0 0 1 0 0 0 0 1 0 0 0 0 1</matrix><instance_controller"));
  EXPECT_TRUE(was_warned("'Head' loses its shear"));
}

TEST_F(Collada, RefusesWhatWouldCrashOrHangAssimp) {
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
  EXPECT_TRUE(is_refused_with(R"(offset="0"/><p>)", R"(offset="2000000000"/><p>)", "do not fit"));
  EXPECT_TRUE(is_refused_with("<v>0 0", "<v>7 0", "weights of skin"));
  EXPECT_TRUE(is_refused_with("<vcount>0", "<vcount>2000000000", "weights of skin"));
  EXPECT_TRUE(is_refused_with("<instance_controller",
                              R"(<instance_node url="#n2"/><instance_controller)", "own ancestor"));
}

} // namespace
} // namespace gloam::test
