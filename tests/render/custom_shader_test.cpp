#include "picture.hpp"

#include <algorithm>

namespace gloam::test {
namespace {

class CustomShader : public testing::Test {
protected:
  std::map<std::string, std::vector<float>> use(const std::string& text) {
    write_bytes(folder / "mine.frag", text);
    return renderer.set_shader(folder / "mine.frag");
  }

  ScratchFolder folder;
  MorphingSquare square_scene;
  Renderer renderer = lit_evenly(square_scene.character, &square_scene.occlusion);
};

TEST_F(CustomShader, GetsItsInputsUniformsAndIncludes) {
  write_bytes(folder / "gain.glsl", "#include \"mine.frag\"\nuniform float gain = 2.0, unused;");
  const auto uniforms = use("#version 330 core\n#include \"gain.glsl\"\n"
                            "in float occlusion; in vec3 position; uniform vec2 tint; out vec4 c;\n"
                            "void main() { c = vec4(gain * occlusion, position.x, tint.y, 1); }");
  EXPECT_EQ(uniforms,
            (decltype(uniforms){{"gain", {2.0F}}, {"tint", {0.0F, 0.0F}}, {"unused", {0.0F}}}));
  Look look = plain;
  look.uniforms = {{"gain", {3.0F}}, {"tint", {0.0F, 0.1F}}};
  EXPECT_LT(glm::distance(draw(renderer, look).light(0.525F), glm::vec3(0.6F, 0.525F, 0.1F)),
            0.01F);
  EXPECT_NEAR(draw(renderer).light(0.0F).r, 0.4F, 0.01F) << "back to the initial value";
}

TEST_F(CustomShader, ErrorsNameTheUsersOwnLineAndChangeNothing) {
  const Picture before = draw(renderer);
  write_bytes(folder / "part.glsl", "/* two\nlines */\nfloat f() { return oops; }");
  const auto error = [&](const std::string& text) { return error_of([&] { use(text); }); };
  EXPECT_MENTIONS(error("#include \"gloam/light.glsl\"\n\nvoid main() { nonsense = 1; }"),
                  "mine.frag:3: ");
  EXPECT_MENTIONS(error("\n#include \"part.glsl\"\nvoid main() {}"), "part.glsl:3: ");
  EXPECT_MENTIONS(error("\n#include \"absent.glsl\""), "mine.frag:2: ");
  EXPECT_MENTIONS(error("\nin vec2 normal;\nvoid main() {}"),
                  "mine.frag:2: there is no input 'vec2 normal'");
  EXPECT_MENTIONS(error("uniform sampler2D dirt;\nvoid main() {}"),
                  "mine.frag:1: nothing is bound to 'dirt'");
  EXPECT_MENTIONS(error(""), "mine.frag");
  EXPECT_EQ(difference(draw(renderer), before), 0.0);
}

TEST_F(CustomShader, BaseColorCutsAMaskedSurfaceEvenIfItsAlphaIsIgnored) {
  Character card = character_of({square()}, {.alpha_mode = AlphaMode::mask});
  card.materials[0].base_color_map =
      add_map(card, [](glm::vec2 uv) { return glm::vec4(1, 1, 1, uv.x); });
  renderer = lit_evenly(card);
  use("#include \"gloam/material.glsl\"\nout vec4 c;\n"
      "void main() { c = vec4(base_color().rgb, 1); return; }");
  const Picture picture = draw(renderer, {.transparent = true});
  EXPECT_EQ(glm::ivec2(picture.at(15, 25).a, picture.at(35, 25).a), glm::ivec2(0, 255));
  EXPECT_FALSE(renderer.distance_at({0.3F, 0.5F})) << "it writes no depth either";
}

const std::filesystem::path ageing = GLOAM_SOURCE "/samples/ageing";

Picture aged(Renderer& renderer, float age) {
  Look look = plain;
  look.occlusion = OcclusionMode::none; // Lights the crevices, and leaves their rest value alone.
  look.uniforms["age"] = {age};
  return draw(renderer, look);
}

/// The pixels of blue paint that have turned brown.
std::vector<glm::ivec2> rust_in(const Picture& picture) {
  std::vector<glm::ivec2> rust;
  for (int y = 6; y < 44; ++y)
    for (int x = 6; x < 44; ++x)
      if (picture.at(x, y).r > picture.at(x, y).b)
        rust.emplace_back(x, y);
  return rust;
}

TEST(Ageing, RustBeginsWhereOcclusionIsLowestAndNeverShrinks) {
  const Character panel = character_of({square()}, {.base_color = {0, 0, 1, 1}});
  const Occlusion dark_on_the_left =
      occlusion_by(panel, [](glm::vec3 at) { return 0.5F + 0.5F * at.x; });
  Renderer renderer = lit_evenly(panel, &dark_on_the_left);
  renderer.set_shader(ageing / "paint.frag");
  std::vector<glm::ivec2> before = rust_in(aged(renderer, 0.0F));
  EXPECT_TRUE(before.empty());
  for (int tenths = 1; tenths <= 10; ++tenths) {
    const auto rust = rust_in(aged(renderer, 0.1F * static_cast<float>(tenths)));
    const auto in_order = [](glm::ivec2 a, glm::ivec2 b) {
      return std::pair(a.y, a.x) < std::pair(b.y, b.x);
    };
    EXPECT_TRUE(std::ranges::includes(rust, before, in_order)) << tenths;
    if (before.empty()) {
      EXPECT_TRUE(std::ranges::all_of(rust, [](glm::ivec2 pixel) { return pixel.x < 12; }));
    }
    before = rust;
  }
  EXPECT_GT(before.size(), 38U * 38U * 3 / 4);
}

TEST(Ageing, ARevealMapTakesTheOcclusionsPlace) {
  Character panel = character_of({square()}, {.base_color = {0, 0, 1, 1}});
  panel.materials[0].named_maps["reveal"] =
      add_map(panel, [](glm::vec2 uv) { return glm::vec4(uv.y); });
  for (const char* name : {"velocity", "shift", "blister"})
    panel.materials[0].named_maps[name] = add_map(panel, glm::vec4(0.0F));
  Renderer renderer = lit_evenly(panel);
  renderer.set_shader(ageing / "paint.frag");
  const auto rust = rust_in(aged(renderer, 0.5F));
  ASSERT_FALSE(rust.empty());
  EXPECT_NEAR(rust.back().y, 24, 1);
}

TEST(Ageing, ChromeWoodAndGlassChangeWithAge) {
  const Character prop = character_of({ball()});
  Renderer renderer = lit_evenly(prop);
  for (const char* name : {"chrome.frag", "wood.frag", "glass.frag"}) {
    renderer.set_shader(ageing / name);
    EXPECT_GT(difference(aged(renderer, 0.0F), aged(renderer, 1.0F)), 10.0) << name;
  }
  EXPECT_TRUE(renderer.set_shader(ageing / "../eye/eye.frag").contains("iris_color"));
}

} // namespace
} // namespace gloam::test
