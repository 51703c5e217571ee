#include "picture.hpp"

#include <render/grading.hpp>

#include <fmt/core.h>

namespace gloam::test {
namespace {

constexpr int lens_pixels = 160;

/// At the origin; a slope of 0.1 is 64 pixels.
const Camera lens_camera{{0.0, 0.0, 0.0}, {0.0, 0.0, -1.0}, glm::degrees(2.0 * std::atan(0.125))};
constexpr float pixels_per_slope = 640.0F;

/// Measured in pixels of the picture.
Primitive card_at(float distance, float half_side, float shift = 0.0F) {
  const float pixel = distance / pixels_per_slope;
  return square({shift * pixel, 0.0F, -distance}, half_side * pixel);
}

Picture photograph(const Character& character, float aperture, bool layers = true) {
  Look look = plain;
  look.focus = 10.0F;
  look.aperture = aperture;
  look.lens_layers = layers ? 1.0F : 0.0F;
  Renderer renderer = lit_evenly(character, nullptr, 0.0F);
  return draw(renderer, look, lens_camera, lens_pixels);
}

/// Of the even disc with the same second moment: r^2 = 2 x mean(distance^2).
float blur_radius(const Picture& picture) {
  float total = 0.0F;
  float moment = 0.0F;
  for (int y = 40; y < lens_pixels - 40; ++y) {
    for (int x = 40; x < lens_pixels - 40; ++x) {
      const glm::vec2 offset = glm::vec2(x, y) - (lens_pixels - 1) / 2.0F;
      total += picture.light_at(x, y).r;
      moment += picture.light_at(x, y).r * glm::dot(offset, offset);
    }
  }
  return std::sqrt(2.0F * moment / total);
}

TEST(Lens, APointBlursToTheThinLensCircle) {
  constexpr float aperture = 0.5F;
  for (const float distance : {5.5F, 8.0F, 14.0F, 40.0F}) {
    const float circle =
        0.5F * aperture * std::abs(distance - 10.0F) / distance * pixels_per_slope / 10.0F;
    const float glow = 0.4F * circle * circle;
    const Character point = character_of({card_at(distance, 1.0F)},
                                         {.base_color = {glow, glow, glow, 1.0F}, .unlit = true});
    const float measured = blur_radius(photograph(point, aperture));
    fmt::print("at {}: circle {:.2f} px, blur {:.2f} px\n", distance, circle, measured);
    EXPECT_NEAR(measured / circle, 1.0F, 0.15F);
  }
}

TEST(Lens, ThePlaneInFocusStaysSharp) {
  Character chart = character_of({card_at(10.0F, 40.0F)}, {.unlit = true});
  chart.materials[0].base_color_map =
      add_map(chart, [](glm::vec2 uv) { return glm::vec4(glm::fract(8.0F * uv.x) > 0.5F); });
  chart.materials[0].base_color_map->nearest = true;
  EXPECT_LT(difference(photograph(chart, 0.5F), photograph(chart, 0.0F)), 0.5);
}

/// A red card, whose edge runs down the middle of the picture, in front of a green one.
Character red_before_green(float red_distance, float green_distance) {
  Character cards = character_of(
      {card_at(red_distance, 100.0F, -100.0F), card_at(green_distance, 200.0F)}, {.unlit = true});
  cards.materials[0].base_color = {1, 0, 0, 1};
  cards.materials[1].base_color = {0, 1, 0, 1};
  return cards;
}

/// The red beyond the card's edge, in pixels' worth a row.
float red_past_the_edge(const Picture& picture) {
  float sum = 0.0F;
  for (int y = 70; y < 90; ++y)
    for (int x = lens_pixels / 2; x < lens_pixels; ++x)
      sum += picture.light_at(x, y).r / 20.0F;
  return sum;
}

// Half a disc of radius 12 reaches over an edge; that makes 2 r / (3 pi) = 2.55 pixels' worth.
TEST(Lens, LayersKeepASharpFaceOutOfTheBackground) {
  const Character cards = red_before_green(10.0F, 40.0F);
  const float with_layers = red_past_the_edge(photograph(cards, 0.5F));
  const float without = red_past_the_edge(photograph(cards, 0.5F, false));
  fmt::print("bleeding: {:.3f} px with layers, {:.3f} px without\n", with_layers, without);
  EXPECT_LT(with_layers, 0.02F);
  EXPECT_GT(without, 2.0F);
}

TEST(Lens, LayersSpreadABlurredHandOverTheFace) {
  const Character cards = red_before_green(10.0F / 1.75F, 10.0F);
  const Picture layered = photograph(cards, 0.5F);
  const float without = red_past_the_edge(photograph(cards, 0.5F, false));
  fmt::print("spreading: {:.3f} px with layers, {:.3f} px without\n", red_past_the_edge(layered),
             without);
  EXPECT_NEAR(red_past_the_edge(layered), 2.55F, 0.4F);
  EXPECT_LT(without, 0.02F);
  for (int x = 0; x < lens_pixels; ++x)
    EXPECT_NEAR(layered.light_at(x, 80).r + layered.light_at(x, 80).g, 1.0F, 0.03F)
        << "no seam at " << x;
}

TEST(Grading, IsOneMatrixWithKnownEffects) {
  const auto graded = [](const Look& look, glm::vec3 color) {
    return glm::vec3(render::grading_matrix(look) * glm::vec4(color, 1.0F));
  };
  EXPECT_EQ(render::grading_matrix({}), glm::mat4(1.0F));
  EXPECT_LT(glm::distance(graded({.saturation = 0.0F}, {0.9F, 0.3F, 0.0F}), glm::vec3(0.4F)),
            1e-6F);
  EXPECT_LT(glm::distance(graded({.hue = 120.0F}, {1, 0, 0}), glm::vec3(0, 1, 0)), 1e-6F);
  EXPECT_EQ(graded({.brightness = 0.5F}, {0, 0.5F, 1}), glm::vec3(0, 0.25F, 0.5F));
  EXPECT_EQ(graded({.contrast = 0.5F}, {0, 0.5F, 1}), glm::vec3(0.25F, 0.5F, 0.75F));
}

TEST(Grading, ReachesThePictureAfterExposureAndTheToneCurve) {
  const Character card = character_of({square()}, {.base_color = {0.09F, 0, 0, 1}, .unlit = true});
  Renderer renderer = lit_evenly(card);
  EXPECT_LT(glm::distance(draw(renderer, {.exposure = 1.0F, .hue = 120.0F}).light(0.0F),
                          glm::vec3(0, 0.18F, 0)),
            0.004F);
  EXPECT_LT(draw(renderer, {.exposure = 5.0F}).middle().r, 250) << "a highlight rolls off";
}

} // namespace
} // namespace gloam::test
