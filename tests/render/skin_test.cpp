#include "picture.hpp"

namespace gloam::test {
namespace {

/// A grey ball under an even light of 1, with every term but the diffuse switched off.
class SkinShader : public testing::Test {
protected:
  SkinShader() {
    look.front_specular = look.side_specular = look.blood = look.translucency = look.dapple = 0.0F;
  }

  Picture picture(float open = 1.0F) {
    const Occlusion occlusion = occlusion_by(character, [&](glm::vec3) { return open; });
    Renderer renderer = lit_evenly(character, &occlusion, 1.0F);
    return draw(renderer, look, head_on, 125);
  }

  void give(const std::string& name, glm::vec4 color) {
    character.materials[0].named_maps[name] = add_map(character, color);
  }

  /// Where the ball has |N.V| = 0.6.
  static constexpr float slant = 0.8F;
  static constexpr float close = 0.012F;

  Character character =
      character_of({ball()}, {.base_color = {0.4F, 0.4F, 0.4F, 1.0F}, .skin = true});
  Look look = plain;
};

TEST_F(SkinShader, OcclusionMultipliesEveryTerm) {
  EXPECT_NEAR(picture().light(slant).r, 0.4F, 0.005F);
  look = plain;
  look.translucency = 2.0F;
  EXPECT_NEAR(picture(0.25F).light(slant).r, 0.25F * picture().light(slant).r, 0.003F);
  look.bounce = 1.0F;
  EXPECT_EQ(picture(0.0F).light(slant), glm::vec3(0.0F));
}

TEST_F(SkinShader, BounceIsTheSumOfAGeometricSeries) {
  look.bounce = 1.0F;
  EXPECT_NEAR(picture(0.5F).light(0.0F).r, 0.4F * 0.5F / (1.0F - 0.4F * 0.5F), 0.005F);
}

TEST_F(SkinShader, SpecularGoesFromFrontToSide) {
  look.facing_power = 1.0F;
  look.front_specular = 0.2F;
  look.side_specular = 0.25F;
  give("specular", {0.5F, 1.0F, 0.0F, 1.0F});
  const Picture drawn = picture();
  EXPECT_NEAR(drawn.light(0.0F).r, 0.4F + 0.2F, close);
  EXPECT_NEAR(drawn.light(slant).r, 0.4F + 0.6F * 0.2F + 0.4F * 0.5F, close);
}

TEST_F(SkinShader, EachChannelOfBloodTransmissionWeighsItsFacingTerm) {
  look.blood = 1.0F;
  look.facing_power = 2.0F;
  give("blood", {1.0F, 0.0F, 0.0F, 1.0F});
  const glm::vec4 terms(0.6F, 0.4F, 0.36F, 0.16F);
  for (int channel = 0; channel < 4; ++channel) {
    give("blood_transmission", glm::mat4(1.0F)[channel]);
    EXPECT_NEAR(picture().light(slant).r, glm::mix(0.4F, 1.0F, terms[channel]), close) << channel;
  }
}

TEST_F(SkinShader, LightPassesThroughTheSilhouetteWhereTheMaskLetsIt) {
  look.translucency = 2.0F;
  give("blood", {1.0F, 0.0F, 0.0F, 1.0F});
  give("translucency", glm::vec4(0.6F));
  const Picture drawn = picture();
  EXPECT_NEAR(drawn.light(0.0F).r, 0.4F, 0.005F);
  EXPECT_NEAR(drawn.light(slant).r, 0.4F + 2.0F * 0.16F * 0.6F, close);
  EXPECT_NEAR(drawn.light(slant).g, 0.4F, 0.005F);
}

TEST_F(SkinShader, DappleFollowsItsFrame) {
  look.dapple = 0.25F;
  look.dapple_turn = 90.0F;
  const Picture drawn = picture();
  EXPECT_NEAR(drawn.light(slant).r, 0.4F + 0.25F * slant, close);
  EXPECT_NEAR(drawn.light(-slant).r, 0.4F, 0.005F);
}

TEST_F(SkinShader, HazeSpillsOverTheSilhouetteOnly) {
  look.exposure = -2.0F;
  const Picture clear = picture();
  look.haze = 4.0F;
  const Picture hazy = picture();
  EXPECT_GT(hazy.light(1.03F).r, clear.light(1.03F).r + 0.01F);
  EXPECT_NEAR(hazy.light(0.0F).r, clear.light(0.0F).r, 0.002F);
}

// Each map tilts the normal 45 degrees right and 45 up; the tangents are generated.
TEST_F(SkinShader, MainLightShowsBumpsThatAnEvenSkyHides) {
  for (const std::string name : {"normal", "offset", "height"}) {
    character = character_of({square()}, {.base_color = {0.4F, 0.4F, 0.4F, 1.0F}, .skin = true});
    give(name, glm::vec4(1.0F));
    if (name == "height")
      character.materials[0].named_maps[name] =
          add_map(character, [](glm::vec2 uv) { return glm::vec4(0.5F + 0.5F * (uv.y - uv.x)); });
    look.bump_height = 2.0F;
    look.main_bump = 0.0F;
    EXPECT_NEAR(picture().light(0.0F).r, 0.4F, 0.005F) << name;
    look.main_bump = 1.0F;
    for (const glm::vec3 toward : {glm::vec3(1, 0, 0), glm::vec3(0, -1, 0)}) {
      look.main_light = toward;
      EXPECT_NEAR(picture().light(0.0F).r, 0.4F * (1.0F + (toward.x + toward.y) / std::sqrt(3.0F)),
                  0.02F)
          << name;
    }
  }
}

} // namespace
} // namespace gloam::test
