#include "picture.hpp"

namespace gloam::test {
namespace {

/// A wall, and a card in front of it whose shadow falls 0.5 to its left.
class KeyLight : public testing::Test {
protected:
  KeyLight() {
    look.key = 0.5F;
    look.main_light = {1.0F, 0.0F, 1.0F};
  }

  Character character =
      character_of({square(), square({0.0F, 0.0F, 0.5F}, 0.2F)}, {.roughness = 1.0F});
  Occlusion occlusion = occlusion_by(character, [](glm::vec3) { return 0.5F; });
  Renderer renderer = lit_evenly(character, &occlusion, 0.2F);
  Look look = plain;

  static constexpr float ambient = 0.1F;
  static constexpr float lit = ambient + 0.5F * 0.7071F * 1.012F; // With a faint highlight.
};

TEST_F(KeyLight, ShadowFallsWhereItShouldAndLeavesTheOccludedAmbient) {
  const Picture picture = draw(renderer, look);
  for (const float x : {-0.66F, -0.34F})
    EXPECT_NEAR(picture.light(x).r, ambient, 0.005F) << x;
  for (const float x : {-0.9F, -0.76F, -0.24F, 0.0F, 0.7F})
    EXPECT_NEAR(picture.light(x).r, lit, 0.01F) << x;
}

TEST_F(KeyLight, TapsSoftenTheEdge) {
  const auto pixels_in_penumbra = [&](float softness) {
    look.shadow_softness = softness;
    const Picture picture = draw(renderer, look, head_on, 125);
    int count = 0;
    for (int y = 20; y < 105; ++y)
      count += std::abs(picture.light_at(37, y).r - 0.5F * (ambient + lit)) < 0.16F ? 1 : 0;
    return count;
  };
  EXPECT_GE(pixels_in_penumbra(32.0F), pixels_in_penumbra(0.0F) + 4);
}

TEST_F(KeyLight, SuppliedVerticesStandInAndCastByTheirOwnList) {
  std::vector<WorldVertex> vertices;
  for (const glm::vec3& corner : square({0.0F, 0.6F, 0.5F}, 0.2F).positions)
    vertices.push_back({.position = corner, .color = {0.0F, 1.0F, 1.0F, 1.0F}});
  const Picture before = draw(renderer, look);
  renderer.replace_surface(1, {vertices, square().triangles});
  const Picture moved = draw(renderer, look);
  EXPECT_LT(moved.light(0.0F, 0.6F).r, 0.02F);
  EXPECT_NEAR(moved.light(-0.5F, 0.6F).r, ambient, 0.005F);
  EXPECT_NEAR(moved.light(-0.5F).r, lit, 0.01F);

  renderer.replace_surface(1, {vertices, {}, square().triangles});
  const Picture unseen = draw(renderer, look);
  EXPECT_NEAR(unseen.light(0.0F, 0.6F).r, lit, 0.01F);
  EXPECT_NEAR(unseen.light(-0.5F, 0.6F).r, ambient, 0.005F);
  renderer.restore_surface(1);
  EXPECT_EQ(difference(draw(renderer, look), before), 0.0);
}

TEST_F(KeyLight, FloorTakesTheShadow) {
  look.floor = 1.0F;
  look.main_light = {0.0F, 1.0F, 1.0F};
  const Picture from_above = draw(renderer, look, {{0.0, 100.0, 0.0}, {}, head_on.field_of_view});
  EXPECT_LT(from_above.light(0.5F, 0.7F).r, from_above.light(0.5F, -0.7F).r - 0.03F);
}

} // namespace
} // namespace gloam::test
