// The default look, as Mesa's llvmpipe draws it. The other tests check the terms one by one; these
// notice any other change. To accept one, run with GLOAM_UPDATE_GOLDEN=1 and look at the pictures.
#include "picture.hpp"

#include <cstdlib>

namespace gloam::test {
namespace {

void expect_golden(const std::string& name, const Picture& picture) {
  const std::filesystem::path path = GLOAM_SOURCE "/tests/render/golden/" + name + ".png";
  if (std::getenv("GLOAM_UPDATE_GOLDEN") != nullptr) {
    const Image image = encode_png(picture.pixels);
    write_bytes(path, {reinterpret_cast<const char*>(image.bytes.data()), image.bytes.size()});
  }
  EXPECT_LT(difference(picture, read_picture(path)), 1.5) << name;
}

/// Bumpy skin, gold and blue plastic.
Character three_balls() {
  std::vector<Primitive> balls(3, ball());
  const std::array places{glm::vec3(0, 0, 0), glm::vec3(1.7F, 0, -2), glm::vec3(-1.9F, 0, -4)};
  for (std::size_t index = 0; index < balls.size(); ++index)
    for (glm::vec3& position : balls[index].positions)
      position += places[index];
  Character character = character_of(balls);
  character.materials = {
      {.base_color = {0.62F, 0.38F, 0.29F, 1.0F}, .skin = true},
      {.base_color = {1.0F, 0.75F, 0.3F, 1.0F}, .metallic = 1.0F, .roughness = 0.3F},
      {.base_color = {0.05F, 0.2F, 0.6F, 1.0F}, .roughness = 0.15F}};
  Texture dimples = add_map(
      character, [](glm::vec2 uv) { return glm::vec4(1.0F - glm::distance(uv, glm::vec2(0.5F))); });
  dimples.transform = glm::mat3(glm::mat2(14.0F));
  character.materials[0].named_maps["height"] = dimples;
  return character;
}

TEST(Golden, ThreeBallsInTheStudio) {
  const Character character = three_balls();
  const Occlusion occlusion =
      occlusion_by(character, [](glm::vec3 at) { return std::min(1.0F, 1.0F + at.y); });
  require_context();
  Renderer renderer(character, &occlusion);
  const Camera camera{{0.0, 3.0, 12.0}, {0.0, 0.0, -1.0}};
  expect_golden("studio", draw(renderer, {.bump_height = 0.1F}, camera, 128));
  expect_golden("floor", draw(renderer, {.light = 0.5F, .key = 1.0F, .floor = 1.0F}, camera, 128));
  expect_golden("lens", draw(renderer, {.light_turn = 60.0F, .aperture = 1.0F}, camera, 128));
}

} // namespace
} // namespace gloam::test
