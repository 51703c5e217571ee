// The warnings that keep a bake from being silently wrong, and the bake as a guest in a program.
#include "reference/shapes.hpp"

#include <gloam/bake.hpp>

#include <gtest/gtest.h>
#include <tbb/global_control.h>

namespace gloam {
namespace {

std::string advice_on(const Character& scene, BakeSettings settings = {}) {
  std::string all;
  settings.rays = 8;
  std::ignore =
      bake(scene, settings, {.on_warning = [&](const std::string& one) { all += one + '\n'; }});
  return all;
}

Character meshes_with_targets(const std::vector<std::vector<std::string>>& names) {
  Character scene;
  for (const std::vector<std::string>& targets : names) {
    shapes::add(scene, "mesh" + std::to_string(scene.meshes.size()),
                shapes::floor({0, scene.meshes.size(), 0}, 1));
    for (const std::string& target : targets)
      shapes::add_target(scene, target, [](glm::vec3 at) { return at + 0.1F; });
  }
  return scene;
}

TEST(Advice, GivesTheAliasForNamesThatDifferByAPrefix) {
  const auto advice = [](const std::vector<std::vector<std::string>>& names) {
    return advice_on(meshes_with_targets(names));
  };
  EXPECT_TRUE(advice({{"A__open"}, {"B__open"}}).ends_with("--alias 'open=*__open'\n"));
  EXPECT_TRUE(advice({{"it's"}, {"shape2.it's"}})
                  .ends_with(R"(--alias 'it'\''s=*.it'\''s')"
                             "\n"));
  EXPECT_TRUE(advice({{"open"}, {"Mesh1_open"}}).ends_with("--alias 'open=Mesh1_open'\n"));
  EXPECT_TRUE(advice({{"A.aa", "A.ee", "A.oh", "A.ou"}, {"B.aa", "B.ee", "B.oh", "B.ou"}})
                  .ends_with("--alias '*=*.*'\n"));
  EXPECT_EQ(advice({{"eye.L", "a.001", "brow_up", "x.in", "y.in"},
                    {"brow.L", "b.001", "lid_up", "z.in"}}),
            "");
}

TEST(Advice, APatternMatchesTheParentOfAnUnnamedMesh) {
  Character scene;
  shapes::add(scene, "body", shapes::sphere({0, 0, 0}, 1, 2));
  shapes::add(scene, "", shapes::sphere({0, 0, 0}, 2, 2));
  scene.nodes.push_back({.name = "visor", .children = {1}});
  scene.roots = {0, 2};
  EXPECT_EQ(shapes::values(scene, bake(scene, {.rays = 8, .ignored = {"visor"}}))[0][0], 1.0F);
}

TEST(Advice, ADecalThatFacesItsMeshIsNotInsideOut) {
  Character scene;
  shapes::add(scene, "body", shapes::box({0, 0, 0}, glm::vec3(1), 2));
  scene.meshes[0].primitives.push_back(shapes::inside_out(shapes::floor({0, 1.001F, 0}, 0.1F)));
  EXPECT_EQ(advice_on(scene), "");
}

TEST(Advice, OneWarningSaysWhatUnreadableMapsDoAndHowToMendThem) {
  Character scene;
  scene.images = {{}, {.mime_type = "image/ktx2", .bytes = {std::byte{1}}}};
  for (const char* name : {"hair", "lashes"}) {
    Primitive card = shapes::floor({0, scene.meshes.size(), 0}, 1);
    card.uv_sets = {std::vector(card.positions.size(), glm::vec2(0))};
    shapes::add(scene, name, card);
    shapes::add_material(scene) = {.name = name,
                                   .alpha_mode = AlphaMode::mask,
                                   .base_color_map = Texture{scene.meshes.size() - 1}};
  }
  const std::string advice = advice_on(scene);
  EXPECT_EQ(advice.find('\n'), advice.size() - 1);
  for (const char* part : {"'hair', 'lashes'", "solid", "--textures", "KTX2"})
    EXPECT_NE(advice.find(part), std::string::npos) << part;
}

TEST(Advice, FarCoordinatesAreSoundInANodeAndWarnedOfInTheVertices) {
  const glm::vec3 far(500'000, 0, 4'000'000);
  Character scene;
  shapes::add(scene, "floor", shapes::floor({0, 0, 0}, 0.1F, 2));
  shapes::add(scene, "plate", shapes::floor({0, 0.1F, 0}, 0.1F, 2));
  scene.nodes[0].translation = scene.nodes[1].translation = far;
  EXPECT_EQ(advice_on(scene), "");
  EXPECT_NEAR(shapes::values(scene, bake(scene, {.rays = 2048}))[0][4],
              1 - shapes::plate_form_factor(1, 1), 0.01);
  scene = {};
  shapes::add(scene, "scan", shapes::sphere(far, 1, 8));
  EXPECT_NE(advice_on(scene).find("32-bit floats have rounded"), std::string::npos);
}

// Each of twelve lids covers the floor alone, so only all targets together uncover it.
TEST(Sampling, MixesLearnANamedExpressionThatRandomMixesMiss) {
  Character scene;
  shapes::add(scene, "floor", shapes::floor({0, 0, 0}, 0.01F));
  scene.expressions = {{"bare"}};
  for (std::size_t lid = 0; lid < 12; ++lid) {
    shapes::add(scene, "lid", shapes::floor({0, 0.01F + 0.001F * lid, 0}, 1));
    shapes::add_target(scene, "slide" + std::to_string(lid),
                       [](glm::vec3 at) { return at + glm::vec3(1.5F, 0, 0); });
    scene.expressions[0].binds.push_back({lid, 1.0F});
  }
  const Occlusion occlusion = bake(scene, best_settings(scene, {.rays = 64}));
  EXPECT_GT(blend_occlusion(scene, occlusion, make_pose(scene, {{{"bare", 1}}}))[0][0], 0.8F);
}

TEST(Threads, ABakeOnOneThreadDoesNotLimitTheHostsTbb) {
  const auto limit = [] {
    return tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
  };
  const std::size_t before = limit();
  std::size_t least = before;
  const auto watch = [&](double) { return (least = std::min(least, limit())) > 0; };
  std::ignore =
      bake(meshes_with_targets({{"a"}}), {.rays = 8}, {.threads = 1, .on_progress = watch});
  EXPECT_EQ(least, before);
}

} // namespace
} // namespace gloam
