// Cloth and hair as artists build them: double-sided sheets, seams between meshes, edited normals.
#include "reference/shapes.hpp"

#include <baker/visible_error.hpp>

#include <gtest/gtest.h>

#include <algorithm>

namespace gloam {
namespace {

class Cloth : public testing::Test {
protected:
  std::vector<std::vector<float>> baked(BakeSettings settings, const std::string& target = {}) {
    warnings.clear();
    settings.rays = 32;
    const auto warn = [&](const std::string& warning) { warnings += warning + '\n'; };
    return shapes::values(scene, bake(scene, settings, {.on_warning = warn}), target);
  }

  /// A double-sided flap that faces the chest just under it.
  void add_lapel() {
    shapes::add(scene, "lapel", shapes::inside_out(shapes::floor({0, 0.01F, 0}, 0.3F, 4)));
    shapes::add_material(scene) = {.name = "felt", .double_sided = true};
    shapes::add(scene, "chest", shapes::floor({0, 0, 0}, 1, 2));
  }

  /// Two sheets that meet along x = 0, but for a gap and an angle between their normals. A plate
  /// shades the left one up to near the seam. Returns the largest step across it.
  float step_at_seam(float gap, float degrees, Fit fit) {
    scene = {};
    Primitive right = shapes::floor({1 + gap, 0, 0}, 1, 2);
    std::ranges::fill(right.normals, glm::vec3(std::sin(glm::radians(degrees)),
                                               std::cos(glm::radians(degrees)), 0));
    shapes::add(scene, "left", shapes::floor({-1, 0, 0}, 1, 2));
    shapes::add(scene, "right", right);
    shapes::add(scene, "plate", shapes::floor({-2.1F, 0.02F, 0}, 2));
    const auto values = baked({.fit = fit});
    const Primitive& left = scene.meshes[0].primitives[0];
    float step = 0.0F;
    for (const float z : {-1.0F, 0.0F, 1.0F})
      step = std::max(step, std::abs(values[0][shapes::vertex_at(left, {0, 0, z})] -
                                     values[1][shapes::vertex_at(right, {0, 0, z})]));
    return step;
  }

  Character scene;
  std::string warnings;
};

TEST_F(Cloth, ADoubleSidedSurfaceIsFittedToTheSideThatIsSeen) {
  add_lapel();
  EXPECT_GT(std::ranges::min(baked({.fit = Fit::visible})[0]), 0.99F);
  EXPECT_EQ(warnings, "");
  scene.materials[0].double_sided = false;
  EXPECT_LT(std::ranges::max(baked({.fit = Fit::visible})[0]), 0.05F);
}

TEST_F(Cloth, TheSeenBackFollowsATarget) {
  add_lapel();
  shapes::add(scene, "plate", shapes::floor({0, 27, 0}, 20));
  shapes::add_target(scene, "lower", [](glm::vec3 at) { return at - glm::vec3(0, 7, 0); });
  EXPECT_NEAR(baked({.fit = Fit::visible}, "lower")[0][12], 1 - shapes::plate_form_factor(1, 1),
              0.03);
}

TEST_F(Cloth, ADoubleSidedBodyKeepsItsFront) {
  shapes::add(scene, "body", shapes::box({0, -1, 0}, glm::vec3(1), 4));
  shapes::add_material(scene).double_sided = true;
  shapes::add(scene, "plate", shapes::floor({0, 20, 0}, 20));
  const std::size_t top = shapes::vertex_at(scene.meshes[0].primitives[0], {0, 0, 0});
  EXPECT_NEAR(baked({.fit = Fit::visible})[0][top], 1 - shapes::plate_form_factor(1, 1), 0.04);
  baked({});
  EXPECT_EQ(warnings, "");
}

TEST_F(Cloth, AnOpenNeckDoesNotLightenAHollowOfTheFace) {
  // The back of the hollow has an eighth of the sky, straight down a square tube.
  shapes::add(scene, "hollow", shapes::floor({0, 0, 0}, 0.5F));
  shapes::add_material(scene).double_sided = true;
  Primitive neck = shapes::box({0, -0.75F, 0}, {0.5F, 0.75F, 0.5F});
  std::erase_if(neck.triangles, [&](glm::uvec3 at) { return neck.normals[at.x].y != 0.0F; });
  shapes::add(scene, "neck", neck);
  shapes::add(scene, "plate", shapes::floor({0, 1, 0}, 4));
  EXPECT_NEAR(std::ranges::max(baked({.fit = Fit::visible})[0]),
              1 - shapes::plate_form_factor(4, 1), 0.02);
}

TEST_F(Cloth, ADraftNamesTheCureForABlackBackAndItsErrorShows) {
  add_lapel();
  DrawnValues drawn;
  for (const std::vector<float>& surface : baked({}))
    drawn.insert(drawn.end(), surface.begin(), surface.end());
  EXPECT_NE(
      warnings.find("'lapel', of material 'felt'; pass --best, or name them with --two-sided"),
      std::string::npos);
  const VisibleError error =
      VisibleTruth(scene, {.rays = 32}, {}).measure(rest_pose(scene), {&drawn, 1}, 2000, 0);
  EXPECT_GT(error.by_vertex[12], 0.95F);
  baked({.two_sided = {"lapel"}});
  EXPECT_EQ(warnings, "");
}

TEST_F(Cloth, RimsThatNearlyMeetGetOneValueAndHardEdgesStayHard) {
  for (const Fit fit : {Fit::visible, Fit::area}) {
    EXPECT_EQ(step_at_seam(1e-6F, 0, fit), 0.0F);
    EXPECT_EQ(step_at_seam(0, 1, fit), 0.0F);
    EXPECT_EQ(step_at_seam(-1e-3F, 5, fit), 0.0F);
    EXPECT_GT(step_at_seam(0, 20, fit), 0.1F);
    EXPECT_GT(step_at_seam(0.03F, 0, fit), 0.1F);
  }
}

TEST_F(Cloth, LayersWhoseRimsLieOneOverTheOtherKeepTheirOwnValues) {
  shapes::add(scene, "under", shapes::floor({0, 0, 0}, 1, 2));
  shapes::add(scene, "over", shapes::floor({0, 0.001F, 0}, 1, 2));
  const auto values = baked({.fit = Fit::area});
  EXPECT_LT(std::ranges::max(values[0]), 0.1F);
  EXPECT_GT(std::ranges::min(values[1]), 0.99F);
}

TEST_F(Cloth, ADraftWarnsOfEditedNormalsAndAFitIsRight) {
  Primitive card = shapes::floor({0, 0, 0}, 1, 6);
  std::ranges::fill(card.normals, glm::vec3(0.8F, 0.6F, 0));
  shapes::add(scene, "card", card);
  baked({});
  EXPECT_NE(warnings.find("shade themselves: 'card'; pass --best"), std::string::npos);
  for (const Fit fit : {Fit::visible, Fit::area}) {
    EXPECT_GT(std::ranges::min(baked({.fit = fit})[0]), 0.9F);
    EXPECT_EQ(warnings, "");
  }
}

} // namespace
} // namespace gloam
