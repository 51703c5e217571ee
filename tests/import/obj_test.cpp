#include "import/models.hpp"

#include <array>

namespace gloam::test {
namespace {

using Obj = Importing;

const std::string painted_obj = "mtllib paint.mtl\nv 0 0 0\nv 1.5 0 0\nv 0 1.5 0\nvt 0.5 0.25\n"
                                "usemtl red paint\nf 1/1 2/1 3/1\n";
const std::string paint_mtl = "newmtl red paint\nKd 0.5 0.25 0\nd 0.75\n";

std::vector<std::uint8_t> pixels_of(const Character& character, const std::optional<Texture>& map) {
  return decode_image(character.images.at(map.value().image)).value().rgba;
}

TEST_F(Obj, ReadsTheSameHoweverItWasSaved) {
  using Save = std::string (*)(const std::string&);
  const std::array<Save, 8> saves{
      [](const std::string& text) { return text; },
      [](const std::string& text) { return "\xEF\xBB\xBF" + text; },
      [](const std::string& text) { return as_utf16(text); },
      [](const std::string& text) { return replaced(text, "\n", "\r\n") + "\x1A"; },
      [](const std::string& text) { return replaced(text, "\n", "\r"); },
      [](const std::string& text) {
        return "\t" + replaced(replaced(text, " 0", "\t 0"), "\n", " \n\n  ");
      },
      [](const std::string& text) { return replaced(replaced(text, ".5", ",5"), ".25", ",25"); },
      [](const std::string& text) { return "# C:\\art\\\n" + text.substr(0, text.size() - 1); }};
  for (const Save save : saves) {
    SCOPED_TRACE(save(painted_obj));
    write("paint.mtl", save(paint_mtl));
    const Character model = import("Tête à tête.OBJ", save(painted_obj));
    EXPECT_EQ(world_points(model), (Points{{0, 0, 0}, {1.5, 0, 0}, {0, 1.5, 0}}));
    EXPECT_EQ(first_primitive(model).uv_sets.at(0)[0], glm::vec2(0.5F, 0.75F));
    EXPECT_EQ(model.meshes[0].name, "Tête à tête");
    EXPECT_EQ(model.materials.at(0).name, "red paint");
    EXPECT_EQ(model.materials.at(0).base_color, glm::vec4(0.5F, 0.25F, 0.0F, 0.75F));
  }
  EXPECT_EQ(warnings, std::vector<std::string>());
}

TEST_F(Obj, JoinsContinuedLines) {
  EXPECT_EQ(
      first_primitive(import("a.obj", replaced(cube_obj, "f 5 6", "f 5 \\\n6"))).triangles.size(),
      12U);
}

TEST_F(Obj, TakesALegacyCodePageForWindows1252) {
  EXPECT_EQ(import("a.obj", "o t\xEAte\n" + cube_obj).meshes[0].name, "tête");
  EXPECT_TRUE(was_warned("Windows-1252"));
}

TEST_F(Obj, GoesOnWithoutALostLibraryOrTexture) {
  EXPECT_EQ(import("a.obj", painted_obj).materials.at(0).name, "red paint");
  EXPECT_TRUE(was_warned("'paint.mtl' was not found"));
  write("paint.mtl", paint_mtl + "map_Kd skin.png\n");
  EXPECT_FALSE(import("a.obj", painted_obj).materials.at(0).base_color_map);
  EXPECT_TRUE(was_warned("'skin.png' was not found"));
}

TEST_F(Obj, FindsTexturesByThePathsOfAnotherComputer) {
  write("Textures/Old Skin.png", png_of({10, 20, 30, 255}));
  for (const std::string path : {"textures\\old skin.PNG", "C:\\art\\textures\\Old Skin.png",
                                 "-s 1 1 1 -bm 0.5 ..\\gone\\Old Skin.png"}) {
    write("paint.mtl", "newmtl red paint\nKd 0 0 0\nmap_Kd " + path);
    const Character model = import("a.obj", painted_obj);
    EXPECT_EQ(pixels_of(model, model.materials.at(0).base_color_map),
              (std::vector<std::uint8_t>{10, 20, 30, 255}));
    EXPECT_EQ(model.materials[0].base_color, glm::vec4(1.0F));
  }
}

TEST_F(Obj, EmbedsAnOutsideFileOnlyIfAllowed) {
  write("private.png", png_of({1, 2, 3, 255}));
  write("model/paint.mtl", paint_mtl + "map_Kd ../private.png\n");
  EXPECT_TRUE(import("model/a.obj", painted_obj).images.empty());
  EXPECT_TRUE(was_warned("outside the model's folder"));
  options.allow_outside_files = true;
  EXPECT_EQ(import("model/a.obj", painted_obj).images.size(), 1U);
}

TEST_F(Obj, FindsTexturesInANamedFolderOrBesideTheModelsFolder) {
  write("Models/paint.mtl", paint_mtl + "map_d D:\\work\\hair.png\n");
  EXPECT_TRUE(import("Models/a.obj", painted_obj).images.empty());
  ASSERT_EQ(warnings.size(), 1U);
  EXPECT_TRUE(was_warned("material 'red paint' blocks rays"));
  EXPECT_TRUE(was_warned("--textures"));
  options.texture_folders = {write("art/hair.png", png_of({0, 0, 0, 255})).parent_path()};
  EXPECT_EQ(import("Models/a.obj", painted_obj).images.size(), 1U);
  options.texture_folders.clear();
  write("Textures/hair.png", png_of({0, 0, 0, 255}));
  EXPECT_EQ(import("Models/a.obj", painted_obj).images.size(), 1U);
}

TEST_F(Obj, AppliesTheScaleOffsetAndBumpMultiplierOfMaps) {
  write("2.png", png_of({128, 128, 255, 255}));
  write("paint.mtl", paint_mtl + "map_Kd -s 4 2 1 -o 0.5 0.125 2.png\nbump -bm 0.25 2.png\n");
  const Character model = import("a.obj", painted_obj);
  const Material& material = model.materials.at(0);
  // The file's (0.5, 0.25) becomes (2.5, 0.625), and glTF's v is 1 less that.
  EXPECT_EQ(material.base_color_map.value().transform *
                glm::vec3(first_primitive(model).uv_sets.at(0)[0], 1.0F),
            glm::vec3(2.5F, 0.375F, 1.0F));
  EXPECT_EQ(material.normal_scale, 0.25F);
}

TEST_F(Obj, KeepsItsShapeAndItsTargetsFarFromTheOrigin) {
  const std::string far =
      "v 500000.01 4500000 0\nv 500000.02 4500000 0\nv 500000.01 4500000.01 0\n";
  options.targets = {{write("wide.obj", replaced(far, "0.02", "0.021"))}};
  const Character model = import("a.obj", far + "f 1 2 3\n");
  EXPECT_LT(distance_between(
                world_points(model, {.weights = {{"wide", 1.0F}}}),
                {{500000.01, 4500000, 0}, {500000.021, 4500000, 0}, {500000.01, 4500000.01, 0}}),
            1e-6);
}

TEST_F(Obj, PacksSeparateMapsAsGltfWantsThem) {
  write("color.png", png_of({10, 20, 30, 255}));
  write("grey.png", png_of({0, 0, 0, 255, 200, 200, 200, 255}));
  write("normal.png", png_of({128, 128, 255, 255}));
  write("paint.mtl",
        paint_mtl + "map_Kd color.png\nmap_d grey.png\nmap_Bump normal.png\nmap_Pr grey.png\n");
  const Character model = import("a.obj", painted_obj);
  const Material& material = model.materials.at(0);
  EXPECT_EQ(material.alpha_mode, AlphaMode::blend);
  EXPECT_EQ(pixels_of(model, material.base_color_map),
            (std::vector<std::uint8_t>{10, 20, 30, 0, 10, 20, 30, 200}));
  EXPECT_EQ(pixels_of(model, material.normal_map)[2], 255);
  EXPECT_EQ(pixels_of(model, material.metallic_roughness_map)[5], 200);

  write("paint.mtl", paint_mtl + "bump grey.png\n");
  EXPECT_FALSE(import("a.obj", painted_obj).materials.at(0).normal_map);
  EXPECT_TRUE(was_warned("height map"));
}

TEST_F(Obj, ReadsOpacityAsEachProgramWritesIt) {
  const auto opacity = [&](const std::string& statements) {
    write("paint.mtl", "newmtl red paint\n" + statements);
    return import("a.obj", painted_obj).materials.at(0).base_color.a;
  };
  EXPECT_EQ(opacity("Tr 0.25"), 0.75F);
  EXPECT_EQ(opacity("d 1\nTr 1"), 1.0F);
  EXPECT_EQ(opacity("illum 2\nTf 0 0 0"), 1.0F);
  EXPECT_EQ(opacity("illum 4\nTf 1 1 1"), 1.0F);
  EXPECT_TRUE(warnings.empty());
  EXPECT_EQ(opacity("illum 4\nTf 0.25 0.25 0.25"), 0.25F);
  EXPECT_TRUE(was_warned("Maya"));
  for (const char* doubtful : {"Tr 1", "illum 4\nTf 0 0 0"}) {
    warnings.clear();
    EXPECT_EQ(opacity(doubtful), 1.0F);
    EXPECT_TRUE(was_warned("--ignore 'material:red paint'"));
  }
  EXPECT_EQ(opacity("d 0"), 0.0F);
  EXPECT_TRUE(was_warned("'red paint' has opacity 0"));
  EXPECT_EQ(opacity("d 0\nmap_d lost.png"), 1.0F);
}

TEST_F(Obj, WarnsOfAColourMapsAlphaOnlyWhereFacesUseIt) {
  write("atlas.png", png_of({9, 9, 9, 255, 9, 9, 9, 0}));
  write("paint.mtl", "newmtl red paint\nmap_Kd atlas.png\n");
  import("a.obj", replaced(painted_obj, "vt 0.5", "vt 0.25"));
  EXPECT_EQ(warnings, std::vector<std::string>());
  const std::string on_clear = replaced(painted_obj, "vt 0.5", "vt 0.75");
  EXPECT_EQ(import("a.obj", on_clear).materials.at(0).alpha_mode, AlphaMode::opaque);
  EXPECT_TRUE(was_warned("--receive-only 'material:red paint'"));
  warnings.clear();
  write("paint.mtl", "newmtl red paint\nmap_Kd atlas.png\nmap_d atlas.png\n");
  EXPECT_EQ(import("a.obj", on_clear).materials.at(0).alpha_mode, AlphaMode::blend);
  EXPECT_EQ(warnings, std::vector<std::string>());
}

TEST_F(Obj, FacesBeforeAnyUsemtlAreWhiteAndSolid) {
  write("paint.mtl", paint_mtl);
  const Character model = import("a.obj", "mtllib paint.mtl\no lid\n" + cube_obj);
  EXPECT_EQ(model.materials.at(0).base_color, glm::vec4(1.0F));
  EXPECT_TRUE(was_warned("'lid' come before any 'usemtl'"));
}

TEST_F(Obj, ColoursHaveOneRangeThroughoutAFile) {
  const auto reds = [&](const std::string& first) {
    const std::string file = "v 0 0 0 " + first + "\nv 1 0 0 1 1 1\nv 0 1 0\nf 1 2 3\n";
    const std::vector<glm::vec4> colors = first_primitive(import("a.obj", file)).colors;
    return glm::vec3(colors.at(0).r, colors.at(1).r, colors.at(2).r);
  };
  // sRGB is linear near black, with a slope of 12.92.
  EXPECT_LT(glm::distance(reds("255 9 9"), glm::vec3(1, 1 / 255.0 / 12.92, 1)), 1e-5);
  EXPECT_LT(glm::distance(reds("0 1.01 0"), glm::vec3(0, 1, 1)), 1e-5);
}

TEST_F(Obj, SaysWhatItLeavesOut) {
  import("a.obj", cube_obj + "l 1 2\nl 2 3\n");
  EXPECT_EQ(warnings.size(), 1U);
  EXPECT_TRUE(was_warned("lines"));
}

TEST_F(Obj, RefusesWhatItCannotRead) {
  EXPECT_TRUE(is_refused("a.obj", "", {"empty"}));
  EXPECT_TRUE(is_refused("a.obj",
                         "\x7F"
                         "ELF",
                         {"no vertices"}));
  EXPECT_TRUE(is_refused("a.obj", "version https://git-lfs.github.com/spec/v1\n", {"Git LFS"}));
  EXPECT_TRUE(is_refused("a.obj", "v 0 0 0\n", {"no polygons"}));
  EXPECT_TRUE(is_refused("a.obj", cube_obj + "v 1 nan 0\n", {"line 15", "'nan'"}));
  EXPECT_TRUE(is_refused("a.obj", cube_obj + "v 1 0", {"line 15", "3 numbers"}));
  EXPECT_TRUE(is_refused("a.obj", cube_obj + "f 1 2 x\n", {"line 15", "'x'"}));
  EXPECT_TRUE(is_refused("a.obj", cube_obj + "f 1 2 9\n", {"out of range"}));
  EXPECT_TRUE(is_refused("a.blend", cube_obj, {".fbx"}));
}

} // namespace
} // namespace gloam::test
