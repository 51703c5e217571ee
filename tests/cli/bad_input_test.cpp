#include "command.hpp"

#include <fmt/core.h>

namespace gloam::test {
namespace {

/// One triangle. Its buffer has three positions, the same with a NaN, and the indices 0, 1, 2, 7.
constexpr std::string_view triangle_gltf = R"({
  "asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}],
  "nodes": [{"mesh": 0, "children": [1]}, {"name": "leaf"}],
  "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 2, "targets": [{"POSITION":0}]}]}],
  "buffers": [{"uri": "triangle.bin", "byteLength": 88}],
  "bufferViews": [{"buffer": 0, "byteLength": 88}],
  "accessors": [
    {"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 3},
    {"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 3, "byteOffset": 36},
    {"bufferView": 0, "componentType": 5125, "type": "SCALAR", "count": 3, "byteOffset": 72},
    {"bufferView": 0, "componentType": 5125, "type": "SCALAR", "count": 3, "byteOffset": 76},
    {"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": 2}]})";

class BadInput : public CommandTest {
protected:
  BadInput() {
    struct {
      float positions[18] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 0, NAN, 0, 0, 0, 1, 0};
      std::uint32_t indices[4] = {0, 1, 2, 7};
    } const buffer;
    write_bytes(folder / "triangle.bin", {reinterpret_cast<const char*>(&buffer), sizeof buffer});
  }

  void expect_edit_refused(std::string_view from, std::string_view to, const std::string& cause) {
    std::string text(triangle_gltf);
    write_bytes(folder / "bad.gltf", text.replace(text.find(from), from.size(), to));
    expect_refusal("bake bad.gltf", cause);
    expect_refusal("info bad.gltf", "bad.gltf");
  }
};

TEST_F(BadInput, TheUneditedFileIsGood) {
  write_bytes(folder / "good.gltf", triangle_gltf);
  succeed("bake good.gltf");
}

TEST_F(BadInput, InconsistentFiles) {
  expect_edit_refused(R"("indices": 2)", R"("indices": 3)", "7");
  expect_edit_refused(R"("POSITION": 0)", R"("POSITION": 1)", "finite");
  expect_edit_refused(R"("name": "leaf")", R"("children": [0])", "cycle");
  expect_edit_refused(R"("POSITION":0)", R"("POSITION":4)", "target");
  expect_edit_refused("triangle.bin", "lost.bin", "lost.bin");
}

TEST_F(BadInput, MissingAndTruncatedFiles) {
  expect_refusal("bake nothing.glb", "nothing.glb");
  const std::string whole = bytes("lid.glb");
  for (const std::size_t size :
       {std::size_t{0}, std::size_t{11}, whole.size() / 2, whole.size() - 4}) {
    write_bytes(folder / "cut.glb", whole.substr(0, size));
    expect_refusal("bake cut.glb", "cut.glb");
  }
}

TEST_F(BadInput, BadFlags) {
  expect_refusal("", "Usage");
  expect_refusal("roast lid.glb", "roast");
  expect_refusal("bake", "IN");
  expect_refusal("bake lid.glb --ray 9", "--ray");
  expect_refusal("bake lid.glb --rays", "--rays needs a value");
  expect_refusal("bake lid.glb --rays 0", "--rays");
  expect_refusal("bake lid.glb --rays 12x", "12x");
  expect_refusal("bake lid.glb --rays 8 --rays 9", "more than once");
  expect_refusal("bake lid.glb --distance -1", "distance");
  expect_refusal("bake lid.glb --threads -1", "--threads");
  expect_refusal("bake lid.glb --exact=false", "takes no value");
  expect_refusal("bake lid.glb -o --exact", "needs a value");
}

TEST_F(BadInput, OutputsThatWouldLoseSomething) {
  expect_refusal("bake lid.glb -o nowhere/out.glb", "no folder nowhere");
  expect_refusal("bake lid.glb -o model.fbx", ".glb");
  expect_refusal("bake lid.glb --report ./lid.glb", "also uses");
}

TEST_F(BadInput, PosesAndBakesThatAreNotThere) {
  expect_refusal("values lid.glb", "gloam bake");
  succeed("bake lid.glb");
  expect_refusal("values lid.baked.glb --weights slid=1", "slide");
  expect_refusal("values lid.baked.glb --clip walk", "pass");
}

using Help = CommandTest;

TEST_F(Help, PutsTheMainFlagsOfABakeFirst) {
  const std::string help = succeed("bake --help");
  EXPECT_TRUE(mentions(help, "Main flags:\n  --best "));
  EXPECT_LT(help.find("--motion"), help.find("--rays"));
  EXPECT_EQ(help.find("--batch-output"), std::string::npos);
}

TEST_F(Help, EachCommandHasAnExample) {
  const std::string overview = succeed("--help");
  for (const char* command : {"bake", "info", "values", "diff", "verify"}) {
    EXPECT_TRUE(mentions(overview, fmt::format("\n  {} ", command)));
    const std::string help = succeed(fmt::format("{} --help", command));
    EXPECT_TRUE(mentions(help.substr(help.find("Example")), fmt::format("gloam {} ", command)));
  }
}

} // namespace
} // namespace gloam::test
