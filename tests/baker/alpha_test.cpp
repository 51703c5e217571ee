#include "reference/shapes.hpp"

#include <gloam/bake.hpp>

#include <gtest/gtest.h>

namespace gloam {
namespace {

/// The occlusion at the centre of a floor under transparent ceilings.
class Alpha : public testing::Test {
protected:
  Alpha() { shapes::add(scene, "floor", shapes::floor({0, 0, 0}, 1, 2)); }

  /// Its texture's u runs along x.
  Material& add_ceiling(float half_side, int cells, const Material& material) {
    Primitive ceiling = shapes::floor({0, scene.meshes.size(), 0}, half_side, cells);
    ceiling.uv_sets.emplace_back();
    for (const glm::vec3& position : ceiling.positions)
      ceiling.uv_sets[0].emplace_back(0.5F + position.x / half_side / 2, 0.5F);
    shapes::add(scene, "ceiling", ceiling);
    return shapes::add_material(scene) = material;
  }

  Texture add_texture(const std::vector<std::uint8_t>& alphas) {
    Pixels pixels{static_cast<int>(alphas.size()), 1};
    for (const std::uint8_t alpha : alphas)
      pixels.rgba.insert(pixels.rgba.end(), 4, alpha);
    scene.images.push_back(encode_png(pixels));
    return {.image = scene.images.size() - 1, .wrap_u = Wrap::clamp};
  }

  [[nodiscard]] double seen(const std::string& target = {}) const {
    return shapes::values(scene, bake(scene, {.rays = 4096}), target)[0][4];
  }

  Character scene;
};

TEST_F(Alpha, AMaskBlocksOnlyWhereItIsOpaque) {
  for (const int cells : {1, 8}) {
    scene.roots.resize(1);
    scene.meshes.resize(1);
    scene.nodes.resize(1);
    add_ceiling(1, cells, {.alpha_mode = AlphaMode::mask}).base_color_map =
        add_texture({0, 0, 0, 0, 255, 255, 255, 255});
    shapes::add_target(scene, "slide", [](glm::vec3 at) { return at - glm::vec3(0.5F, 0, 0); });
    EXPECT_NEAR(seen(), 1 - shapes::plate_form_factor(1, 1) / 2, 0.005);
    // A rectangle of 1 x 2, centred at height 1, hides 0.3607.
    EXPECT_NEAR(seen("slide"), 1 - 0.3607, 0.005);
  }
}

TEST_F(Alpha, AMaskStaysInPlaceOnAMirroredNode) {
  add_ceiling(1, 1, {.alpha_mode = AlphaMode::mask}).base_color_map = add_texture({0, 255});
  scene.nodes[1].scale.x = -1.0;
  const std::vector<float> floor = shapes::values(scene, bake(scene, {.rays = 4096}))[0];
  EXPECT_NEAR(floor[4], 1 - shapes::plate_form_factor(1, 1) / 2, 0.005);
  EXPECT_LT(floor[1], floor[7] - 0.1F) << "the opaque half is now over -x";
}

TEST_F(Alpha, BlendedLayersMultiply) {
  add_ceiling(1000, 6, {.base_color = {1, 1, 1, 0.3F}, .alpha_mode = AlphaMode::blend});
  EXPECT_NEAR(seen(), 0.7, 0.005);
  add_ceiling(1000, 6, {.base_color = {1, 1, 1, 0.5F}, .alpha_mode = AlphaMode::blend});
  EXPECT_NEAR(seen(), 0.35, 0.005);
}

TEST_F(Alpha, BothWallsOfAGlassBallCount) {
  shapes::add(scene, "ball", shapes::sphere({0, 2, 0}, 1, 8));
  shapes::add_material(scene).transmission = 0.5F;
  EXPECT_NEAR(seen(), 1 - 0.25 * 0.75, 0.007);
}

TEST_F(Alpha, TransmissionAndItsMapLetLightThrough) {
  add_ceiling(1000, 1, {.transmission = 0.8F}).transmission_map = add_texture({51});
  EXPECT_NEAR(seen(), 0.16, 0.005);
}

TEST_F(Alpha, VertexAlphaCountsUnlessTheMaterialIsOpaque) {
  add_ceiling(1000, 1, {});
  scene.meshes[1].primitives[0].colors.assign(4, {1, 1, 1, 0.25F});
  EXPECT_EQ(seen(), 0.0);
  scene.materials[0].alpha_mode = AlphaMode::blend;
  EXPECT_NEAR(seen(), 0.75, 0.005);
}

TEST_F(Alpha, AMapThatCannotBeDecodedBlocksAndWarns) {
  add_ceiling(1000, 1, {.name = "hair", .alpha_mode = AlphaMode::mask}).base_color_map = Texture{};
  scene.images.push_back({.mime_type = "image/ktx2", .bytes = {std::byte{1}}});
  std::string warning;
  const Occlusion occlusion =
      bake(scene, {}, {.on_warning = [&](const std::string& text) { warning += text; }});
  EXPECT_EQ(occlusion.surfaces[0].rest[4].w, 0.0F);
  EXPECT_NE(warning.find("'hair'"), std::string::npos);
}

} // namespace
} // namespace gloam
