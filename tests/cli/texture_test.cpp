// Occlusion maps, against the form factors of square lids.
#include "command.hpp"
#include "reference/shapes.hpp"

#include <baker/map_lookup.hpp>

#include <gloam/document.hpp>

#include <nlohmann/json.hpp>

#include <fstream>

namespace gloam::test {
namespace {

/// Two triangles about (x, 0, 0). `uv_of` takes a corner's x and z from 0 to 1.
Primitive mapped_floor(float x, float half_side, const std::function<glm::vec2(glm::vec2)>& uv_of) {
  Primitive floor = shapes::floor({x, 0, 0}, half_side);
  floor.uv_sets.emplace_back();
  for (const glm::vec3& position : floor.positions)
    floor.uv_sets[0].push_back(
        uv_of(glm::vec2(position.x - x, position.z) / half_side / 2.0F + 0.5F));
  floor.material = 0;
  return floor;
}

glm::vec2 inset_uv(glm::vec2 square) {
  return 0.125F + 0.75F * square;
}

/// The lid is 2 wide, and has no UVs.
Character with_lid(Primitive floor, float height = 1.0F) {
  Character character{.materials = {{.name = "floor"}, {.name = "lid"}}};
  shapes::add(character, "floor", std::move(floor));
  shapes::add(character, "lid", shapes::floor({0, height, 0}, 1.0F));
  character.meshes[1].primitives[0].material = 1;
  return character;
}

class Textures : public CommandTest {
protected:
  Textures() { save(with_lid(mapped_floor(0, 3, inset_uv)), "floor.glb"); }

  [[nodiscard]] Pixels first_map(const std::string& file) const {
    return *decode_image(read_gltf(folder / file).occlusion()->maps.at(0).image);
  }

  static double texel_at(const Pixels& map, glm::vec2 uv) {
    const glm::ivec2 at(uv * glm::vec2(map.width, map.height));
    return map.rgba[4 * static_cast<std::size_t>(at.y * map.width + at.x)] / 255.0;
  }

  /// What gloam's runtimes draw in the middle of a floor, which is on its diagonal.
  [[nodiscard]] float drawn_in_middle(const std::string& file, std::size_t surface,
                                      const PoseRequest& pose = {}) const {
    const Document document = read_gltf(folder / file);
    const Character& character = document.character();
    const Primitive& floor = primitive_of(character, surfaces_of(character)[surface]);
    const glm::uvec3 corners = floor.triangles[0];
    const auto values =
        blend_occlusion(character, *document.occlusion(), make_pose(character, pose));
    glm::vec3 weights(0.5F);
    for (int corner = 0; corner < 3; ++corner)
      if (std::ranges::count(
              std::array{floor.triangles[1].x, floor.triangles[1].y, floor.triangles[1].z},
              corners[corner]) == 0)
        weights[corner] = 0.0F;
    const std::vector<float>& own = values[surface];
    return MapLookup(character, *document.occlusion())
        .at(surface, corners + static_cast<std::uint32_t>(4 * surface), weights,
            glm::dot(weights, {own[corners.x], own[corners.y], own[corners.z]}))
        .joined;
  }

