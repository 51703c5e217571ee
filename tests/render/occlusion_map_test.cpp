#include "picture.hpp"

namespace gloam::test {
namespace {

TEST(OcclusionMaps, ShowTheirTexelAtTheReferenceAndFollowTheVerticesFromThere) {
  const Character character = character_of({square()}, {.roughness = 1.0F});
  const auto drawn = [&](float value, std::optional<std::uint8_t> texel, const Look& look) {
    Occlusion occlusion = occlusion_by(character, [&](glm::vec3) { return value; });
    if (texel)
      occlusion.maps = {{{0}, 0, encode_png({1, 1, {*texel, 0, 0, 255}})}};
    occlusion.map_references.assign(4, 0.6F);
    Renderer renderer = lit_evenly(character, &occlusion);
    return draw(renderer, look).middle().r;
  };
  for (const Look& look : {plain, Look{.view = View::occlusion}}) {
    EXPECT_NEAR(drawn(0.6F, 51, look), drawn(0.2F, {}, look), 1);
    EXPECT_NEAR(drawn(0.6F, 255, look), drawn(1.0F, {}, look), 1);
    EXPECT_NEAR(drawn(0.9F, 153, look), drawn(0.9F, {}, look), 1) << "it has no detail";
    EXPECT_NEAR(drawn(0.29F, 51, look), drawn(0.09F, {}, look), 1) << "half of the detail is left";
  }
  EXPECT_EQ(drawn(0.6F, 51, {.view = View::occlusion, .occlusion = OcclusionMode::none}), 255);
}

} // namespace
} // namespace gloam::test
