// Files that modelling programs wrote.
#include "import/models.hpp"

#include <gloam/bake.hpp>

#include <fmt/core.h>

#include <fstream>
#include <set>
#include <sstream>

namespace gloam::test {
namespace {

using RealFiles = Importing;

Points obj_points(const std::filesystem::path& path, double metres_per_unit) {
  Points points;
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);)
    if (glm::dvec3 p;
        line.starts_with("v ") && std::istringstream(line.substr(2)) >> p.x >> p.y >> p.z)
      points.push_back(p * metres_per_unit);
  EXPECT_FALSE(points.empty()) << path;
  return points;
}

/// Poses that the authoring program saved as <reference>_<frame>.obj.
struct ReferencePoses {
  std::string file;
  std::string reference;
  std::string clip;
  std::vector<int> frames;
  double metres_per_unit = 1.0; ///< Of the OBJ.
  int first_frame = 0;          ///< At which the clip starts.
};

TEST_F(RealFiles, FbxPosesAgreeWithTheAuthoringProgram) {
  GLOAM_REQUIRE_ASSETS();
  const std::vector inbetween_frames{1, 30, 60, 65, 71, 80, 89, 120};
  const std::vector<ReferencePoses> all{
      {"more/maya_extrapolate_cube_7700_ascii",
       "more/maya_extrapolate_cube",
       "Take 001",
       {26, 60, 80, 100},
       0.01,
       1},
      {"blender440_shape_weight_anim_7400_binary", "blender440_shape_weight_anim", "", {5, 15, 25}},
      {"blender_279_sausage_7400_binary", "blender_279_sausage_base", "Skeleton|Base", {0}},
      {"blender_279_sausage_7400_binary", "blender_279_sausage_spin", "Skeleton|Spin", {15}},
      {"blender_279_sausage_7400_binary", "blender_279_sausage_wiggle", "Skeleton|Wiggle", {20}},
      {"maya_blend_inbetween_7500_ascii", "maya_blend_inbetween", "Take 001", inbetween_frames,
       0.01, 1},
      {"maya_blend_inbetween_7500_binary", "maya_blend_inbetween", "Take 001", inbetween_frames,
       0.01, 1},
      {"maya_game_sausage_7500_binary_combined",
       "maya_game_sausage_wiggle",
       "wiggle",
       {10, 18},
       0.01,
       1},
      {"maya_game_sausage_7500_binary_combined", "maya_game_sausage_spin", "spin", {7, 15}, 0.01},
      {"maya_game_sausage_7500_binary_combined",
       "maya_game_sausage_deform",
       "deform",
       {8, 15},
       0.01}};
  for (const auto& [file, reference, clip, frames, unit, first_frame] : all) {
    const Character model = import(assets() / "fbx" / (file + ".fbx"));
    for (const int frame : frames) {
      const std::string name = fmt::format("{}_{}.obj", reference, frame);
      const PoseRequest pose{.clip = clip.empty() ? model.clips.at(0).name : clip,
                             .time = (frame - first_frame) / 24.0};
      EXPECT_LT(
          distance_between(world_points(model, pose), obj_points(assets() / "fbx" / name, unit)) /
              unit,
          1e-4)
          << name;
    }
  }
}

TEST_F(RealFiles, AHalfSkinnedMeshKeepsItsLooseHalf) {
  GLOAM_REQUIRE_ASSETS();
  const Character model = import(assets() / "fbx/blender_293_half_skinned_7400_binary.fbx");
  EXPECT_LT(distance_between(world_points(model),
                             obj_points(assets() / "fbx/blender_293_half_skinned.obj", 1.0)),
            1e-4);
}

TEST_F(RealFiles, RotationSpacesAgreeWithTheFbxSdk) {
  GLOAM_REQUIRE_ASSETS();
  const Character model = import(assets() / "fbx/more/casegen_rotation_space_7500_binary.fbx");
  EXPECT_LT(distance_between(world_points(model),
                             obj_points(assets() / "fbx/more/casegen_rotation_space.obj", 0.01)),
            1e-6);
}

TEST_F(RealFiles, ShapesWithoutNormalsArrive) {
  GLOAM_REQUIRE_ASSETS();
  for (const char* file :
       {"maya_blend_shape_cube_7700_ascii.fbx", "maya_blend_shape_cube_7700_binary.fbx",
        "more/maya_blend_shape_cube_7100_ascii.fbx"}) {
    const Character cube = import(assets() / "fbx" / file);
    EXPECT_EQ(cube.targets, (std::vector<std::string>{"TopH", "TopV"}));
    EXPECT_EQ(cube.meshes.at(0).weights, (std::vector{1.0F, 1.0F}));
  }
}

TEST_F(RealFiles, EveryTruncationOfABinaryFbxIsRefused) {
  GLOAM_REQUIRE_ASSETS();
  const std::string file = read_bytes(assets() / "fbx/maya_blend_inbetween_7500_binary.fbx");
  constexpr std::size_t footer_size = 200;
  for (std::size_t size = 0; size < file.size() - footer_size; size += 211)
    EXPECT_TRUE(is_refused("cut.fbx", file.substr(0, size), {})) << size;
}

TEST_F(RealFiles, AHeadTakesItsFolderOfTargets) {
  GLOAM_REQUIRE_ASSETS();
  options.targets = {{assets() / "ict-obj"}};
  const Character head = import(assets() / "ict-obj/generic_neutral_mesh.obj");
  EXPECT_EQ(head.targets, (std::vector<std::string>{"eyeBlink_L", "jawOpen"}));
  // The face comes first, and its points are the first in the file.
  const Points posed = world_points(head, {.weights = {{"jawOpen", 1.0F}}});
  const Points sculpted = obj_points(assets() / "ict-obj/jawOpen.obj", 1.0);
  double farthest = 0.0;
  for (std::size_t i = 0; i < 9000; ++i)
    farthest = std::max(farthest, glm::distance(posed[i], sculpted[i]));
  EXPECT_LT(farthest, 1e-5);
}

TEST_F(RealFiles, AssimpsTestModelsBakeOrAreRefusedForAReason) {
  const std::filesystem::path models = "/usr/share/assimp/models";
  if (!std::filesystem::exists(models))
    GTEST_SKIP() << "skipped: the package assimp-testmodels is not installed";
  const std::set<std::filesystem::path> damaged{"issue623.ply", "number_formats.obj", "pond.0.ply",
                                                "transparentTest.fbx"};
  std::size_t baked = 0;
  for (const char* format : {"3DS", "3MF", "X", "Collada", "FBX", "OBJ", "PLY", "STL"})
    for (const auto& entry : std::filesystem::recursive_directory_iterator(models / format)) {
      if (!is_model_file(entry.path()))
        continue;
      try {
        const Character model = import(entry.path());
        EXPECT_EQ(bake(model, {.rays = 1}).surfaces.size(), surfaces_of(model).size());
        ++baked;
      } catch (const Error& error) {
        const bool is_empty =
            std::string_view(error.what()).find("no polygons") != std::string_view::npos;
        EXPECT_TRUE(is_empty || damaged.contains(entry.path().filename())) << error.what();
      }
    }
  EXPECT_GT(baked, 60U);
}

} // namespace
} // namespace gloam::test
