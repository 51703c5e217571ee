// The formats that assimp reads.
#include "import/models.hpp"

namespace gloam::test {
namespace {

using Assimp = Importing;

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
  EXPECT_TRUE(is_refused("a.x", "xof 0303txt 0032\nMesh a {\n2000000000;0;0;0;;\n}\n", {"assimp"}));
#endif
}

} // namespace
} // namespace gloam::test
