#include "picture.hpp"

#include <algorithm>

namespace gloam::test {
namespace {

TEST(Views, GreyLevelIsTheClampedBlend) {
  const MorphingSquare square_scene;
  Renderer renderer = lit_evenly(square_scene.character, &square_scene.occlusion);
  for (const float weight : {0.0F, 0.3F, 1.0F, 2.0F, -1.0F, 0.0F}) {
    renderer.set_pose(make_pose(square_scene.character, {.weights = {{"open", weight}}}));
    const auto level =
        static_cast<int>(std::lround(255.0F * std::clamp(0.2F + 0.6F * weight, 0.0F, 1.0F)));
    EXPECT_EQ(draw(renderer, {.view = View::occlusion}).middle(),
              glm::ivec4(level, level, level, 255));
  }
}

TEST(Views, WipeNormalsChangeAndWires) {
  const MorphingSquare square_scene;
  Renderer renderer = lit_evenly(square_scene.character, &square_scene.occlusion);
  renderer.set_pose(make_pose(square_scene.character, {.weights = {{"open", 1.0F}}}));
  const Picture wiped = draw(renderer, {.view = View::occlusion, .wipe = {{0.4F, 0.6F}}});
  EXPECT_EQ(
      glm::ivec4(wiped.at(18, 25).r, wiped.at(21, 25).r, wiped.at(28, 25).r, wiped.at(31, 25).r),
      glm::ivec4(255, 51, 51, 204));
  EXPECT_LT(glm::distance(glm::vec3(draw(renderer, {.view = View::normals}).middle()),
                          glm::vec3(127.5F, 127.5F, 255.0F)),
            1.0F);

  const glm::ivec4 opened = draw(renderer, {.view = View::change}).middle();
  EXPECT_GT(opened.r, opened.b + 100);
  const Picture wires = draw(renderer, {.view = View::wireframe});
  EXPECT_LT(wires.at(24, 25).r, wires.at(15, 15).r - 50) << "the diagonal is an edge";
}

TEST(Views, MirroredAndInstancedSurfacesKeepTheirFronts) {
  Character character = character_of({square({0.6F, 0.0F, 0.0F}, 0.3F)});
  character.nodes[0].instances = {glm::dmat4(1.0), glm::dmat4(1.0)};
  character.nodes[0].instances[1][0].x = -1.0;
  Renderer renderer = lit_evenly(character);
  const Picture picture = draw(renderer, {.view = View::occlusion, .transparent = true});
  EXPECT_EQ(glm::ivec3(picture.at(13, 25).a, picture.middle().a, picture.at(37, 25).a),
            glm::ivec3(255, 0, 255));
  EXPECT_NEAR(renderer.distance_at({0.74F, 0.5F}).value_or(0.0F), 100.0F, 0.01F);
  EXPECT_FALSE(renderer.distance_at({0.5F, 0.5F}));
}

TEST(Views, HiddenNodesAndOtherLevelsOfDetailAreNotDrawn) {
  Character character = character_of({square()});
  character.meshes.push_back({.primitives = {square({0, 0, 1})}});
  character.meshes.push_back({.primitives = {square({0.5F, 0, 2}, 3.0F)}});
  character.nodes[0].lower_levels = {1};
  character.nodes.insert(character.nodes.end(),
                         {{.mesh = 1}, {.children = {3}, .hidden = true}, {.mesh = 2}});
  character.roots.push_back(2);
  const Occlusion occlusion =
      occlusion_by(character, [](glm::vec3 at) { return 0.2F + 0.4F * at.z; });
  require_context();
  for (const std::size_t level : {0, 1}) {
    Renderer renderer(character, &occlusion, {.level_of_detail = level});
    EXPECT_EQ(draw(renderer, {.view = View::occlusion}).middle().r, level == 0 ? 51 : 153);
    renderer.set_environment(even_light(0.0F));
    const Look keyed{.main_light = {0, 0, 1}, .key = 1.0F};
    EXPECT_GT(draw(renderer, keyed).middle().r, 150) << "they cast no shadow either";
  }
}

TEST(Views, RefusesWhatIsNotOfItsCharacter) {
  const MorphingSquare square_scene;
  const Character other = character_of({ball()});
  EXPECT_MENTIONS(error_of([&] { (void)lit_evenly(other, &square_scene.occlusion); }),
                  "not a bake of");
  Renderer renderer = lit_evenly(other);
  EXPECT_MENTIONS(error_of([&] { renderer.set_pose(make_pose(square_scene.character)); }),
                  "not one of");
  EXPECT_MENTIONS(error_of([&] { renderer.replace_surface(1, {}); }), "no surface 1");
  EXPECT_MENTIONS(error_of([&] { (void)draw(renderer, plain, {.eye = {0, 0, 0}}); }), "apart");
}

} // namespace
} // namespace gloam::test
