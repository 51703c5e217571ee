#include "picture.hpp"
#include "reference/textbook.hpp"

#include <internal/moments.hpp>

#include <gloam/bake.hpp>
#include <gloam/document.hpp>

#include <fmt/core.h>

#include <numbers>

namespace gloam::test {
namespace {

/// Even light from within `degrees` of +X and none from elsewhere. Facing it gives 1.
struct SideLight {
  float degrees = 90.0F;

  float operator()(glm::vec3 to) const {
    const float angle = glm::radians(degrees);
    return to.x > std::cos(angle) ? std::pow(std::sin(angle), -2.0F) : 0.0F;
  }

  [[nodiscard]] Environment environment() const {
    return make_environment(panorama_of(256, [&](glm::vec3 to) { return glm::vec3((*this)(to)); }));
  }
};

/// The diffuse light alone, as the built-in shaders work it out.
Picture diffuse_picture(const Character& character, const Occlusion& occlusion,
                        const Environment& light, const Camera& camera, Look look = plain) {
  const ScratchFolder folder;
  write_bytes(folder / "diffuse.frag", R"(
    #include "gloam/light.glsl"
    #include "gloam/surface.glsl"
    out vec4 c;
    void main() { c = vec4(occlusion * open_diffuse_light(smooth_normal(), smooth_normal()), 1); })");
  Renderer renderer = lit_evenly(character, &occlusion);
  renderer.set_environment(light);
  renderer.set_shader(folder / "diffuse.frag");
  look.transparent = true;
  return draw(renderer, look, camera, 200);
}

/// A square that faces +Z, with an endless wall to its left: half of each mean of the open sky,
/// but for those that are odd in x.
Occlusion beside_a_wall(const Character& character) {
  constexpr float pi = std::numbers::pi_v<float>;
  Moments moments = open_sky({0, 0, 1}) * 0.5F;
  moments.first.x = 2.0F / (3.0F * pi);
  moments.second[0].z = moments.second[2].x = 1.0F / 8.0F;
  Occlusion occlusion = occlusion_by(character, [](glm::vec3) { return 0.5F; });
  occlusion.surfaces[0].directional.harmonics.assign(4, harmonics_of(moments));
  return occlusion;
}

TEST(Directional, LightFromBehindAWallIsMissed) {
  const Character character = character_of({square()});
  const Occlusion occlusion = beside_a_wall(character);
  const Environment from_the_right = SideLight{}.environment();
  const auto light = [&](float turn, float directional) {
    Look look = plain;
    look.light_turn = turn;
    look.directional = directional;
    return diffuse_picture(character, occlusion, from_the_right, head_on, look).light(0.0F).r;
  };
  // The truth is 0.5 and 0. Three bands see the light as 1/2 + 3x/4, and so give 1/4 +- 1/(2 pi).
  EXPECT_NEAR(light(0.0F, 1.0F), 0.409F, 0.01F);
  EXPECT_NEAR(light(180.0F, 1.0F), 0.091F, 0.01F);
  EXPECT_NEAR(light(0.0F, 0.0F), 0.25F, 0.01F);
}

TEST(Directional, AMirrorIsDarkTowardTheWallAlone) {
  const Character mirror = character_of({square()}, {.metallic = 1.0F, .roughness = 0.0F});
  const Occlusion occlusion = beside_a_wall(mirror);
  Renderer renderer = lit_evenly(mirror, &occlusion, 1.0F);
  EXPECT_GT(draw(renderer, plain, {.eye = {-5, 0, 5}}).light(0.0F).r, 0.95F);
  EXPECT_LT(draw(renderer, plain, {.eye = {5, 0, 5}}).light(0.0F).r, 0.05F);
  const glm::vec3 shown =
      glm::vec3(draw(renderer, {.view = View::bent_normals}).middle()) / 127.5F - 1.0F;
  EXPECT_LT(glm::distance(shown, glm::normalize(glm::vec3(2.0F, 0.0F, std::numbers::pi))), 0.01F);
}

TEST(Directional, TheRestValueStillTurnsWithAMorphedNormal) {
  Character character = character_of({square()});
  character.targets = {"tilt"};
  character.meshes[0].targets = {0};
  character.meshes[0].weights = {1.0F};
  character.meshes[0].primitives[0].morphs = {
      {{0, 1, 2, 3}, std::vector(4, glm::vec3(0.0F)), std::vector(4, glm::vec3(0, 1, -1))}};
  const Occlusion occlusion = beside_a_wall(character);
  Renderer renderer = lit_evenly(character, &occlusion);
  const Picture picture =
      draw(renderer, {.view = View::bent_normals, .occlusion = OcclusionMode::rest});
  EXPECT_LT(glm::distance(glm::vec3(picture.middle()) / 127.5F - 1.0F,
                          glm::normalize(glm::vec3(2.0F, std::numbers::pi, 0.0F))),
            0.01F);
}

/// Traces the light at each vertex, and draws it as the occlusion would be.
Picture traced_picture(const Character& character, SideLight side, const Camera& camera) {
  const Pose pose = rest_pose(character);
  std::vector<textbook::Place> places;
  for (const Surface& surface : surfaces_of(character)) {
    const PosedVertices posed = pose_vertices(character, pose, surface);
    for (std::size_t vertex = 0; vertex < posed.positions.size(); ++vertex)
      places.push_back({posed.positions[vertex], posed.normals[vertex]});
  }
  const auto light =
      textbook::trace(character, pose, places, {.rays = 400, .stratified = true}, side);
  std::size_t next = 0;
  return diffuse_picture(character,
                         occlusion_by(character, [&](glm::vec3) { return light[next++]; }),
                         even_light(1.0F), camera);
}

double error_on_the_model(const Picture& picture, const Picture& truth) {
  double sum = 0.0;
  int count = 0;
  for (int y = 0; y < truth.pixels.height; ++y) {
    for (int x = 0; x < truth.pixels.width; ++x) {
      if (truth.at(x, y).a < 255)
        continue;
      sum += std::pow(picture.light_at(x, y).r - truth.light_at(x, y).r, 2);
      ++count;
    }
  }
  return std::sqrt(sum / count);
}

TEST(Directional, TheHeadIsNearerToTheTracedLightWithEach) {
  GLOAM_REQUIRE_ASSETS();
  Character head = read_gltf(assets() / "head.glb").character();
  head.targets.clear();
  head.meshes[0].targets.clear();
  head.meshes[0].weights.clear();
  for (Primitive& primitive : head.meshes[0].primitives)
    primitive.morphs.clear();
  const Camera front{{0.0, -0.02, 1.0}, {0.0, -0.02, 0.0}};
  const Occlusion with_harmonics = bake(head, {.bent_normals = true, .harmonics = true});
  Occlusion with_bent_normals = with_harmonics;
  Occlusion with_neither = with_harmonics;
  for (std::size_t surface = 0; surface < with_harmonics.surfaces.size(); ++surface) {
    with_bent_normals.surfaces[surface].directional.harmonics.clear();
    with_neither.surfaces[surface].directional = {};
  }
  for (const SideLight side : {SideLight{90.0F}, SideLight{45.0F}}) {
    const Picture truth = traced_picture(head, side, front);
    const Environment light = side.environment();
    const auto error = [&](const Occlusion& occlusion) {
      return error_on_the_model(diffuse_picture(head, occlusion, light, front), truth);
    };
    const glm::dvec3 errors(error(with_neither), error(with_bent_normals), error(with_harmonics));
    fmt::print("light within {} degrees: occlusion {:.4f}, bent normals {:.4f}, harmonics {:.4f}\n",
               side.degrees, errors.x, errors.y, errors.z);
    EXPECT_LT(errors.y, 0.9 * errors.x);
    EXPECT_LT(errors.z, 1.02 * errors.y);
  }
}

} // namespace
} // namespace gloam::test
