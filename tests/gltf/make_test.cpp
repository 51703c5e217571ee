// make_document writes all of a character, and a bake leaves it whole.
#include "model.hpp"

#include <glm/gtc/matrix_transform.hpp>

namespace gloam::test {
namespace {

Primitive skinned_quad() {
  Primitive quad{.positions = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}},
                 .normals = std::vector(4, glm::vec3(0, 0, 1)),
                 .triangles = {{0, 1, 2}, {0, 2, 3}},
                 .morphs = {{{2}, {{0, 0, 1}}, {{0.5F, 0, 0}}}, {{0, 3}, {{1, 0, 0}, {2, 0, 0}}}},
                 .tangents = std::vector(4, glm::vec4(1, 0, 0, -1)),
                 .uv_sets = {std::vector(4, glm::vec2(0.25F)), std::vector(4, glm::vec2(0.5F))},
                 .colors = std::vector(4, glm::vec4(0.1F, 0.2F, 0.3F, 0.4F)),
                 .influences_per_vertex = 5,
                 .polygon_sizes = {4},
                 .material = 0};
  for (int vertex = 0; vertex < 4; ++vertex)
    quad.influences.insert(quad.influences.end(),
                           {{4, 0.5F}, {1, 0.25F}, {0, 0.125F}, {2, 0.0625F}, {3, 0.0625F}});
  return quad;
}

Material rich_material() {
  const Texture texture{.image = 1,
                        .uv_set = 1,
                        .transform = {{0, -2, 0}, {3, 0, 0}, {0.5F, 0.25F, 1}},
                        .wrap_u = Wrap::mirror,
                        .wrap_v = Wrap::clamp,
                        .nearest = true};
  return {.name = "skin",
          .base_color = {0.5F, 0.25F, 1, 0.75F},
          .normal_scale = 0.5F,
          .transmission = 0.25F,
          .emissive = {4, 2, 0},
          .alpha_mode = AlphaMode::mask,
          .alpha_cutoff = 0.3F,
          .double_sided = true,
          .base_color_map = texture,
          .normal_map = texture,
          .emissive_map = Texture{.image = 0},
          .skin = true,
          .named_maps = {{"blood", texture}}};
}

Character rich_character() {
  Character character{.roots = {0, 1, 6}, .targets = {"jaw", "smile"}};
  character.meshes = {{"face", {skinned_quad()}, {0, 1}, {0.5F, 0.25F}}};
  character.nodes.resize(7);
  character.nodes[0] = {.name = "face", .mesh = 0, .skin = 0};
  character.nodes[1] = {.children = {2, 3, 4, 5}, .translation = {0.1, 2, 3}, .scale = {1, -2, 1}};
  character.nodes[2].matrix = glm::rotate(glm::dmat4(1.0), 1.0, {0, 1, 0});
  character.nodes[6] = {.mesh = 0, .weights = {1, 0}};
  character.nodes[6].instances = {glm::scale(*character.nodes[2].matrix, {1, -2, 3})};
  character.skins = {
      {"rig", {1, 2, 3, 4, 5}, std::vector(5, glm::translate(glm::mat4(1), {1, 0, 0}))}};
  character.clips = {
      {"nod",
       {{5, Property::rotation, Interpolation::linear, {0, 1}, {0, 0, 0, 1, 0.6F, 0, 0, 0.8F}},
        {0,
         Property::weights,
         Interpolation::cubic,
         {0, 1},
         {0, 0, 0, 1, 2, 0, 0, 0, 1, 0, 0, 0}}}}};
  character.materials = {rich_material()};
  character.images = {{.name = "lost"}, encode_png({1, 1, {1, 2, 3, 4}})};
  return character;
}

class Make : public GltfTest {
protected:
  Character written = rich_character();
  Character result = read(baked(saved(make_document(written)))).character();
};

TEST_F(Make, KeepsEveryVertexArray) {
  const Primitive& before = written.meshes[0].primitives[0];
  const Primitive& after = result.meshes.at(0).primitives.at(0);
  EXPECT_EQ(result.targets, written.targets);
  EXPECT_EQ(after.triangles, before.triangles);
  EXPECT_EQ(after.tangents, before.tangents);
  EXPECT_EQ(after.uv_sets, before.uv_sets);
  EXPECT_EQ(after.colors, before.colors);
  EXPECT_EQ(after.polygon_sizes, before.polygon_sizes);
  for (std::size_t target = 0; target < 2; ++target) {
    EXPECT_EQ(after.morphs.at(target).vertices, before.morphs[target].vertices);
    EXPECT_EQ(after.morphs.at(target).normals, before.morphs[target].normals);
  }
}

TEST_F(Make, PosesTheSame) {
  for (const PoseRequest& request : {PoseRequest{}, PoseRequest{.clip = "nod", .time = 0.4}})
    for (const Surface& surface : surfaces_of(written)) {
      const auto before = pose_vertices(written, make_pose(written, request), surface);
      const auto after = pose_vertices(result, make_pose(result, request), surface);
      for (std::size_t vertex = 0; vertex < 4; ++vertex)
        EXPECT_LT(glm::distance(after.positions.at(vertex), before.positions[vertex]), 1e-5);
    }
}

TEST_F(Make, KeepsTheMaterialButNotItsLostImage) {
  const auto factors = [](const Material& of) {
    return std::tie(of.name, of.base_color, of.metallic, of.roughness, of.normal_scale,
                    of.transmission, of.emissive, of.alpha_mode, of.alpha_cutoff, of.double_sided,
                    of.skin);
  };
  const Material& material = result.materials.at(0);
  EXPECT_TRUE(factors(material) == factors(written.materials[0]));
  EXPECT_FALSE(material.emissive_map);
  for (const Texture& map : {material.base_color_map.value(), material.named_maps.at("blood")}) {
    EXPECT_EQ(result.images.at(map.image).bytes, written.images[1].bytes);
    EXPECT_TRUE(map.uv_set == 1 && map.wrap_u == Wrap::mirror && map.wrap_v == Wrap::clamp &&
                map.nearest);
    EXPECT_LT(glm::distance(map.transform * glm::vec3(1, 1, 1), {3.5F, -1.75F, 1}), 1e-5);
  }
}

} // namespace
} // namespace gloam::test
