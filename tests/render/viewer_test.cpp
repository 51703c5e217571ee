#include "picture.hpp"

#include <gloam/document.hpp>

#include <fmt/core.h>

#include <cstdlib>

namespace gloam::test {
namespace {

MorphingSquare square_with_a_joint_and_two_clips() {
  MorphingSquare scene;
  scene.add_joint_correction();
  scene.character.clips.push_back(
      {"shut", {{.property = Property::weights, .times = {0, 2}, .values = {0, 0}}}});
  return scene;
}

/// Runs gloam-view in a folder that holds a MorphingSquare, as baked.glb and as plain.glb.
class Viewer : public testing::Test {
protected:
  Viewer() {
    MorphingSquare square_scene;
    Document document = make_document(square_scene.character);
    document.save(folder / "plain.glb");
    store(square_scene.occlusion, document);
    document.save(folder / "baked.glb");
  }

  void save(const MorphingSquare& scene) {
    Document document = make_document(scene.character);
    store(scene.occlusion, document);
    document.save(folder / "baked.glb");
  }

  /// Saves the scene as a VRM 0.x avatar, turned to face -Z, whose expression "aa" is half "open".
  void save_as_vrm() {
    MorphingSquare scene;
    scene.character.nodes.push_back({.children = {0, 1}, .rotation = {0.0, 0.0, 1.0, 0.0}});
    scene.character.roots = {2};
    make_document(scene.character).save(folder / "avatar.gltf");
    std::string text = read_bytes(folder / "avatar.gltf");
    text.insert(text.find('{') + 1, R"("extensionsUsed": ["VRM"], "extensions": {"VRM":
        {"blendShapeMaster": {"blendShapeGroups": [{"name": "A", "presetName": "a",
        "binds": [{"mesh": 0, "index": 0, "weight": 50}]}]}}},)");
    write_bytes(folder / "avatar.gltf", text);
    Document document = read_gltf(folder / "avatar.gltf");
    store(scene.occlusion, document);
    document.save(folder / "baked.glb");
  }

  /// Runs a scenario of drive_window.sh. False if the tools for that are missing.
  bool drive_window(const std::string& scenario) {
    if (shell("command -v xvfb-run >&2 && command -v xdotool >&2") != 0)
      return false;
    EXPECT_EQ(shell("xvfb-run -a -s '-screen 0 640x640x24' bash '" GLOAM_SOURCE
                    "/tests/render/drive_window.sh' '" GLOAM_VIEW "' " +
                    scenario),
              0)
        << errors;
    return true;
  }

  int grey_of(const std::string& file) { return read_picture(folder / file).middle().r; }

  /// Returns the exit status, as the shell printed it.
  int shell(const std::string& line) {
    const std::string script = fmt::format("cd '{}' && {{ {}; }} 2>err.txt; echo $? >status.txt",
                                           folder.path().string(), line);
    EXPECT_EQ(std::system(script.c_str()), 0);
    errors = read_bytes(folder / "err.txt");
    return std::stoi(read_bytes(folder / "status.txt"));
  }

  int view(const std::string& words) {
    return shell("env -u DISPLAY -u WAYLAND_DISPLAY '" GLOAM_VIEW "' " + words);
  }

  Picture picture(const std::string& words, const std::string& file = "out.png") {
    EXPECT_EQ(view(words + " -o out.png"), 0) << errors;
    return read_picture(folder / file);
  }

