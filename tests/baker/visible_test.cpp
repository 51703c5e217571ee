// Fit::visible and the visible error, against mathematics and an independent per-pixel tracer.
#include "reference/pixels.hpp"
#include "reference/shapes.hpp"
#include "reference/textbook.hpp"
#include "support/files.hpp"

#include <baker/test_poses.hpp>
#include <baker/visible_error.hpp>
#include <internal/blend.hpp>

#include <gloam/document.hpp>
#include <gloam/export.hpp>

#include <utility>

namespace gloam {
namespace {

std::vector<float> drawn(const Character& scene, const Occlusion& occlusion, const Pose& pose) {
  return textbook::flattened(blend_occlusion(scene, occlusion, pose));
}

/// The visible error of each bake, by pixels.
std::vector<double> pixel_errors(const Character& scene, const std::vector<Occlusion>& bakes,
                                 const std::vector<Pose>& poses,
                                 std::span<const textbook::View> views) {
  std::vector<textbook::PixelError> errors(bakes.size());
  for (const Pose& pose : poses)
    for (const auto& pixels : textbook::trace_pixels(scene, pose, views, 16))
      for (std::size_t index = 0; index < bakes.size(); ++index)
        errors[index].add(pixels, drawn(scene, bakes[index], pose));
  std::vector<double> values(bakes.size());
  std::ranges::transform(errors, values.begin(), &textbook::PixelError::rms);
  return values;
}

/// A coarse ball, a third of which is buried in a finer one.
Character joined_balls() {
  Character scene;
  shapes::add(scene, "coarse", shapes::sphere({0, 0, 0}, 1, 4));
  shapes::add(scene, "fine", shapes::sphere({0.7F, 0.5F, 0.2F}, 0.9F, 10));
  return scene;
}

/// A small square just under a lid, which "left" and "right" each slide by 0.8: only both uncover
/// it. A ball stands far below, under a target of its own that changes nothing else.
Character covered_square() {
  Character scene;
  shapes::add(scene, "square", shapes::floor({0, 0, 0}, 0.02F));
  shapes::add(scene, "lid", shapes::floor({0, 0.01F, 0}, 1));
  for (const char* name : {"left", "right"})
    shapes::add_target(scene, name, [](glm::vec3 at) { return at + glm::vec3(0.8F, 0, 0); });
  shapes::add(scene, "ball", shapes::sphere({0, -9, 0}, 0.2F, 3));
  shapes::add_target(scene, "drop", [](glm::vec3 at) { return at - glm::vec3(0, 1, 0); });
  return scene;
}

TEST(VisibleError, AgreesWithPixelsFromAllSides) {
  Character scene = joined_balls();
  shapes::add_target(scene, "slide", [](glm::vec3 at) { return at + glm::vec3(0.5F, 0, 0); });
  const Occlusion plain = bake(scene);
  const Pose pose = make_pose(scene, {{{"slide", 0.5F}}});
  const double expected = pixel_errors(
      scene, {plain}, {pose}, textbook::views_from_all_sides({0.4F, 0.2F, 0}, 4.5F, 40, 48))[0];
  ASSERT_GT(expected, 0.03);
  VisibleTruth truth(scene, {.rays = 64}, {});
  const std::array values{drawn(scene, plain, pose)};
  EXPECT_NEAR(truth.measure(pose, values, 40'000, 0).whole.rms(0), expected, 0.05 * expected);
}

TEST(VisibleError, ThePictureAgreesPixelByPixel) {
  const Character scene = joined_balls();
  const Pose pose = rest_pose(scene);
  const std::vector<float> values = drawn(scene, bake(scene), pose);
  const textbook::View view{{0.3F, 0.2F, 0}, 3, {0.3F, 0.4F, 1}, 32};
  const auto picture =
      VisibleTruth(scene, {}, {})
          .picture(pose, values, {view.centre, view.toward_eye, view.width, view.pixels});
  const std::vector<textbook::Pixel> pixels =
      textbook::trace_pixels(scene, pose, {&view, 1}, 256)[0];
  EXPECT_NEAR(std::ranges::count_if(picture, [](auto& one) { return one.has_value(); }),
              pixels.size(), 2);
  for (const textbook::Pixel& pixel : pixels) {
    EXPECT_NEAR(picture[pixel.index].value().drawn, pixel.drawn(values), 0.001);
    EXPECT_NEAR(picture[pixel.index].value().truth, (pixel.truth.x + pixel.truth.y) / 2, 0.04);
  }
}

TEST(VisibleError, AStillSurfaceDoesNotHideAChangedOne) {
  Character scene;
  shapes::add(scene, "still", shapes::floor({50, 0, 0}, 10));
  shapes::add(scene, "shaded", shapes::floor({0, 0, 0}, 0.01F, 8));
  shapes::add(scene, "plate", shapes::floor({0, 1, 0}, 1));
  shapes::add_target(scene, "raise", [](glm::vec3 at) { return at + glm::vec3(0, 1, 0); });
  const std::array rest{drawn(scene, bake(scene), rest_pose(scene))};
  const VisibleError error = VisibleTruth(scene, {.rays = 1024}, {})
                                 .measure(make_pose(scene, {{{"raise", 1}}}), rest, 5000, 0);
  EXPECT_LT(error.whole.rms(0), 0.002);
  EXPECT_NEAR(error.changed.rms(0),
              shapes::plate_form_factor(1, 1) - shapes::plate_form_factor(1, 2), 0.01);
}

TEST(VisibleFit, BeatsThePointFitAndMatchesTheAreaFitWhereBallsMeet) {
  const Character scene = joined_balls();
  const std::vector<double> errors = pixel_errors(
      scene, {bake(scene), bake(scene, {.fit = Fit::area}), bake(scene, {.fit = Fit::visible})},
      {rest_pose(scene)}, textbook::views_from_all_sides({0.3F, 0.2F, 0}, 3.5F, 24, 48));
  EXPECT_LT(errors[2], 0.5 * errors[0]);
  // All that is not buried is about equally visible here, so the two fits have the same optimum.
  EXPECT_NEAR(errors[2], errors[1], 0.05 * errors[1]);
}

TEST(VisibleFit, BeatsTheAreaFitOnARealCharacter) {
  GLOAM_REQUIRE_ASSETS();
  const Document document = read_gltf(test::assets() / "knight/Knight.glb");
  const Character& knight = document.character();
  const std::vector<double> errors = pixel_errors(
      knight, {bake(knight, {.fit = Fit::area}), bake(knight, {.fit = Fit::visible})},
      {rest_pose(knight)}, textbook::views_from_all_sides({0, 1.2F, 0}, 3.5F, 12, 100));
  EXPECT_LT(errors[1], 0.9 * errors[0]);
}

TEST(VisibleFit, ASmallPartInPlainViewStaysRightAtRest) {
  Character scene;
  shapes::add(scene, "square", shapes::floor({0, 0, 0}, 0.02F));
  shapes::add(scene, "lid", shapes::floor({0, 1, 0}, 1));
  shapes::add_target(scene, "slide", [](glm::vec3 at) { return at + glm::vec3(8, 0, 0); });
  for (const bool mixes : {false, true})
    EXPECT_NEAR(
        drawn(scene, bake(scene, {.fit = Fit::visible, .mixes = mixes}), rest_pose(scene))[0],
        1 - shapes::plate_form_factor(1, 1), mixes ? 0.03 : 0.06);
}

TEST(VisibleFit, LightsWhatOnlyAMixUncovers) {
  const Character scene = covered_square();
  const Pose both = make_pose(scene, {{{"left", 1}, {"right", 1}}});
  BakeStatistics statistics;
  EXPECT_LT(drawn(scene, bake(scene, {}, {.statistics = &statistics}), both)[0], 0.01);
  EXPECT_TRUE(statistics.misses_mixes);
  const Occlusion best = bake(scene, best_settings(scene, {.rays = 64}));
  const auto values = blend_occlusion(scene, best, both);
  for (const float value : values.front())
    EXPECT_GT(value, 0.97);
}

TEST(VisibleFit, ATargetWithNoEffectGivesExactlyZero) {
  const Character scene = covered_square();
  const Occlusion best = bake(scene, best_settings(scene, {.rays = 32}));
  const auto upper_part = [&](float drop) {
    auto values = blend_occlusion(
        scene, best, make_pose(scene, {{{"left", 0.7F}, {"right", 0.7F}, {"drop", drop}}}));
    return std::pair(values[0], values[1]);
  };
  EXPECT_EQ(upper_part(0), upper_part(1));
}

TEST(VisibleFit, FollowsTheSceneControls) {
  Character scene;
  shapes::add(scene, "card", shapes::inside_out(shapes::floor({0, 0, 0}, 0.01F)));
  shapes::add(scene, "plate", shapes::floor({0, 1, 0}, 1));
  const auto card_value = [&](BakeSettings settings) {
    settings.fit = Fit::visible;
    settings.ground = true;
    settings.two_sided = {"card"};
    return bake(scene, settings).surfaces[0].rest[0].w;
  };
  const double hidden = shapes::plate_form_factor(1, 1);
  EXPECT_NEAR(card_value({}), 1 - hidden, 0.015);
  EXPECT_NEAR(card_value({.distance = 1.25}), 1 / (1.25 * 1.25), 0.015);
  EXPECT_NEAR(card_value({.minimum = 0.8}), 0.8, 0.005);
  EXPECT_EQ(card_value({.ignored = {"card"}}), 1.0F);
  EXPECT_NEAR(card_value({.receive_only = {"plate"}}), 1.0, 0.001);
  shapes::add_material(scene) = {.base_color = {1, 1, 1, 0.5F}, .alpha_mode = AlphaMode::blend};
  EXPECT_NEAR(card_value({}), 1 - hidden / 2, 0.015);
}

TEST(VisibleFit, FitsDirectionalValuesAtCoveredVertices) {
  // A floor under an open sky but for a stud on each corner, in a turned node.
  Character scene;
  shapes::add(scene, "floor", shapes::floor({0, 0, 0}, 1));
  for (const glm::vec3& corner : std::vector(scene.meshes[0].primitives[0].positions))
    shapes::add(scene, "stud", shapes::box(corner, glm::vec3(0.01F)));
  for (Node& node : scene.nodes)
    node.rotation = glm::angleAxis(1.0, glm::dvec3(0, 0, 1));
  ASSERT_EQ(bake(scene).surfaces[0].rest[0].w, 0.0F);
  const SurfaceOcclusion floor =
      bake(scene, {.rays = 64, .fit = Fit::visible, .bent_normals = true, .harmonics = true})
          .surfaces[0];
  for (std::size_t vertex = 0; vertex < 4; ++vertex) {
    EXPECT_GT(floor.rest[vertex].w, 0.99F);
    EXPECT_LT(glm::distance(floor.directional.bent_normals[vertex], {0, 2.0F / 3, 0}), 0.02F);
    // The constant band of an open sky, and that of 3 z z - 1, where z z has the mean 1 / 4.
    EXPECT_NEAR(floor.directional.harmonics[vertex][0], 0.2821, 0.005);
    EXPECT_NEAR(floor.directional.harmonics[vertex][6], 0.3154 * -0.25, 0.005);
  }
}

TEST(VisibleFit, CopiesAlongASeamStayAlikeAlsoWhenSubdivided) {
  const Character scene = joined_balls();
  for (const bool subdivide : {false, true}) {
    const auto rest =
        bake(scene, {.rays = 16, .fit = Fit::visible, .subdivide = subdivide}).surfaces[0].rest;
    const Primitive& ball = scene.meshes[0].primitives[0];
    ASSERT_EQ(rest.size(), ball.positions.size());
    for (std::size_t vertex = 0; vertex < rest.size(); ++vertex)
      EXPECT_EQ(rest[vertex].w, rest[shapes::vertex_at(ball, ball.positions[vertex])].w);
  }
}

TEST(VisibleFit, TheBytesDoNotDependOnTheThreadsAndProgressIsSteady) {
  Character scene = joined_balls();
  for (const float size : {0.4F, -0.3F})
    shapes::add_target(scene, std::to_string(size),
                       [&](glm::vec3 at) { return at + glm::vec3(size, 0, 0); });
  const BakeSettings settings = best_settings(scene, {.rays = 16});
  double last = 0.0;
  double longest_step = 0.0;
  const auto watch = [&](double done) {
    longest_step = std::max(longest_step, done - std::exchange(last, done));
    return true;
  };
  const Occlusion first = bake(scene, settings, {.threads = 1, .on_progress = watch});
  EXPECT_FALSE(first.corrections.networks.empty());
  EXPECT_EQ(export_bake(scene, first), export_bake(scene, bake(scene, settings, {.threads = 2})));
  EXPECT_LT(longest_step, 0.15);
  EXPECT_THROW((void)bake(scene, settings, {.on_progress = [](double done) { return done < 0.3; }}),
               Error);
}

TEST(VisibleFit, ARealFaceKeepsItsHeadlineFigures) {
  GLOAM_REQUIRE_ASSETS();
  const Document document = read_gltf(test::assets() / "head-low.glb");
  const Character& head = document.character();
  const Occlusion plain = bake(head);
  const Occlusion best = bake(head, best_settings(head, {.rays = 128}));
  const Occlusion linear{best.settings, best.surfaces};
  const std::vector<Pose> poses = plausible_mixes(head, plain, {12, 6, 10, 5});
  const textbook::View face{{0, 0, 0.1F}, 0.2F, {0, 0, 1}, 80};
  const std::vector<double> errors = pixel_errors(head, {plain, linear, best}, poses, {&face, 1});
  EXPECT_LT(errors[1], 0.45 * errors[0]);
  EXPECT_LT(errors[2], errors[0] / 3);

  // Stock three.js does not clamp.
  std::size_t outside = 0;
  for (const Pose& pose : poses)
    outside += std::ranges::count_if(linear_occlusion(best, pose.weights),
                                     [](float value) { return value < -0.03F || value > 1.03F; });
  EXPECT_LT(outside, poses.size() * count_vertices(best) / 1000);
}

} // namespace
} // namespace gloam
