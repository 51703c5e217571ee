#include "scenes.hpp"

#include <internal/panorama.hpp>
#include <render/convolve.hpp>

namespace gloam::test {

Primitive square(glm::vec3 center, float half_side) {
  Primitive primitive{.triangles = {{0, 1, 2}, {0, 2, 3}}, .uv_sets = {{}}};
  for (const glm::vec2 corner : {glm::vec2(-1, -1), {1, -1}, {1, 1}, {-1, 1}}) {
    primitive.positions.push_back(center + half_side * glm::vec3(corner, 0.0F));
    primitive.normals.emplace_back(0.0F, 0.0F, 1.0F);
    primitive.uv_sets[0].push_back(0.5F + glm::vec2(0.5F, -0.5F) * corner);
  }
  return primitive;
}

Primitive ball() {
  constexpr unsigned steps = 24;
  Primitive primitive{.uv_sets = {{}}};
  for (unsigned row = 0; row <= steps; ++row) {
    for (unsigned column = 0; column <= steps; ++column) {
      const glm::vec2 place = glm::vec2(column, row) / float{steps};
      primitive.positions.push_back(panorama_direction(place) * glm::vec3(1, 1, -1));
      primitive.uv_sets[0].push_back(place);
      const unsigned here = row * (steps + 1) + column;
      if (row < steps && column < steps)
        primitive.triangles.insert(
            primitive.triangles.end(),
            {{here, here + steps + 1, here + 1}, {here + 1, here + steps + 1, here + steps + 2}});
    }
  }
  primitive.normals = primitive.positions;
  return primitive;
}

Character character_of(std::vector<Primitive> primitives, const Material& material) {
  Character character{.nodes = {{.name = "prop", .mesh = 0}}, .roots = {0}};
  for (Primitive& primitive : primitives) {
    primitive.material = character.materials.size();
    character.materials.push_back(material);
  }
  character.meshes.push_back({.primitives = std::move(primitives)});
  return character;
}

Occlusion occlusion_by(const Character& character, const std::function<float(glm::vec3)>& value) {
  Occlusion occlusion;
  for (const Surface& surface : surfaces_of(character)) {
    const Primitive& primitive = primitive_of(character, surface);
    std::vector<glm::vec4>& rest = occlusion.surfaces.emplace_back().rest;
    for (std::size_t vertex = 0; vertex < primitive.positions.size(); ++vertex)
      rest.emplace_back(primitive.normals[vertex], value(primitive.positions[vertex]));
  }
  return occlusion;
}

Texture add_map(Character& character, const std::function<glm::vec4(glm::vec2)>& color) {
  Pixels pixels{16, 16};
  for (int texel = 0; texel < 16 * 16; ++texel) {
    const glm::vec4 value =
        glm::round(255.0F * color((glm::vec2(glm::ivec2(texel % 16, texel / 16)) + 0.5F) / 16.0F));
    for (int channel = 0; channel < 4; ++channel)
      pixels.rgba.push_back(static_cast<std::uint8_t>(value[channel]));
  }
  character.images.push_back(encode_png(pixels));
  return {.image = character.images.size() - 1};
}

Texture add_map(Character& character, glm::vec4 color) {
  return add_map(character, [&](glm::vec2) { return color; });
}

Panorama panorama_of(int width, const std::function<glm::vec3(glm::vec3)>& radiance) {
  Panorama panorama{width, width / 2};
  for (int y = 0; y < panorama.height; ++y)
    for (int x = 0; x < width; ++x)
      panorama.pixels.push_back(radiance(
          panorama_direction((glm::vec2(x, y) + 0.5F) / glm::vec2(width, panorama.height))));
  return panorama;
}

Environment even_light(float radiance) {
  const CubeMap cube{1, std::vector(6, glm::vec3(radiance))};
  const Environment::Maps maps{{1, 1, {glm::vec3(radiance)}}, cube, {cube}, cube, {1, 0, 0}};
  return {std::make_shared<Environment::Maps>(maps)};
}

MorphingSquare::MorphingSquare() : character(character_of({square()}, {.name = "panel"})) {
  character.meshes.push_back({.primitives = {square({}, 0.1F)}});
  character.nodes.push_back({.name = "satellite", .translation = {1.5, 0.0, 0.0}, .mesh = 1});
  character.roots.push_back(1);
  character.targets = {"open"};
  character.meshes[0].targets = {0};
  character.meshes[0].primitives[0].morphs = {{.vertices = {0}, .positions = {{-0.01F, 0, 0}}}};
  character.clips = {
      {"fade", {{.property = Property::weights, .times = {0, 1}, .values = {0, 1}}}}};
  occlusion = occlusion_by(character, [](glm::vec3) { return 0.2F; });
  occlusion.surfaces[0].targets = {
      {.vertices = {0, 1, 2, 3}, .deltas = std::vector(4, glm::vec4(0, 0, 0, 0.6F))}};
  for (glm::vec4& value : occlusion.surfaces[1].rest)
    value.w = 1.0F;
}

void MorphingSquare::add_joint_correction() {
  JointInput& joint = occlusion.corrections.joints.emplace_back();
  joint.low.fill(-2.0F);
  joint.high.fill(2.0F);
  // Entry 1 of the matrix is sin(angle). The bias keeps the one ReLU unit in its linear range.
  occlusion.corrections.networks = {{.vertices = {0, 1, 2, 3},
                                     .joint_inputs = {1},
                                     .layers = {{1.0F, 1.0F}},
                                     .output = std::vector(4, 0.4F)}};
}

} // namespace gloam::test
