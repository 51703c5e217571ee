// A bake's output files: whole, in pairs, and only where they may be written.
#include "command.hpp"

#include <fmt/core.h>

namespace gloam::test {
namespace {

namespace fs = std::filesystem;

class Outputs : public CommandTest {
protected:
  void make_read_only(const std::string& name) const {
    fs::permissions(folder / name, fs::perms::owner_read);
  }
};

TEST_F(Outputs, AReadOnlyFileIsRefusedBeforeTheBake) {
  for (const char* name : {"lid.baked.glb", "lid.baked.gloam"}) {
    write_bytes(folder / name, "checked in");
    make_read_only(name);
    const Outcome outcome = gloam("bake lid.glb --layout index --progress");
    EXPECT_EQ(outcome.status, 2);
    EXPECT_TRUE(mentions(outcome.err, fmt::format("{}: cannot write it: it is read-only", name)));
    EXPECT_FALSE(mentions(outcome.err, "progress"));
    EXPECT_EQ(gloam("bake lid.glb --layout index --out-dir .").status, 2);
    EXPECT_EQ(bytes(name), "checked in");
    fs::remove(folder / name);
  }
  succeed("bake lid.glb");
  succeed("diff lid.baseline lid.baked.glb --update");
  make_read_only("lid.baseline");
  expect_refusal("diff lid.baseline lid.baked.glb --update", "read-only");
}

TEST_F(Outputs, AFolderThatTakesNoFilesIsRefusedBeforeTheBake) {
  if (!fs::exists("/proc/self"))
    GTEST_SKIP() << "it needs a folder that not even the superuser can write to";
  const Outcome outcome = gloam("bake lid.glb -o /proc/lid.glb --progress");
  EXPECT_TRUE(mentions(outcome.err, "cannot write it"));
  EXPECT_FALSE(mentions(outcome.err, "progress"));
}

TEST_F(Outputs, AFailedWriteLeavesTheOldPair) {
  succeed("bake lid.glb --layout index -o out.glb");
  const std::string pair = bytes("out.glb") + bytes("out.gloam");
  // A long name of a clip is only in the model. One of a mesh is in both files.
  Character large = probe_under_lid();
  large.clips[0].name.assign(200'000, 'n');
  save(large, "a.glb");
  large.meshes[0].name.assign(200'000, 'n');
  save(large, "b.glb");
  for (const char* input : {"a.glb", "b.glb"}) {
    const Outcome outcome = shell(fmt::format(
        "trap '' XFSZ; ulimit -f 100; gloam bake {} --rays 16 --layout index -o out.glb", input));
    EXPECT_EQ(outcome.status, 2);
    EXPECT_EQ(bytes("out.glb") + bytes("out.gloam"), pair);
  }
}

TEST_F(Outputs, BakesAtOnceLeaveOnePair) {
  for (int round = 0; round < 4; ++round) {
    ASSERT_EQ(shell("for rays in 8 9 10 11; do gloam bake lid.glb --rays $rays --layout index "
                    "-o out.glb & done; wait")
                  .status,
              0);
    succeed("export out.glb -o expected.gloam");
    EXPECT_EQ(bytes("out.gloam"), bytes("expected.gloam"));
  }
}

TEST_F(Outputs, APairIsCheckedAsOne) {
  const std::string batch = "bake lid.glb --layout index --out-dir .";
  succeed(batch);
  succeed("diff lid.baseline lid.baked.glb --update");
  succeed("bake lid.glb --layout index --rays 16 -o other.glb");
  for (const std::string& wrong : {bytes("lid.baked.gloam").substr(0, 100), bytes("other.gloam")}) {
    write_bytes(folder / "lid.baked.gloam", wrong);
    const Outcome outcome = gloam("diff lid.baseline lid.baked.glb");
    EXPECT_EQ(outcome.status, 1);
    EXPECT_TRUE(mentions(outcome.out, "lid.baked.gloam does not match lid.baked.glb"));
    EXPECT_TRUE(mentions(succeed(batch), "1 baked"));
    succeed("diff lid.baseline lid.baked.glb");
  }
}

TEST_F(Outputs, AnotherLayoutRemovesItsGloamFileButNotTheUsers) {
  succeed("bake lid.glb --layout index");
  succeed("bake lid.glb");
  EXPECT_FALSE(fs::exists(folder / "lid.baked.gloam"));
  succeed("export lid.baked.glb");
  EXPECT_TRUE(
      mentions(gloam("bake lid.glb --rays 16").err, "lid.baked.gloam is from an earlier bake"));
  EXPECT_TRUE(fs::exists(folder / "lid.baked.gloam"));
}

TEST_F(Outputs, ABatchsChildEndsWithIt) {
  if (std::getenv("GLOAM_TEST_COMMAND") != nullptr)
    GTEST_SKIP() << "the signals would reach only the script that starts gloam";
  for (const auto& [signal, status] : {std::pair("INT", 130), {"TERM", 130}, {"KILL", 137}}) {
    // The pipe closes only when the child has ended too. Left alone, it would write its output.
    const Outcome outcome = shell(fmt::format(
        "mkfifo pipe; gloam bake lid.glb --out-dir out --rays 65536 --mixes --mix-poses 100000 "
        "--progress 2>pipe & {{ read -r line; kill -{} $!; cat >/dev/null; }} <pipe; rm pipe; wait "
        "$!",
        signal));
    EXPECT_EQ(outcome.status, status) << signal;
    EXPECT_FALSE(fs::exists(folder / "out/lid.baked.glb")) << signal;
  }
}

} // namespace
} // namespace gloam::test
