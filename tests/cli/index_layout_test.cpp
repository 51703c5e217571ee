#include "command.hpp"

#include <nlohmann/json.hpp>

#include <array>
#include <cstring>

namespace gloam::test {
namespace {

using IndexLayout = CommandTest;

/// The numbers in a mesh's TEXCOORD_2, read straight from a .glb file's bytes.
std::vector<float> vertex_numbers(const std::string& glb, std::size_t mesh) {
  constexpr std::size_t json_start = 20;
  std::uint32_t length = 0;
  std::memcpy(&length, &glb[12], sizeof length);
  const auto json = nlohmann::json::parse(glb.substr(json_start, length));
  const auto& attributes = json.at("meshes").at(mesh).at("primitives").at(0).at("attributes");
  EXPECT_TRUE(attributes.contains("TEXCOORD_0") && attributes.contains("TEXCOORD_1"));
  const auto& accessor = json.at("accessors").at(attributes.at("TEXCOORD_2").get<std::size_t>());
  const auto& view = json.at("bufferViews").at(accessor.at("bufferView").get<std::size_t>());
  const std::size_t start = json_start + length + 8 + view.value("byteOffset", std::size_t{0});
  std::vector<float> numbers;
  while (numbers.size() < accessor.at("count")) {
    std::array<float, 2> uv{};
    std::memcpy(uv.data(), &glb[start + numbers.size() * sizeof uv], sizeof uv);
    numbers.push_back(uv[0] * 1024 - 0.5F + 1024 * (uv[1] * 1024 - 0.5F));
  }
  return numbers;
}

TEST_F(IndexLayout, NumbersTheVerticesAndExportsTheBake) {
  EXPECT_TRUE(mentions(succeed("bake lid.glb --layout index -o index.glb"), "index.gloam"));
  EXPECT_EQ(vertex_numbers(bytes("index.glb"), 0), (std::vector<float>{0, 1, 2}));
  EXPECT_EQ(vertex_numbers(bytes("index.glb"), 1), (std::vector<float>{3, 4, 5, 6}));
  succeed("bake lid.glb -o plain.glb");
  succeed("export plain.glb");
  EXPECT_EQ(bytes("index.gloam"), bytes("plain.gloam"));
  EXPECT_EQ(succeed("values index.glb --weights lift=1"),
            succeed("values plain.glb --weights lift=1"));
}

TEST_F(IndexLayout, LeavesWithTheNextBake) {
  succeed("bake lid.glb --layout index -o index.glb");
  succeed("bake index.glb -o again.glb");
  succeed("bake lid.glb -o plain.glb");
  EXPECT_EQ(bytes("again.glb"), bytes("plain.glb"));
}

} // namespace
} // namespace gloam::test