  ScratchFolder folder;
  std::string errors;
};

TEST_F(Viewer, ComparesModesSideBySideWithLabels) {
  const Picture drawn = picture("baked.glb --show occlusion --weights open=0.4 --frame prop --zoom "
                                "2 --compare none,rest,blended --size 360x120");
  EXPECT_EQ(drawn.pixels.width, 360);
  EXPECT_EQ(glm::ivec3(drawn.at(60, 40).r, drawn.at(180, 40).r, drawn.at(300, 40).r),
            glm::ivec3(255, 51, 112));
  int darkest = 255;
  int lightest = 0;
  for (int x = 270; x < 330; ++x) {
    darkest = std::min(darkest, drawn.at(x, 100).r);
    lightest = std::max(lightest, drawn.at(x, 100).r);
  }
  EXPECT_TRUE(darkest < 60 && lightest > 180) << "light letters on a dark plate";
  EXPECT_EQ(errors, "");
}

TEST_F(Viewer, AHiddenPartIsNotDrawnAndTakesItsShadowWithIt) {
  const std::string panel = "baked.glb --show occlusion --frame prop --zoom 2 --size 64x64 ";
  MorphingSquare scene;
  EXPECT_EQ(picture(panel + "--hide satellite").middle().r, 51);
  EXPECT_MENTIONS(errors, "--removable");
  scene.occlusion.corrections.parts = {{"satellite", {1}}};
  scene.occlusion.corrections.part_deltas = {{{0}, {0, 1, 2, 3}, std::vector(4, 0.4F)}};
  save(scene);
  EXPECT_EQ(picture(panel).middle().r, 51);
  for (const char* flags : {"--hide satellite", "--hide satellite --subdivide"})
    EXPECT_NEAR(picture(panel + flags).middle().r, 153, 1);
  EXPECT_NE(picture(panel + "--hide prop").middle().r, 51);
}

TEST_F(Viewer, SubdividingAFlatPanelChangesNothing) {
  const std::string panel = "baked.glb --weights open=0.4 --frame prop --zoom 2 --size 96x24 ";
  for (const char* show : {"--show occlusion --compare none,rest,linear,blended", "--show change"})
    EXPECT_LT(difference(picture(panel + show), picture(panel + show + " --subdivide")), 0.5);
  EXPECT_EQ(view("baked.glb --tolerance 2 -o out.png"), 2);
  EXPECT_MENTIONS(errors, "--tolerance needs --subdivide");
}

TEST_F(Viewer, PlaysAMotionFileWithTheJointCorrections) {
  save(square_with_a_joint_and_two_clips());
  write_bytes(folder / "roll.bvh", "HIERARCHY ROOT prop { OFFSET 0 0 0 CHANNELS 1 Zrotation }\n"
                                   "MOTION Frames: 2 Frame Time: 1\n0\n30\n");
  const std::string grey =
      "baked.glb --show occlusion --frame prop --size 16x16 --motion roll.bvh ";
  EXPECT_EQ(picture(grey + "--time 1").middle().r, 102); // 0.2 + 0.4 sin(30 degrees).
  EXPECT_EQ(picture(grey + "--fps 1", "out.0000.png").middle().r, 51);
}

TEST_F(Viewer, WritesAClipAsFramesAndTargetsAsASheet) {
  const std::string grey = "baked.glb --show occlusion --frame prop ";
  EXPECT_EQ(picture(grey + "--clip fade --fps 3 --size 16x16", "out.0001.png").middle().r, 102);
  EXPECT_EQ(read_picture(folder / "out.0003.png").middle().r, 204);
  EXPECT_FALSE(std::filesystem::exists(folder / "out.0004.png"));
  const Picture sheet = picture(grey + "--sheet --size 200x100");
  EXPECT_EQ(glm::ivec2(sheet.at(50, 40).r, sheet.at(150, 40).r), glm::ivec2(51, 204));
}

TEST_F(Viewer, RotatesJointsAndCrossFadesClips) {
  save(square_with_a_joint_and_two_clips());
  const std::string grey = "baked.glb --show occlusion --frame prop --size 16x16 ";
  EXPECT_NEAR(picture(grey + "--joint prop=0,0,90").middle().r, 0.6 * 255, 1.0);
  for (const char* off : {"--no-joints", "--occlusion linear --subdivide"})
    EXPECT_EQ(picture(grey + "--joint prop=0,0,90 " + off).middle().r, 51) << off;
  EXPECT_NEAR(picture(grey + "--clip fade --time 1 --fade shut=0.75").middle().r, 0.35 * 255, 1.0);
}

TEST_F(Viewer, FramesAndDrawsOnlyTheChosenLevelOfDetail) {
  MorphingSquare scene;
  scene.character.nodes[0].name = "prop_LOD0";
  scene.character.nodes[1].name = "prop_LOD1";
  save(scene);
  const std::string grey = "baked.glb --show occlusion --size 20x20 --transparent ";
  EXPECT_EQ(picture(grey).at(17, 2), glm::ivec4(51, 51, 51, 255));
  EXPECT_EQ(picture(grey + "--lod 1").at(17, 2), glm::ivec4(255));
  EXPECT_EQ(view(grey + "--lod 2 -o out.png"), 2);
  EXPECT_MENTIONS(errors, "coarsest level of detail in baked.glb is 1");
}

TEST_F(Viewer, FramesAndLightsAnOldVrmFromItsFront) {
  const std::string words = "baked.glb --orbit 25,10 --size 32x32 --weights ";
  const Picture facing_z = picture(words + "open=0.5");
  save_as_vrm();
  EXPECT_LT(difference(picture(words + "aa=1"), facing_z), 1.0);
}

TEST_F(Viewer, FramesTheWholeAPartOrWhatItIsTold) {
  const std::string grey = "baked.glb --show occlusion --size 40x40 --transparent ";
  const Picture whole = picture(grey);
  EXPECT_EQ(
      glm::ivec4(whole.at(0, 20).a, whole.at(3, 20).a, whole.at(36, 20).a, whole.at(39, 20).a),
      glm::ivec4(0, 255, 255, 0));
  EXPECT_EQ(picture(grey + "--frame satellite").at(8, 8), glm::ivec4(255));
  EXPECT_EQ(picture(grey + "--eye -1,0,3 --look-at 1.5,0,0").middle(), glm::ivec4(255));
}

TEST_F(Viewer, DrawsAnUnbakedFileWithAShaderAndAMap) {
  Character scrap;
  (void)add_map(scrap, [](glm::vec2 uv) { return glm::vec4(uv.y > 0.5F); });
  write_bytes(folder / "map.png", {reinterpret_cast<const char*>(scrap.images[0].bytes.data()),
                                   scrap.images[0].bytes.size()});
  write_bytes(folder / "a.frag",
              "#include \"gloam/material.glsl\"\nuniform float green; out vec4 c;\n"
              "uniform sampler2D red_map; uniform Placement red_placement;\n"
              "void main() { c = vec4(texture(red_map, placed(red_placement)).r, green, 0, 1); }");
  const Picture drawn =
      picture("plain.glb --size 20x20 --frame prop --shader 'pa*=a.frag' --map panel:red=map.png "
              "--map colour=map.png --flip-maps --set green=1 --set tone_map=0");
  EXPECT_EQ(drawn.at(10, 5), glm::ivec4(255, 255, 0, 255));
  EXPECT_EQ(drawn.at(10, 15), glm::ivec4(0, 255, 0, 255));
  EXPECT_MENTIONS(errors, "plain.glb has no occlusion");
  EXPECT_MENTIONS(errors, "reads a map called 'colour'");
}

TEST_F(Viewer, RefusesBadInputAndWritesNothing) {
  write_bytes(folder / "cut.glb", read_bytes(folder / "baked.glb").substr(0, 300));
  for (const auto& [words, cause] : std::initializer_list<std::pair<const char*, const char*>>{
           {"absent.glb", "absent.glb"},
           {"cut.glb", "cut.glb"},
           {"baked.glb --size 0x4", "--size"},
           {"baked.glb --show depth", "--show"},
           {"baked.glb --eye 1,2", "--eye needs 3 numbers"},
           {"baked.glb --compare rest,best", "'best'"},
           {"baked.glb --textures absent", "absent is not a folder"},
           {"baked.glb --joint elbow=0,0,9", "elbow"},
           {"baked.glb --fps 24", "--clip"},
           {"baked.glb --weights shut=1", "shut"},
           {"baked.glb --frame nose", "satellite"},
           {"baked.glb --skin hide", "panel"},
           {"baked.glb --set glow=1", "no parameter 'glow'"},
           {"baked.glb --set aperture=-1", "--set aperture must be"},
           {"baked.glb --map color=baked.glb", "not a sound PNG"},
           {"baked.glb --env baked.glb", "neither Radiance"}}) {
    EXPECT_EQ(view(std::string(words) + " -o out.png"), 2) << words;
    EXPECT_MENTIONS(errors, cause);
    EXPECT_FALSE(std::filesystem::exists(folder / "out.png"));
  }
  EXPECT_EQ(view("baked.glb"), 2);
  EXPECT_MENTIONS(errors, "add -o OUT.png");
}

TEST_F(Viewer, WindowFollowsASliderTheMouseAndANewBake) {
  if (!drive_window("targets"))
    GTEST_SKIP() << "skipped: needs xvfb-run and xdotool";
  EXPECT_EQ(grey_of("start.png"), 51);
  EXPECT_EQ(grey_of("slid.png"), 204);
  EXPECT_GT(difference(read_picture(folder / "orbited.png"), read_picture(folder / "slid.png")),
            10.0);
  EXPECT_EQ(grey_of("reloaded.png"), 255);
}

TEST_F(Viewer, WindowCrossFadesAndRotatesAJoint) {
  save(square_with_a_joint_and_two_clips());
  if (!drive_window("joints --clip fade --time 1 --fade shut=0"))
    GTEST_SKIP() << "skipped: needs xvfb-run and xdotool";
  EXPECT_EQ(grey_of("start.png"), 204);
  EXPECT_EQ(grey_of("faded.png"), 51);
  EXPECT_NEAR(grey_of("rotated.png"), 153, 2);
  EXPECT_EQ(grey_of("switched-off.png"), 51);
  EXPECT_EQ(grey_of("reloaded.png"), 255);
}

TEST_F(Viewer, WindowSetsAnExpressionOverATargetThatWasSetBefore) {
  save_as_vrm();
  if (!drive_window("expressions --weights open=1"))
    GTEST_SKIP() << "skipped: needs xvfb-run and xdotool";
  EXPECT_EQ(grey_of("start.png"), 204);
  EXPECT_NEAR(grey_of("slid.png"), 0.5 * 255, 1.0);
}

} // namespace
} // namespace gloam::test
