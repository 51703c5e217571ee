#include "import/models.hpp"

namespace gloam::test {
namespace {

class TargetFiles : public Importing {
protected:
  /// How far the model, with one target at 1, is from the tall cube.
  [[nodiscard]] double distance_to_tall(const Character& model,
                                        const std::string& target = "tall") {
    const Points posed = world_points(model, {.weights = {{target, 1.0F}}});
    return distance_between(
        posed, world_points(import_file(write("expected/tall.obj", tall_obj)).character()));
  }

  [[nodiscard]] std::filesystem::path as_glb(const std::string& name, std::string_view obj) {
    import_file(write("glb/source.obj", obj)).save(folder / name);
    return folder / name;
  }

  const std::string tall_obj = replaced(cube_obj, "v 1 1 1", "v 1 1.5 1");
};

TEST_F(TargetFiles, AreNamedAfterTheFileOrAsAsked) {
  options.targets = {{write("tall.obj", tall_obj)}, {folder / "tall.obj", "again"}};
  const Character cube = import("cube.obj", cube_obj);
  EXPECT_EQ(cube.targets, (std::vector<std::string>{"tall", "again"}));
  EXPECT_EQ(distance_to_tall(cube, "again"), 0.0);
  EXPECT_TRUE(warnings.empty());
}

TEST_F(TargetFiles, ComeFromAFolderWithoutTheBaseOrItsBake) {
  for (const char* name : {"b.OBJ", "a.obj", "._a.obj", "notes.txt", "cube.baked.obj", "out.glb"})
    write(name, tall_obj);
  options.targets = {{folder.path()}};
  EXPECT_EQ(import("cube.obj", cube_obj).targets, (std::vector<std::string>{"a", "b"}));
}

TEST_F(TargetFiles, NeedOnlyTheOrderOfTheVertices) {
  for (const std::string& file :
       {tall_obj.substr(0, tall_obj.find('f')),
        replaced(tall_obj, "f 5 6 7 8", "g lid\nusemtl lost\nf 6 7 8\nf 8 5 6")}) {
    options.targets = {{write("tall.obj", file)}};
    EXPECT_EQ(distance_to_tall(import("cube.obj", cube_obj)), 0.0);
  }
  EXPECT_TRUE(warnings.empty());
}

TEST_F(TargetFiles, PartVerticesThatCoincideAtRest) {
  const std::string lips =
      "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 0\nv 1 0 0\nv 0 -1 0\nf 1 2 3\nf 5 4 6\n";
  options.targets = {{write("open.obj", replaced(lips, "0 1 0\nv 0 0 0", "0 1 0\nv 0 -0.5 0"))}};
  const Points open = world_points(import("lips.obj", lips), {.weights = {{"open", 1.0F}}});
  EXPECT_EQ(open.at(0), glm::dvec3(0, 0, 0));
  EXPECT_EQ(open.at(3), glm::dvec3(0, -0.5, 0));
}

TEST_F(TargetFiles, FitAGltfBaseWhoseVerticesAreSplit) {
  const std::filesystem::path base = as_glb("cube.glb", cube_obj);
  for (const std::filesystem::path& target :
       {write("tall.obj", tall_obj), as_glb("tall.glb", tall_obj)}) {
    options.targets = {{target}};
    import_file(base, options).save(folder / "out.glb");
    const Character cube = read_gltf(folder / "out.glb").character();
    EXPECT_EQ(first_primitive(cube).positions.size(), 24U);
    EXPECT_EQ(distance_to_tall(cube), 0.0);
  }
}

TEST_F(TargetFiles, MayBeGltfForAnotherBase) {
  options.targets = {{as_glb("tall.glb", tall_obj)}};
  EXPECT_EQ(distance_to_tall(import("cube.obj", cube_obj)), 0.0);
}

TEST_F(TargetFiles, AreKeptWithAWarningIfEmptyOrFarOff) {
  options.targets = {{write("same.obj", cube_obj)},
                     {write("huge.obj", replaced(cube_obj, "v 1", "v 100"))}};
  EXPECT_EQ(import("cube.obj", cube_obj).targets.size(), 2U);
  EXPECT_TRUE(was_warned("same.obj: this target moves nothing"));
  EXPECT_TRUE(was_warned("huge.obj: this target moves the average vertex"));
}

TEST_F(TargetFiles, AreRefusedIfTheyDoNotFit) {
  options.targets = {{write("more.obj", tall_obj + "v 0 0 0\n")}};
  EXPECT_TRUE(is_refused("cube.obj", cube_obj, {"more.obj", "9 vertices", "base has 8"}));
  options.targets = {
      {write("other.obj", cube_obj.substr(0, cube_obj.find('f')) + "f 1 3 6\nf 2 4 5\nf 7 8 1\n")}};
  EXPECT_TRUE(is_refused("cube.obj", cube_obj, {"other.obj", "another order"}));
  options.targets = {{write("tall.obj", tall_obj)}, {folder / "tall.obj"}};
  EXPECT_TRUE(is_refused("cube.obj", cube_obj, {"'tall' already"}));
  options.targets = {{folder / "lost.obj"}};
  EXPECT_TRUE(is_refused("cube.obj", cube_obj, {"lost.obj"}));
}

} // namespace
} // namespace gloam::test
