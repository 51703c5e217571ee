// Node constraints and spring bones, from the file to the pose.
#include "model.hpp"

namespace gloam::test {
namespace {

using Constraints = GltfTest;

/// An arm along x with a hand, and beside it node 3, a sleeve that has `constraint`.
Model sleeved_arm(const std::string& constraint) {
  Model model = triangle_model();
  for (const char* node :
       {R"({"name": "arm", "children": [2]})", R"({"name": "hand", "translation": [1, 0, 0]})",
        R"({"name": "sleeve"})"})
    model.json["nodes"].push_back(parse(node));
  model.json["nodes"][3]["extensions"]["VRMC_node_constraint"]["constraint"] = parse(constraint);
  return model;
}

void expect_axis(const Character& character, const std::vector<JointRotation>& joints,
                 std::size_t node, int axis, const glm::dvec3& expected) {
  const glm::dvec3 found(make_pose(character, {.joints = joints}).world[node][axis]);
  EXPECT_LT(glm::distance(found, expected), 1e-6) << found.x << " " << found.y << " " << found.z;
}

const double half_root = std::sqrt(0.5);

TEST_F(Constraints, ARotationIsCopiedByItsWeightAndATurnIsAdded) {
  const Document document = read(sleeved_arm(R"({"rotation": {"source": 1, "weight": 0.5}})"));
  expect_axis(document.character(), {{"arm", {0, 0, 90}}}, 3, 0, {half_root, half_root, 0});
  expect_axis(document.character(), {{"arm", {0, 0, 90}}, {"sleeve", {0, 0, 45}}}, 3, 0, {0, 1, 0});
}

TEST_F(Constraints, ARollCopiesTheTwistAndNotTheSwing) {
  const Document document = read(sleeved_arm(R"({"roll": {"source": 1, "rollAxis": "X"}})"));
  expect_axis(document.character(), {{"arm", {0, 0, 60}}, {"arm", {90, 0, 0}}}, 3, 0, {1, 0, 0});
  expect_axis(document.character(), {{"arm", {0, 0, 60}}, {"arm", {90, 0, 0}}}, 3, 1, {0, 0, 1});
}

TEST_F(Constraints, AnAimPointsItsAxisAtTheSource) {
  const Document document = read(sleeved_arm(R"({"aim": {"source": 2, "aimAxis": "NegativeY"}})"));
  expect_axis(document.character(), {}, 3, 1, {-1, 0, 0});
  expect_axis(document.character(), {{"arm", {0, 90, 0}}}, 3, 1, {0, 0, 1});
  EXPECT_EQ(rest_pose(document.character()).world, make_pose(document.character()).world);
}

TEST_F(Constraints, AChainWithANegativeWeightSurvivesANewDocument) {
  const Character chain{
      .nodes = {{.name = "last", .constraint = NodeConstraint{.source = 1, .weight = -1}},
                {.constraint = NodeConstraint{.source = 2, .weight = 0.5}},
                {.name = "first", .spring = true}},
      .roots = {0, 1, 2}};
  const Document document = read(saved(make_document(chain)));
  expect_axis(document.character(), {{"first", {0, 0, 90}}}, 0, 0, {half_root, -half_root, 0});
  EXPECT_TRUE(document.character().nodes[2].spring);
}

TEST_F(Constraints, ABrokenOneIsIgnoredWithAWarning) {
  for (const char* broken : {R"({"rotation": {"source": 3}})", R"({"rotation": {"source": 9}})",
                             R"({"roll": {"source": 1, "rollAxis": "W"}})", "{}"}) {
    warnings.clear();
    EXPECT_FALSE(read(sleeved_arm(broken)).character().nodes[3].constraint);
    EXPECT_TRUE(contains(warnings, "constraint that is ignored")) << broken;
  }
}

TEST_F(Constraints, SpringBonesComeFromBothVersionsOfVrm) {
  for (const char* springs :
       {R"({"VRM": {"secondaryAnimation": {"boneGroups": [{"bones": [-1, 1]}]}}})",
        R"({"VRMC_springBone": {"springs": [{"joints": [{"node": 1}, {"node": 2}]}]}})"}) {
    Model model = sleeved_arm(R"({"rotation": {"source": 1}})");
    model.json["extensions"] = parse(springs);
    const std::vector<Node> nodes = read(model).character().nodes;
    EXPECT_TRUE(nodes[1].spring && nodes[2].spring && !nodes[3].spring) << springs;
  }
}

} // namespace
} // namespace gloam::test
