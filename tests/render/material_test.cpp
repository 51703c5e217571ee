#include "picture.hpp"

namespace gloam::test {
namespace {

const Material unlit_white{.unlit = true};

Picture picture_of(const Character& character, const Look& look = plain,
                   const Camera& camera = head_on) {
  Renderer renderer = lit_evenly(character, nullptr, 0.0F);
  return draw(renderer, look, camera);
}

TEST(Material, ColorIsFactorTimesVertexTimesMapInLinearLight) {
  Character character = character_of({square()}, {.base_color = {0.5F, 1, 1, 1}, .unlit = true});
  character.meshes[0].primitives[0].colors.assign(4, {1.0F, 0.25F, 1.0F, 1.0F});
  character.materials[0].base_color_map = add_map(character, {1.0F, 1.0F, 0.5F, 0.0F});
  EXPECT_LT(glm::distance(picture_of(character).light(0.0F), glm::vec3(0.5F, 0.25F, 0.216F)),
            0.01F);
}

TEST(Material, MapsFollowTheirTransformAndUvSet) {
  Character character = character_of({square()}, unlit_white);
  auto& map = character.materials[0].base_color_map;
  map = add_map(character, [](glm::vec2 uv) { return glm::vec4(uv.x > 0.5F, uv.y > 0.5F, 0, 1); });
  EXPECT_EQ(picture_of(character).at(35, 15), glm::ivec4(255, 0, 0, 255));
  map->transform[2] = {0.5F, 0.5F, 1.0F};
  EXPECT_EQ(picture_of(character).at(35, 15), glm::ivec4(0, 255, 0, 255));
  character.meshes[0].primitives[0].uv_sets.emplace_back(4, glm::vec2(0.25F));
  map->uv_set = 1;
  EXPECT_EQ(picture_of(character).at(35, 15), glm::ivec4(255, 255, 0, 255));
}

TEST(Material, EachMapMayHaveAnyUvSet) {
  Character character = character_of({square()}, {.base_color = {0, 0, 0, 1}});
  Material& material = character.materials[0];
  material.emissive = glm::vec3(1.0F);
  material.emissive_map =
      add_map(character, [](glm::vec2 uv) { return glm::vec4(uv.x > 0.5F, uv.y > 0.5F, 0, 1); });
  for (const std::size_t set : {3, 5, 7})
    material.named_maps[std::to_string(set)] = {.uv_set = set};
  for (const std::size_t set : {2, 4, 6, 8}) { // In each of the four slots.
    auto& uv_sets = character.meshes[0].primitives[0].uv_sets;
    uv_sets.assign(9, std::vector(4, glm::vec2(0.75F, 0.25F)));
    uv_sets[set].assign(4, {0.25F, 0.75F});
    material.emissive_map->uv_set = set;
    EXPECT_EQ(picture_of(character).middle(), glm::ivec4(0, 255, 0, 255)) << set;
  }
}

TEST(Material, BlendedLayersOfOnePrimitiveAreDrawnInOrderInAnyPose) {
  // A white layer, and after it in the file a black one behind it, which a target brings forward.
  Primitive layers = square({0, 0, 1});
  const Primitive back = square();
  for (const glm::uvec3& triangle : back.triangles)
    layers.triangles.push_back(triangle + 4U);
  layers.positions.insert(layers.positions.end(), back.positions.begin(), back.positions.end());
  layers.normals.resize(8, {0, 0, 1});
  layers.uv_sets.clear();
  layers.tangents.clear();
  layers.colors.assign(4, glm::vec4(1.0F));
  layers.colors.resize(8, {0, 0, 0, 1});
  layers.morphs = {{{4, 5, 6, 7}, std::vector(4, glm::vec3(0, 0, 2))}};
  for (const float alpha : {0.99F, 0.6F}) {
    Character character = character_of(
        {layers}, {.base_color = {1, 1, 1, alpha}, .alpha_mode = AlphaMode::blend, .unlit = true});
    character.targets = {"forward"};
    character.meshes[0].targets = {0};
    Renderer renderer = lit_evenly(character, nullptr, 0.0F);
    EXPECT_NEAR(draw(renderer).light(0.3F).r, alpha, 0.01F);
    renderer.set_pose(make_pose(character, {{{"forward", 1}}}));
    EXPECT_NEAR(draw(renderer).light(0.3F).r, alpha * (1 - alpha), 0.011F);
  }
}

TEST(Material, BlendedCardsThatCrossHideEachOther) {
  Character character =
      character_of({square(), square()}, {.alpha_mode = AlphaMode::blend, .unlit = true});
  character.materials[1].base_color = {0, 0, 0, 1};
  for (glm::vec3& position : character.meshes[0].primitives[0].positions)
    position.z = position.x;
  const Picture picture = picture_of(character);
  EXPECT_NEAR(picture.light(0.3F).r, 1.0F, 0.01F);
  EXPECT_NEAR(picture.light(-0.3F).r, 0.0F, 0.01F);
}

TEST(Material, MaskCutsAndBlendSortsFromBackToFront) {
  Character character = character_of({square({0, 0, 2}), square({0, 0, 1}), square()}, unlit_white);
  character.materials[0] = {
      .base_color = {1, 0, 0, 0.5F}, .alpha_mode = AlphaMode::blend, .unlit = true};
  character.materials[1] = {
      .base_color = {0, 1, 0, 0.5F}, .alpha_mode = AlphaMode::blend, .unlit = true};
  character.materials[2] = {
      .base_color = {0, 0, 1, 1}, .alpha_mode = AlphaMode::mask, .unlit = true};
  character.materials[2].base_color_map =
      add_map(character, [](glm::vec2 uv) { return glm::vec4(1, 1, 1, uv.x); });
  const Picture picture = picture_of(character);
  EXPECT_LT(glm::distance(picture.light(0.2F), glm::vec3(0.5F, 0.25F, 0.25F)), 0.01F);
  EXPECT_LT(glm::distance(picture.light(-0.2F), glm::vec3(0.5F, 0.25F, 0.0F)), 0.01F);
  Look cut_out = plain;
  cut_out.transparent = true;
  EXPECT_NEAR(picture_of(character, cut_out).at(20, 25).a, 0.75 * 255, 1.0);
}

TEST(Material, OnlyADoubleSidedSurfaceShowsItsBack) {
  Character character = character_of({square()}, unlit_white);
  Camera behind = head_on;
  behind.eye.z *= -1.0;
  EXPECT_EQ(picture_of(character, plain, behind).middle().r, 0);
  character.materials[0].double_sided = true;
  EXPECT_EQ(picture_of(character, plain, behind).middle().r, 255);
}

TEST(Material, MetalTintsItsReflectionAndPlasticDoesNot) {
  for (const float metallic : {0.0F, 1.0F}) {
    const Character character =
        character_of({square()}, {.base_color = {1, 0, 0, 1}, .metallic = metallic});
    const Occlusion half = occlusion_by(character, [](glm::vec3) { return 0.5F; });
    Renderer renderer = lit_evenly(character, &half, 1.0F);
    const glm::vec3 light = draw(renderer).light(0.0F);
    EXPECT_NEAR(light.r, 0.5F, 0.01F) << "white gives back all the light that it gets";
    EXPECT_NEAR(light.g, 0.5F * 0.04F * (1.0F - metallic), 0.002F);
  }
}

TEST(Material, UnlitColorIsMultipliedByTheOcclusionAlone) {
  const Character character =
      character_of({square()}, {.base_color = {0.8F, 0.4F, 0, 1}, .unlit = true});
  const Occlusion half = occlusion_by(character, [](glm::vec3) { return 0.5F; });
  Renderer renderer = lit_evenly(character, &half, 3.0F);
  EXPECT_LT(glm::distance(draw(renderer).light(0.0F), glm::vec3(0.4F, 0.2F, 0.0F)), 0.01F);
  Look without = plain;
  without.occlusion = OcclusionMode::none;
  EXPECT_LT(glm::distance(draw(renderer, without).light(0.0F), glm::vec3(0.8F, 0.4F, 0.0F)), 0.01F);
}

TEST(Material, ADeepWhiteCavityStaysAsDarkAsItsOcclusion) {
  const Character character = character_of({square()}, {.roughness = 1.0F});
  const Look with_bounce{.haze = 0.0F, .tone_map = 0.0F};
  float darker = 0.0F;
  for (const float open : {0.03F, 0.06F, 0.1F, 0.2F, 0.3F, 0.4F, 0.7F}) {
    const Occlusion occlusion = occlusion_by(character, [&](glm::vec3) { return open; });
    Renderer renderer = lit_evenly(character, &occlusion, 1.0F);
    const float light = draw(renderer, with_bounce).light(0.0F).r;
    EXPECT_GT(light, darker) << open;
    EXPECT_TRUE(open > 0.1F || light < 1.15F * open) << open << " gives " << light;
    darker = light;
  }
}

TEST(Material, APrimitiveWithoutNormalsIsShadedFlat) {
  // In the plane z = -x, whose normal is (1, 0, 1) / sqrt(2). Its stored normals are +Z.
  Primitive slope = square();
  for (glm::vec3& position : slope.positions)
    position.z = -position.x;
  slope.flat_shaded = true;
  Character character = character_of({slope}, {.roughness = 1.0F, .double_sided = true});
  Look keyed = plain; // The key light is at +X.
  keyed.key = 1.0F;
  const glm::vec3 encoded = 127.5F * (glm::normalize(glm::vec3(1, 0, 1)) + 1.0F);
  EXPECT_LT(
      glm::distance(glm::vec3(picture_of(character, {.view = View::normals}).middle()), encoded),
      1.5F);
  EXPECT_NEAR(picture_of(character, keyed).light(0.0F).r, 0.707F, 0.02F);
  character.nodes[0].scale.z = -1.0; // Mirrored, it shows its back, which faces -X.
  keyed.main_light = {-1.0F, 0.0F, 0.0F};
  EXPECT_NEAR(picture_of(character, keyed).light(0.0F).r, 0.707F, 0.02F);
  character.meshes[0].primitives[0].flat_shaded = false;
  EXPECT_NEAR(picture_of(character, keyed).light(0.0F).r, 0.0F, 0.01F);
}

TEST(Material, ADamagedImageIsLeftOutWithOneWarning) {
  Character character =
      character_of({square(), square()}, {.unlit = true, .base_color_map = Texture{}});
  character.images = {{.name = "lost"}};
  std::vector<std::string> warnings;
  require_context();
  Renderer renderer(character, nullptr,
                    {.on_warning = [&](const std::string& text) { warnings.push_back(text); }});
  renderer.set_environment(even_light(0.0F));
  EXPECT_EQ(draw(renderer).middle().r, 255);
  ASSERT_EQ(warnings.size(), 1U);
  EXPECT_MENTIONS(warnings[0], "'lost'");
}

TEST(Material, SkinIsGuessedFromTheNameUnlessTheFileSays) {
  for (const char* name : {"skin", "Face", "BackHead", "M_Body_01"})
    EXPECT_TRUE(is_skin({.name = name})) << name;
  for (const char* name : {"", "Teeth", "surface", "Headphones", "FaceBrow", "head_hair"})
    EXPECT_FALSE(is_skin({.name = name})) << name;
  EXPECT_FALSE(is_skin({.name = "Body", .metallic = 1.0F}));
  EXPECT_FALSE(is_skin({.name = "skin", .skin = false}));
  EXPECT_TRUE(is_skin({.name = "Teeth", .skin = true}));
}

} // namespace
} // namespace gloam::test
