// Clips play as they did before a bake, and drive the gained targets where that is possible.
#include "model.hpp"

namespace gloam::test {
namespace {

using Clips = GltfTest;

void point_at(const std::string& pointer, Json& channel) {
  channel["target"] = {{"path", "pointer"},
                       {"extensions", {{"KHR_animation_pointer", {{"pointer", pointer}}}}}};
}

std::vector<int> driven_nodes(const Json& animation) {
  std::vector<int> nodes;
  for (const Json& channel : animation["channels"])
    nodes.push_back(channel["target"].value("node", -1));
  return nodes;
}

TEST_F(Clips, DriveGainedTargetsUnderEveryMixOfInterpolations) {
  const std::array<const char*, 3> kinds{"STEP", "LINEAR", "CUBICSPLINE"};
  const auto keys = [](std::size_t kind, float scale) {
    return kind == 2 ? Floats{0, 0.2F, 2, -1, scale, 3, 1, 0.1F, 0} : Floats{0.2F, scale, 0.1F};
  };
  for (std::size_t pair = 0; pair < 9; ++pair) {
    const std::array<std::size_t, 3> kind_of{pair / 3, pair % 3, 2};
    Model model = triangle_model({"jaw"});
    model.add_triangle("tongue", {"curl"});
    model.add_triangle("teeth");
    model.add_weight_keys(0, kinds[kind_of[0]], {0, 1, 2}, keys(kind_of[0], 1.0F));
    model.add_weight_keys(1, kinds[kind_of[1]], {0.5F, 1.25F, 3}, keys(kind_of[1], 0.7F));
    const Document input = read(model);
    const Document output = read(without_extension(baked(model)));
    for (const std::size_t node : {0, 1})
      EXPECT_EQ(output.character().clips[0].channels[node].interpolation,
                Interpolation(kind_of[node]));
    for (int frame = -2; frame < 56; ++frame) {
      const PoseRequest request{.clip = "talk", .time = frame / 16.0};
      const Floats truth = make_pose(input.character(), request).weights;
      const Pose pose = make_pose(output.character(), request);
      for (std::size_t index = 0; index < 6; ++index) {
        const std::size_t node = index / 2;
        const std::size_t target = output.character().meshes[node].targets[index % 2];
        // A curve that is smoother than the node's own is resampled, at most 1/36 s apart here.
        // The slopes are at most 4, and the second derivatives under 20.
        const double bound = kind_of[target] <= kind_of[node] ? 1e-5
                             : kind_of[node] == 0             ? 4.0 / 36
                                                              : 20.0 / 8 / 36 / 36;
        ASSERT_NEAR(pose.node_weights[node].at(index % 2), truth[target], bound)
            << "pair " << pair << " frame " << frame << " node " << node;
      }
    }
  }
}

TEST_F(Clips, NeverComeToDriveANodesOwnTargets) {
  Model model = triangle_model({"jaw"});
  model.add_triangle("lid", {"blink"});
  model.add_triangle("teeth");
  model.add_weight_keys(1, "LINEAR", {0, 1}, {0, 1});
  const Model output = baked(model);
  EXPECT_EQ(driven_nodes(output.json["animations"][0]), (std::vector{1, 2}));
  // gloam still shades the face by the blink: vertex 1 has 2/8, less 2/16.
  const Document document = read(output);
  const Pose pose = make_pose(document.character(), {.clip = "talk", .time = 1.0});
  EXPECT_EQ(blend_occlusion(document.character(), *document.occlusion(), pose)[0][1], 0.125F);
}

TEST_F(Clips, AddNoChannelThatThreeJsWouldApplyToAChild) {
  Model model = triangle_model({"jaw"});
  model.add_triangle("body");
  model.add_triangle("lid", {"blink"});
  model.json["meshes"][1]["primitives"].push_back(model.primitive(1));
  model.json["nodes"][1]["children"] = {2};
  model.json["scenes"][0]["nodes"] = {0, 1};
  model.add_weight_keys(0, "LINEAR", {0, 1}, {0, 1});
  EXPECT_EQ(driven_nodes(baked(model).json["animations"][0]), std::vector{0});
}

TEST_F(Clips, AJumpBetweenKeysOfOneTimeStaysAJump) {
  Model model = triangle_model({"jaw"});
  model.add_triangle("lid", {"blink"});
  model.add_weight_keys(0, "LINEAR", {0, 1, 1, 2}, {0, 0, 1, 1});
  const Document output = read(without_extension(baked(model)));
  EXPECT_EQ(make_pose(output.character(), {.clip = "talk", .time = 0.9}).node_weights[0][0], 0.0F);
  EXPECT_EQ(make_pose(output.character(), {.clip = "talk", .time = 1.0}).node_weights[0][0], 1.0F);
}

TEST_F(Clips, APointerToWeightsStaysOneChannelOfTheRightLength) {
  Model model = triangle_model({"jaw"});
  model.add_triangle("lid", {"blink"});
  model.add_weight_keys(0, "LINEAR", {0, 1}, {0, 1});
  model.add_weight_keys(1, "LINEAR", {0, 1}, {0.5F, 0.25F});
  point_at("/nodes/0/weights", model.json["animations"][0]["channels"][0]);
  const Model output = baked(model);
  const Json& animation = output.json["animations"][0];
  EXPECT_EQ(driven_nodes(animation), (std::vector{-1, 1}));
  const Json& sampler = animation["samplers"][animation["channels"][0]["sampler"].get<int>()];
  EXPECT_EQ(output.floats(sampler["output"]), (Floats{0, 0.5F, 1, 0.25F}));
  EXPECT_EQ(baked(output).glb(), output.glb());
  EXPECT_EQ(warnings, "");
}

TEST_F(Clips, APointerThatAnOldBakeLeftShortIsNotCutAgain) {
  Model model = triangle_model({"jaw"});
  model.add_triangle("lid", {"blink"});
  model = baked(model);
  model.add_weight_keys(0, "LINEAR", {0, 1}, {0, 1});
  point_at("/nodes/0/weights", model.json["animations"][0]["channels"][0]);
  EXPECT_EQ(make_pose(read(model).character(), {.clip = "talk", .time = 0.5}).weights[0], 0.5F);
}

TEST_F(Clips, PointersToTransformsAndSingleWeightsPlay) {
  Model model = triangle_model({"a", "b", "c"});
  model.json["meshes"][0]["weights"] = {0.125, 0, 0};
  for (const float end : {1.0F, 2.0F, 1.0F, 1.0F})
    model.add_weight_keys(0, "LINEAR", {0, end}, {0, 1});
  Json& animation = model.json["animations"][0];
  animation["samplers"][2]["output"] = model.add("VEC3", Floats{0, 0, 0, 8, 0, 0});
  for (std::size_t index = 0;
       const char* pointer : {"/nodes/0/weights/1", "/nodes/0/weights/2", "/nodes/0/translation",
                              "/materials/0/alphaCutoff"})
    point_at(pointer, animation["channels"][index++]);
  const Model output = baked(model);
  EXPECT_EQ(output.json["animations"], model.json["animations"]);
  const Pose pose = make_pose(read(output).character(), {.clip = "talk", .time = 0.5});
  EXPECT_EQ(pose.node_weights[0], (Floats{0.125F, 0.5F, 0.25F}));
  EXPECT_EQ(pose.world[0][3].x, 4.0);
  EXPECT_TRUE(contains(warnings, "channels[3] animates no node's"));
}

TEST_F(Clips, RepeatedNamesAreNumberedButStayInTheFile) {
  Model model = triangle_model({"a"});
  model.add_weight_keys(0, "LINEAR", {0, 1}, {0, 1});
  Json& animations = model.json["animations"];
  animations = Json::array({animations[0], animations[0], animations[0]});
  animations[2]["name"] = "talk#2";
  const Document document = read(model);
  EXPECT_EQ(find_clip(document.character(), "talk#3"), 1);
  EXPECT_EQ(find_clip(document.character(), "talk#2"), 2);
  EXPECT_TRUE(contains(warnings, "repeats the clip name"));
  EXPECT_EQ(baked(model).json["animations"][1]["name"], "talk");
}

} // namespace
} // namespace gloam::test
