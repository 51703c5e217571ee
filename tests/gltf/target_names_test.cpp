// Where targets get their names, and how aliases make one target of several.
#include "model.hpp"

namespace gloam::test {
namespace {

using TargetNames = GltfTest;
using Names = std::vector<std::string>;
using Aliases = std::vector<TargetAlias>;

Model prefixed_head() {
  Model model = triangle_model({"Face__open", "Face__smile"});
  model.add_triangle("teeth", {"Teeth__open"});
  return model;
}

TEST_F(TargetNames, ComeFromAccessorsUnlessTheyAreGeneric) {
  const auto with_names = [&](const Names& names) {
    Model model = triangle_model({"", ""});
    model.add_triangle("teeth", {"jawOpen"});
    for (std::size_t target = 0; target < 2; ++target)
      model.accessor(model.primitive()["targets"][target]["POSITION"])["name"] = names[target];
    return read(model);
  };
  const Document named = with_names({"smile", "jawOpen"});
  EXPECT_EQ(named.character().targets, (Names{"smile", "jawOpen"}));
  EXPECT_EQ(find_target(named.character(), "face.1"), 1);
  for (const Names& generic : {Names{"accessor_2", "accessor_3"}, Names{"delta", "delta"}})
    EXPECT_EQ(with_names(generic).character().targets, (Names{"face.0", "face.1", "jawOpen"}));
}

TEST_F(TargetNames, AnAliasIsOneTargetUnderEveryNameAndTheMeshesKeepTheirs) {
  Document document = read(prefixed_head());
  set_aliases(Aliases{{"open", "*__open"}}, document);
  store(patterned_occlusion(document.character()), document);
  const Model output = saved(document);
  EXPECT_EQ(output.json["meshes"][1]["extras"]["targetNames"],
            parse(R"(["Teeth__open", "Face__smile"])"));
  EXPECT_EQ(output.json["extensions"]["GLOAM_occlusion"]["version"], 2);
  EXPECT_EQ(baked(output).glb(), output.glb());
  document = read(output);
  EXPECT_EQ(document.character().targets, (Names{"open", "Face__smile"}));
  for (const char* name : {"open", "Teeth__open"})
    EXPECT_EQ(make_pose(document.character(), {{{name, 1}}}).node_weights,
              (std::vector<Floats>{{1, 0}, {1}}));
  set_aliases({}, document);
  EXPECT_EQ(document.character().targets.size(), 3);
  EXPECT_FALSE(document.occlusion());
}

TEST_F(TargetNames, AStarStripsEveryPrefix) {
  Document document = read(prefixed_head());
  set_aliases(Aliases{{"*", "*__*"}, {"none", "absent"}}, document,
              [&](const std::string& text) { warnings += text; });
  EXPECT_EQ(document.character().targets, (Names{"open", "smile"}));
  EXPECT_EQ(warnings, "'absent' matches no target");
}

TEST_F(TargetNames, TwoTargetsOfOneMeshCannotBeOne) {
  Document document = read(baked(prefixed_head()));
  EXPECT_TRUE(refuses([&] { set_aliases(Aliases{{"all", "Face*"}}, document); },
                      ErrorKind::argument, "has both"));
  EXPECT_TRUE(refuses([&] { set_aliases(Aliases{{"*", ""}}, document); }, ErrorKind::argument,
                      "ends in *"));
  EXPECT_TRUE(document.occlusion());
}

} // namespace
} // namespace gloam::test