  void write_png(const Pixels& pixels, const std::string& name) const {
    const std::vector<std::byte> png = encode_png(pixels).bytes;
    std::ofstream(folder / name, std::ios::binary)
        .write(reinterpret_cast<const char*>(png.data()), std::ssize(png));
  }
};

TEST_F(Textures, HoldAShadowThatNoVertexHas) {
  succeed("bake floor.glb --texture 128 --rays 1024");
  const Pixels map = first_map("floor.baked.glb");
  ASSERT_EQ(map.width, 128);
  for (int column = 16; column < 112; ++column) {
    const float u = (static_cast<float>(column) + 0.5F) / 128;
    EXPECT_NEAR(texel_at(map, {u, 0.5F}), open_under_lid(8 * (u - 0.5), 1), 0.012) << column;
  }
  EXPECT_NEAR(texel_at(map, {0.01F, 0.5F}), open_under_lid(3, 1), 0.012) << "the padding";
  EXPECT_GT(probe_value("floor.baked.glb"), 0.98);
  EXPECT_NEAR(drawn_in_middle("floor.baked.glb", 0), open_under_lid(0, 1), 0.012);

  const auto report =
      nlohmann::json::parse(succeed("verify floor.baked.glb --json --rays 64"))["maps"][0];
  EXPECT_EQ(report["material"], "floor");
  EXPECT_GT(report["vertices"], 0.1);
  EXPECT_LT(report["texture"], 0.005);
  EXPECT_LT(report["stored"], 0.005);
}

TEST_F(Textures, AverageThePosesThatShowATexelAndMoveWithTheVertices) {
  Character character = with_lid(mapped_floor(0, 0.1F, inset_uv), 0.01F);
  shapes::add_target(character, "open", [](glm::vec3 at) { return at + glm::vec3(100, 0, 0); });
  save(character, "shut.glb");
  succeed("bake shut.glb --texture 32");
  EXPECT_GT(texel_at(first_map("shut.baked.glb"), {0.5F, 0.5F}), 0.95);
  EXPECT_LT(drawn_in_middle("shut.baked.glb", 0), 0.02);
  EXPECT_GT(drawn_in_middle("shut.baked.glb", 0, {.weights = {{"open", 1.0F}}}), 0.95);
}

TEST_F(Textures, GiveMirroredHalvesTheirWeightedMean) {
  Character character = with_lid(mapped_floor(0, 0.01F, inset_uv));
  const auto mirrored = [](glm::vec2 at) { return inset_uv({1 - at.x, at.y}) + glm::vec2(1, 0); };
  shapes::add(character, "twin", mapped_floor(50, 0.01F, mirrored));
  save(character, "twins.glb");
  succeed("bake twins.glb --texture 32 --rays 2048");
  const double shaded = open_under_lid(0, 1);
  EXPECT_NEAR(texel_at(first_map("twins.baked.glb"), {0.5F, 0.5F}),
              (shaded * shaded + 1) / (shaded + 1), 0.01);
  EXPECT_NEAR(drawn_in_middle("twins.baked.glb", 0), shaded, 0.01);
  EXPECT_NEAR(drawn_in_middle("twins.baked.glb", 2), 1.0, 0.01);
}

TEST_F(Textures, AreARampWhereTheUvsCannotHoldThem) {
  const auto expect_ramp = [&](const Character& character, const std::string& fault) {
    save(character, "odd.glb");
    EXPECT_TRUE(mentions(gloam("bake odd.glb --texture 32 --rays 2048 -o odd.gltf").err, fault));
    // Without the extension's name, it is read as any other program reads it.
    std::string text = bytes("odd.gltf");
    for (std::size_t at = 0; (at = text.find("GLOAM_occlusion")) != std::string::npos;)
      text[at] = 'X';
    std::ofstream(folder / "stock.gltf") << text;
    const auto json = nlohmann::json::parse(text);
    const std::size_t material = json["meshes"][0]["primitives"][0]["material"];
    const auto& info = json["materials"][material]["occlusionTexture"];
    const Document stock = read_gltf(folder / "stock.gltf");
    const Pixels ramp = *decode_image(
        stock.character().images.at(json["textures"][info["index"].get<int>()]["source"]));
    const glm::vec2 uv = stock.character().meshes[0].primitives[0].uv_sets.at(info["texCoord"])[0];
    EXPECT_NEAR(texel_at(ramp, uv), open_under_lid(0, 1), 0.01) << fault;
    succeed("bake odd.gltf -o undone.glb");
    succeed("bake odd.glb");
    EXPECT_EQ(bytes("undone.glb"), bytes("odd.baked.glb"));
  };
  expect_ramp(with_lid(shapes::floor({0, 0, 0}, 0.01F)),
              "'default': UV set 0 is missing on 'floor'");
  expect_ramp(with_lid(mapped_floor(0, 0.01F, [](glm::vec2 at) { return 3.0F * at; })),
              "'floor': UV set 0 is tiled");
  expect_ramp(with_lid(mapped_floor(0, 0.01F, [](glm::vec2) { return glm::vec2(0.3F); })),
              "'floor': UV set 0 is stacked");
  Character copies = with_lid(mapped_floor(0, 0.01F, inset_uv));
  shapes::add(copies, "copy", mapped_floor(50, 0.01F, inset_uv));
  expect_ramp(copies, "'floor': UV set 0 is stacked");
}

TEST_F(Textures, UseTheChosenUvSet) {
  Primitive floor = mapped_floor(0, 3, inset_uv);
  floor.uv_sets.insert(floor.uv_sets.begin(), std::vector(4, glm::vec2(0.0F)));
  save(with_lid(floor), "second.glb");
  succeed("bake second.glb --texture 64 --uv-set 1 --layout index -o second.gltf");
  EXPECT_EQ(
      nlohmann::json::parse(bytes("second.gltf"))["materials"][0]["occlusionTexture"]["texCoord"],
      1);
  EXPECT_NEAR(drawn_in_middle("second.gltf", 0), open_under_lid(0, 1), 0.03);
}

TEST_F(Textures, LeaveAPackedMapWholeAndAreUndoneByTheNextBake) {
  succeed("bake floor.glb -o plain.gltf");
  write_png({1, 1, {10, 20, 30, 255}}, "packed.png");
  auto json = nlohmann::json::parse(bytes("plain.gltf"));
  json["images"] = {{{"uri", "packed.png"}}};
  json["textures"] = {{{"source", 0}}};
  json["materials"][0]["occlusionTexture"] = {{"index", 0}, {"strength", 0.5}};
  json["materials"][0]["pbrMetallicRoughness"]["metallicRoughnessTexture"] = {{"index", 0}};
  std::ofstream(folder / "packed.gltf") << json;

  EXPECT_TRUE(mentions(gloam("bake packed.gltf --texture 32 --threads 1 -o once.glb").err,
                       "'floor': the bake's occlusion map takes the place of the model's own"));
  const Document baked = read_gltf(folder / "once.glb",
                                   {.on_warning = [](const std::string& text) { FAIL() << text; }});
  const Character& character = baked.character();
  EXPECT_EQ(
      decode_image(character.images.at(character.materials[0].metallic_roughness_map->image))->rgba,
      (std::vector<std::uint8_t>{10, 20, 30, 255}));
  EXPECT_EQ(first_map("once.glb").width, 32);
  succeed("bake once.glb --texture 32 -o twice.glb");
  EXPECT_EQ(bytes("twice.glb"), bytes("once.glb"));
  succeed("bake once.glb -o undone.gltf");
  for (const char* array : {"materials", "textures"})
    EXPECT_EQ(nlohmann::json::parse(bytes("undone.gltf"))[array], json[array]);
}

TEST_F(Textures, CanBePaintedOnWhichVerifyAndDiffSee) {
  succeed("bake floor.glb --texture 128");
  succeed("bake floor.glb --texture 128 --seed 1 -o reseeded.glb");
  succeed("diff floor.baseline floor.baked.glb --update");
  succeed("diff floor.baseline reseeded.glb");
  succeed("verify floor.baked.glb --tolerance 0.02 --rays 32");
  succeed("maps floor.baked.glb maps");
  succeed("maps floor.baked.glb maps --painted -o same.glb");
  EXPECT_EQ(bytes("same.glb"), bytes("floor.baked.glb"));

  write_png({1, 1, {255, 255, 255, 255}}, "maps/floor_occlusion.png");
  expect_refusal("maps floor.baked.glb maps", "may have been painted on");
  succeed("maps floor.baked.glb maps --painted");
  EXPECT_GT(drawn_in_middle("floor.baked.glb", 0), 0.98);
  const Outcome difference = gloam("diff floor.baseline floor.baked.glb");
  EXPECT_EQ(difference.status, 1);
  EXPECT_TRUE(mentions(difference.out, "the occlusion map of floor changed"));
  EXPECT_EQ(difference.err, "");
  EXPECT_EQ(gloam("verify floor.baked.glb --tolerance 0.02 --rays 32").status, 1);
  succeed("bake floor.glb");
  EXPECT_TRUE(
      mentions(gloam("diff floor.baseline floor.baked.glb").out, "map of floor is missing"));
}

TEST_F(Textures, RefuseWhatCannotWork) {
  expect_refusal("bake floor.glb --texture 8193", "8192");
  expect_refusal("bake floor.glb --uv-set 1", "--uv-set needs --texture");
  expect_refusal("bake floor.glb --texture 64 --layout color", "twice");
  succeed("bake floor.glb");
  expect_refusal("maps floor.baked.glb maps", "bake it with --texture");
  succeed("bake floor.glb --texture 16");
  expect_refusal("maps floor.baked.glb . --painted", "none of this model's maps");
  std::ofstream(folder / "floor_occlusion.png") << "\x89PNG";
  expect_refusal("maps floor.baked.glb . --painted", "damaged");
}

} // namespace
} // namespace gloam::test
