#include "model.hpp"

#include <webp/encode.h>

namespace gloam::test {
namespace {

using Images = GltfTest;

TEST_F(Images, WebpDecodesAndIsPreferredToCodecsThatDoNot) {
  const std::vector<std::uint8_t> rgba{10, 20, 30, 255, 40, 50, 60, 128};
  std::uint8_t* encoded = nullptr;
  const std::size_t size = WebPEncodeLosslessRGBA(rgba.data(), 2, 1, 8, &encoded);
  Model model = triangle_model();
  model.json["images"] = {
      {{"bufferView", model.add_view("DDS ")}},
      {{"bufferView", model.add_view({reinterpret_cast<char*>(encoded), size})}}};
  WebPFree(encoded);
  model.json["textures"] = parse(
      R"([{"extensions": {"EXT_texture_avif": {"source": 0}, "EXT_texture_webp": {"source": 1}}}])");
  model.json["materials"] =
      parse(R"([{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}])");
  const Character character = read(model).character();
  Image image = character.images.at(character.materials[0].base_color_map.value().image);
  EXPECT_EQ(decode_image(image).value().rgba, rgba);
  image.bytes.resize(size - 8);
  EXPECT_FALSE(decode_image(image));
}

TEST_F(Images, AreFoundInTextureFoldersAndNowhereElseOutside) {
  for (const char* name : {"Models", "other", "Textures", "far"})
    std::filesystem::create_directory(folder / name);
  write_bytes(folder / "Textures/Hair.png", "hair");
  write_bytes(folder / "far/skin.png", "skin");
  write_bytes(folder / "secret.png", "secret");
  const auto size_found = [&](const std::string& home, const char* uri,
                              const ReadOptions& options = {}) {
    Model model = triangle_model();
    model.json["images"][0]["uri"] = uri;
    write_bytes(folder / home / "hero.glb", model.glb());
    return read_gltf(folder / home / "hero.glb", options).character().images[0].bytes.size();
  };
  EXPECT_EQ(size_found("Models", "C:\\old\\hair.png"), 4);
  EXPECT_EQ(size_found("Models", "../Textures/Hair.png"), 4);
  EXPECT_EQ(size_found("other", "../Textures/Hair.png"), 0);
  EXPECT_EQ(size_found("Models", "skin.png"), 0);
  EXPECT_EQ(size_found("Models", "maps/skin.png", {.texture_folders = {folder / "far"}}), 4);
  EXPECT_EQ(size_found("Models", "../secret.png", {.texture_folders = {folder / "far"}}), 0);
}

} // namespace
} // namespace gloam::test
