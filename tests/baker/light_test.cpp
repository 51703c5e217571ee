// The stored light and the path tracer, in scenes whose light is known.
#include "evaluate/opened_bake.hpp"
#include "reference/shapes.hpp"

#include <baker/lit_truth.hpp>
#include <internal/blend.hpp>
#include <internal/light.hpp>
#include <internal/panorama.hpp>

#include <gloam/document.hpp>
#include <gloam/export.hpp>

#include <gtest/gtest.h>

#include <numbers>

namespace gloam {
namespace {

constexpr glm::vec3 open_side(1, 1, 0);
constexpr glm::vec3 wall_side(-1, 1, 0);

/// A small black floor at the foot of a wall at -X that hides half of its sky. Both hang from the
/// node "turntable", which a clip turns half round.
Character floor_by_a_wall(glm::vec3 wall_color) {
  Character scene;
  shapes::add(scene, "floor", shapes::floor({0.02F, 0, 0}, 0.01F));
  shapes::add_material(scene).base_color = {0, 0, 0, 1};
  shapes::add(scene, "wall", shapes::sheet({0, 0, 0}, {0, 2, 0}, {0, 0, 2}));
  shapes::add_material(scene).base_color = {wall_color, 1};
  scene.nodes.push_back({.name = "turntable", .children = {0, 1}});
  scene.roots = {2};
  scene.clips = {
      {"turn", {{2, Property::rotation, Interpolation::linear, {0, 1}, {0, 0, 0, 1, 0, 1, 0, 0}}}}};
  return scene;
}

Occlusion bake_with_light(const Character& scene, int threads = 0) {
  return bake(scene, {.rays = 1024, .receive_only = {"floor"}, .light = true},
              {.threads = threads});
}

Panorama sky_of(const std::function<float(glm::vec3)>& radiance) {
  Panorama sky{64, 32};
  for (int row = 0; row < sky.height; ++row)
    for (int column = 0; column < sky.width; ++column)
      sky.pixels.emplace_back(
          radiance(panorama_direction((glm::vec2(column, row) + 0.5F) / glm::vec2(64, 32))));
  return sky;
}

/// 1 + x is in the first two bands. The open half gives the floor 1/2 + 2 / (3 pi) of it, and the
/// wall gets 1 + 2/3.
Panorama sloping_sky(float slope) {
  return sky_of([=](glm::vec3 to) { return 1.0F + slope * to.x; });
}

constexpr float open_gain = 2.0F / (3.0F * std::numbers::pi_v<float>);

VertexLight on_the_floor(const Character& scene, const Occlusion& occlusion,
                         const SceneLight& lights, const PoseRequest& pose = {}) {
  return blend_light(scene, occlusion, make_pose(scene, pose), lights)[0][0];
}

TEST(Light, HarmonicsAreOrthonormalAndTurnExactly) {
  const glm::vec3 direction = glm::normalize(glm::vec3(1, -2, 3));
  for (std::size_t term = 0; term < 16; ++term) {
    const LightHarmonics found =
        harmonics_of(sky_of([&](glm::vec3 to) { return 1.0F + harmonics_of(to, 1.0F)[term]; }));
    for (std::size_t other = 1; other < 16; ++other)
      EXPECT_NEAR(found[other], other == term ? 1.0F : 0.0F, 0.02F) << term << " " << other;
  }
  const glm::mat3 rotation = glm::mat3_cast(glm::angleAxis(1.0F, glm::vec3(0.6F, 0, 0.8F)));
  for (const glm::mat3& matrix : {rotation, -rotation})
    for (std::size_t term = 0; term < 16; ++term)
      EXPECT_NEAR(turned(harmonics_of(direction, 2.0F), matrix)[term],
                  harmonics_of(matrix * direction, 2.0F)[term], 1e-5F);
}

TEST(Light, ThePathTracerGivesTheDirectAndTheBouncedLight) {
  Character scene = floor_by_a_wall({0.8F, 0.4F, 0.0F});
  scene.materials[0].base_color = glm::vec4(1.0F);
  for (const float slope : {1.0F, -1.0F}) {
    LitTruth truth(scene, {.rays = 20'000, .receive_only = {"floor"}}, sloping_sky(slope), {});
    const LitPixel pixel =
        truth.picture(rest_pose(scene), {{0.02, 0, 0}, {0, 1, 0}, 0.001, 1})[0].value();
    EXPECT_NEAR(pixel.unoccluded.r, 0.8F, 0.005F);
    const glm::vec3 expected =
        0.5F + slope * open_gain + 0.5F * (1 + slope * 2 / 3) * glm::vec3(0.8F, 0.4F, 0.0F);
    for (const glm::vec3& traced : pixel.traced)
      EXPECT_LT(glm::distance(traced / pixel.unoccluded, expected), 0.03F);
  }
}

TEST(Light, TheFactorFollowsTheSkyAndHasTheWallsColour) {
  const Character scene = floor_by_a_wall({0.8F, 0.4F, 0.0F});
  const Occlusion occlusion = bake_with_light(scene);
  for (const float slope : {0.0F, 1.0F, -1.0F}) {
    const glm::vec3 found =
        on_the_floor(scene, occlusion, {.sky = harmonics_of(sloping_sky(slope))}).ambient;
    const glm::vec3 expected =
        0.5F + slope * open_gain + 0.5F * (1 + slope * 2 / 3) * glm::vec3(0.8F, 0.4F, 0.0F);
    for (int channel = 0; channel < 3; ++channel)
      EXPECT_NEAR(found[channel], expected[channel], 0.06F) << slope;
  }
  EXPECT_EQ(occlusion.light, bake_with_light(scene, 1).light);
}

TEST(Light, ASunAndAReflectionAreHiddenByTheWallAsItTurns) {
  const Character scene = floor_by_a_wall(glm::vec3(0.0F));
  const Occlusion occlusion = bake_with_light(scene);
  const auto under = [&](glm::vec3 sun, double time) {
    return on_the_floor(scene, occlusion, {.direct = harmonics_of(sun, 1.0F)},
                        {.clip = "turn", .time = time});
  };
  EXPECT_GT(under(open_side, 0).direct, 0.9F);
  EXPECT_LT(under(wall_side, 0).direct, 0.1F);
  EXPECT_LT(under(open_side, 1).direct, 0.1F);
  EXPECT_GT(under({0, 1, -1}, 0.5).direct, 0.9F);
  EXPECT_NEAR(under(open_side, 0).tilt.x, open_gain, 0.04F);
  EXPECT_NEAR(under(open_side, 0.5).tilt.z, -open_gain, 0.04F);
  for (int degree = 0; degree < 180; ++degree)
    EXPECT_NEAR(under(open_side, degree / 180.0).direct,
                under(open_side, (degree + 1) / 180.0).direct, 0.02F);
}

TEST(Light, ALostMapBouncesTheBaseColourWithAWarning) {
  Character scene = floor_by_a_wall({1.0F, 1.0F, 0.5F});
  scene.meshes[1].primitives[0].uv_sets = {std::vector(4, glm::vec2(0.5F))};
  scene.materials[1].base_color_map = Texture{};
  scene.images = {encode_png({1, 1, {255, 188, 0, 255}})}; // 188 is a half in sRGB.
  EXPECT_LT(
      glm::distance(on_the_floor(scene, bake_with_light(scene), {}).ambient, {1.0F, 0.75F, 0.5F}),
      0.04F);
  scene.images[0].bytes.clear();
  std::string warnings;
  const Occlusion lost = bake(scene, {.rays = 1024, .receive_only = {"floor"}, .light = true},
                              {.on_warning = [&](const std::string& text) { warnings += text; }});
  EXPECT_NE(warnings.find("base colour"), std::string::npos);
  EXPECT_LT(glm::distance(on_the_floor(scene, lost, {}).ambient, {1.0F, 1.0F, 0.75F}), 0.04F);
}

/// A floor under a black plate, which a clip carries from -X to +X.
Character passing_plate() {
  Character scene;
  shapes::add(scene, "floor", shapes::floor({0, 0, 0}, 1.0F, 10));
  shapes::add(scene, "plate", shapes::floor({0, 0.5F, 0}, 0.5F));
  shapes::add_material(scene).base_color = {0, 0, 0, 1};
  scene.clips = {{"pass", {{.node = 1, .times = {0, 1}, .values = {-0.8F, 0, 0, 0.8F, 0, 0}}}}};
  return scene;
}

TEST(Light, TheShadowFollowsAMovingPartAndTheEvaluatorAgrees) {
  const Character scene = passing_plate();
  const Occlusion baked = bake(scene, best_settings(scene, {.rays = 128}));
  Document document = make_document(scene);
  store(baked, document);
  const Occlusion& occlusion = *document.occlusion();
  ASSERT_EQ(occlusion.light, baked.light);
  const std::size_t middle = shapes::vertex_at(scene.meshes[0].primitives[0], glm::vec3(0.0F));
  const SceneLight lights{harmonics_of(sloping_sky(0.5F)), harmonics_of(open_side, 1.0F)};
  const auto lit_at = [&](double time) {
    return blend_light(scene, occlusion, make_pose(scene, {.clip = "pass", .time = time}),
                       lights)[0];
  };
  // The occlusion is the same with the plate on either side, and the sun is behind it on one.
  EXPECT_NEAR(lit_at(0.2)[middle].occlusion, lit_at(0.8)[middle].occlusion, 0.03F);
  EXPECT_GT(lit_at(0.2)[middle].direct, 0.85F);
  EXPECT_LT(lit_at(0.8)[middle].direct, 0.25F);

  const std::vector<std::byte> bytes = export_bake(scene, occlusion);
  const test::OpenedBake opened({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
  ASSERT_EQ(opened.status, GLOAM_OK);
  ASSERT_TRUE(gloam_has_light(&opened.bake));
  const glm::mat4x3 joint(make_pose(scene, {.clip = "pass", .time = 0.8}).world[1]);
  gloam_pose pose{};
  pose.joints = &joint[0].x;
  // The model is scaled, and turned half round with its lights.
  gloam_scene_light given{{}, {}, {-3, 0, 0, 0, 3, 0, 0, 0, -3}};
  std::ranges::copy(harmonics_of(sloping_sky(-0.5F)), given.sky);
  gloam_add_light(given.direct, &wall_side.x, 1.0F);
  const std::vector<gloam_vertex_light> found = opened.light(pose, given);
  for (std::size_t vertex = 0; const VertexLight& expected : lit_at(0.8)) {
    EXPECT_NEAR(found[vertex].ambient[1], expected.ambient.g, 0.005F);
    EXPECT_NEAR(found[vertex].direct, expected.direct, 0.005F);
    EXPECT_NEAR(found[vertex++].tilt[0], -expected.tilt.x, 0.005F);
  }
  for (const float bad : {0.0F, -1.0F, 1e-40F, 3e38F, INFINITY, NAN}) {
    for (const std::span numbers : {std::span<float>(given.sky), std::span<float>(given.direct),
                                    std::span<float>(given.to_world)})
      std::ranges::fill(numbers, bad);
    for (const gloam_vertex_light& vertex : opened.light(pose, given))
      ASSERT_TRUE(vertex.ambient[0] >= 0 && vertex.ambient[0] <= 8 && vertex.direct >= 0 &&
                  vertex.direct <= 1)
          << bad;
  }
}

TEST(Light, ADamagedSectionIsRefused) {
  const Character scene = floor_by_a_wall(glm::vec3(0.5F));
  const Occlusion whole = bake(scene, {.rays = 8, .light = true});
  // The five counts, and the first frame's joint and parent.
  for (std::size_t word = 0; word < 7; ++word) {
    Occlusion damaged = whole;
    damaged.light[word] += 1;
    EXPECT_THROW((void)export_bake(scene, damaged), Error) << word;
    EXPECT_THROW((void)blend_light(scene, damaged, rest_pose(scene), {}), Error) << word;
  }
}

} // namespace
} // namespace gloam
