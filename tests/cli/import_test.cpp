#include "command.hpp"

namespace gloam::test {
namespace {

class ImportCommand : public CommandTest {
protected:
  ImportCommand() {
    write_bytes(folder / "lid.obj", lid_at("1"));
    write_bytes(folder / "height=2.obj", lid_at("2"));
  }

  /// The scene of probe_under_lid().
  static std::string lid_at(const std::string& y) {
    return "v 0 0 0\nv 0 0 0.01\nv 0.01 0 0\nv -1 " + y + " -1\nv 1 " + y + " -1\nv 1 " + y +
           " 1\nv -1 " + y + " 1\nf 1 2 3\nf 4 5 6 7\n";
  }
};

TEST_F(ImportCommand, BakesAnObjWithTargetFiles) {
  succeed("bake lid.obj --rays 4096 --target lift=height=2.obj --target height=2.obj");
  EXPECT_NEAR(probe_value("lid.baked.glb"), open_under_lid(0.0, 1.0), 0.005);
  EXPECT_NEAR(probe_value("lid.baked.glb --weights lift=1"), open_under_lid(0.0, 2.0), 0.005);
  EXPECT_TRUE(mentions(succeed("info lid.baked.glb"), "height=2"));
}

TEST_F(ImportCommand, FindsAClearTextureInTheNamedFolder) {
  write_bytes(folder / "card.obj", "mtllib card.mtl\nusemtl hair\n" + lid_at("1"));
  write_bytes(folder / "card.mtl", "newmtl hair\nmap_d D:\\work\\clear.png\n");
  std::filesystem::create_directory(folder / "art");
  const Image clear = encode_png({1, 1, {0, 0, 0, 255}});
  write_bytes(folder / "art/clear.png",
              {reinterpret_cast<const char*>(clear.bytes.data()), clear.bytes.size()});
  EXPECT_TRUE(mentions(shell("gloam bake card.obj --rays 16").err, "--textures"));
  succeed("bake card.obj --rays 16 --textures art");
  EXPECT_EQ(probe_value("card.baked.glb"), 1.0);

  write_bytes(folder / "card.gloam.json", R"({"textures": ".."})");
  expect_refusal("bake card.obj", "--allow-outside-files");
}

TEST_F(ImportCommand, RefusesWrongFlags) {
  expect_refusal("bake lid.obj --textures nowhere", "nowhere is not a folder");
  expect_refusal("bake lid.obj --crease-angle 200", "crease angle");
  expect_refusal("bake lid.obj --target lid.glb -o lid.glb", "lid.glb");
  expect_refusal("bake lid.obj -o lid.obj", "lid.obj");
}

TEST_F(ImportCommand, RefusesTwoBillionVerticesWithinAMemoryCap) {
  if (shell("ulimit -v 1000000; gloam --version").status != 0)
    GTEST_SKIP() << "skipped: a sanitizer cannot run under a memory cap";
  write_bytes(folder / "huge.ply",
              "ply\nformat binary_little_endian 1.0\nelement vertex 2000000000\n"
              "property float x\nend_header\n");
  const Outcome outcome = shell("ulimit -v 1000000; gloam bake huge.ply");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_TRUE(mentions(outcome.err, "claims 2000000000"));
}

} // namespace
} // namespace gloam::test
