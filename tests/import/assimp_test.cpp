// The formats that assimp reads.
#include "import/models.hpp"

namespace gloam::test {
namespace {

using Assimp = Importing;

std::string pmx_text(const std::string& text) {
  return bytes_of({static_cast<std::int32_t>(text.size())}) + text;
}

/// A PMX 2.0 file of one triangle on one bone, at a height of 8. Only vertex indices take 4 bytes.
std::string pmx_triangle(int last_index = 2) {
  using namespace std::string_literals;
  std::string file = "PMX " + bytes_of({2.0F}) + "\x08\1\0\4\1\1\1\1\1"s + pmx_text("doll") +
                     pmx_text("") + pmx_text(std::string(400, '.')) + pmx_text("") + bytes_of({3});
  for (const glm::vec2 corner : {glm::vec2(0, 0), {0, 1}, {1, 0}})
    file += bytes_of<float>({corner.x, corner.y, 2, 0, 0, -1, 0, 0}) + "\0\0"s + bytes_of({1.0F});
  file += bytes_of({3, 0, 1, last_index, 0, 1}) + pmx_text("skin") + pmx_text("") +
          bytes_of<float>({1, 1, 1, 0.5F, 0, 0, 0, 0, 0, 0, 0}) + '\0' +
          bytes_of<float>({0, 0, 0, 0, 0}) + "\xFF\xFF\0\1\0"s + pmx_text("") + bytes_of({3});
  return file + bytes_of({1}) + pmx_text("centre") + pmx_text("") + bytes_of<float>({0, 8, 0}) +
         '\xFF' + bytes_of({0}) + "\0\0"s + bytes_of<float>({0, 0, 0}) + bytes_of({0, 0, 0, 0});
}

TEST_F(Assimp, ReadsPmxInItsBindPose) {
  options.isolate_assimp = true;
  const Character doll = import("doll.PMX", pmx_triangle());
  EXPECT_LT(distance_between(world_points(doll), {{0, 0, -2}, {0, 1, -2}, {1, 0, -2}}), 1e-6);
  EXPECT_EQ(doll.nodes.at(doll.skins.at(0).joints.at(0)).name, "centre");
  EXPECT_EQ(doll.materials.at(0).name, "skin");
  EXPECT_EQ(doll.materials[0].base_color.a, 0.5F);
  EXPECT_TRUE(was_warned("morphs are left out"));
}

TEST_F(Assimp, WeldsTheCornersOfAnXFileAndTakesATarget) {
  const std::string text = "xof 0303txt 0032\nMesh square {\n4;0;0;0;,1;0;0;,1;1;0;,0;1;0;;\n"
                           "2;3;0,1,2;,3;0,2,3;;\n}\n";
  options.targets = {{write("bent.x", replaced(text, "1;1;0", "1;1;0.5"))}};
  for (const bool isolate : {false, true}) {
    options.isolate_assimp = isolate;
    const Character square = import("a.x", text);
    EXPECT_EQ(first_primitive(square).positions.size(), 4U);
    // The format is left-handed.
    EXPECT_LT(distance_between(world_points(square, {.weights = {{"bent", 1.0F}}}),
                               {{0, 0, 0}, {1, 0, 0}, {1, 1, -0.5}, {0, 1, 0}}),
              1e-6);
  }
}

TEST_F(Assimp, RefusesDamageThatWouldCrashIt) {
  options.isolate_assimp = true;
  EXPECT_TRUE(is_refused("a.3ds", "not a model at all", {"assimp"}));
#ifndef _WIN32
  // assimp allocates what a count claims: here 2 billion vertices.
  const std::string counted = pmx_text("") + bytes_of({3}) + bytes_of({0.0F});
  EXPECT_TRUE(is_refused(
      "a.pmx", replaced(pmx_triangle(), counted, pmx_text("") + bytes_of({2'000'000'000, 0})),
      {"assimp"}));
  // It also follows an index unchecked, here far beyond its address space.
  EXPECT_TRUE(is_refused("a.pmx", pmx_triangle(2'000'000'000), {"assimp crashes on it"}));
#endif
}

} // namespace
} // namespace gloam::test
