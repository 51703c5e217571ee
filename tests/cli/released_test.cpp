// Files of each released format version. Never regenerate them.
#include "command.hpp"

#include <gloam/document.hpp>

#include <fmt/core.h>

namespace gloam::test {
namespace {

class Released : public CommandTest {
protected:
  /// The baseline passes today's bake of its model, and fails that of an edited one.
  void expect_judgement(const char* baseline, const char* flags) const {
    const auto diff_with = [&](const Character& character, int seed) {
      save(character, "new.glb");
      succeed(fmt::format("bake new.glb -o new.glb {} --seed {}", flags, seed));
      return gloam(
          fmt::format("diff '{}/cli/fixtures/{}.baseline' new.glb", GLOAM_TESTS, baseline));
    };
    Character edited = probe_under_lid();
    const Outcome unchanged = diff_with(edited, 0);
    EXPECT_EQ(unchanged.status, 0) << unchanged.out;
    EXPECT_TRUE(mentions(unchanged.out, "--update"));
    std::swap(edited.roots[0], edited.roots[1]);
    const Outcome reordered = diff_with(edited, 1);
    EXPECT_EQ(reordered.status, 0) << reordered.out;

    std::vector<Morph>& morphs = edited.meshes[1].primitives[0].morphs;
    std::swap(morphs[0], morphs[2]);
    const Outcome swapped = diff_with(edited, 0);
    EXPECT_EQ(swapped.status, 1);
    EXPECT_TRUE(mentions(swapped.out, "target lift: ") && mentions(swapped.out, "target slide: "));
    morphs[1] = {};
    EXPECT_TRUE(mentions(diff_with(edited, 0).out, "target return moves nothing any more"));
    edited = probe_under_lid();
    edited.nodes[0].translation.y = -1;
    EXPECT_TRUE(mentions(diff_with(edited, 0).out, "differs from"));
  }
};

using VersionOne = Released;

/// probe_under_lid(), baked with --rays 2048 --mixes --clip all --bent-normals --sh.
constexpr std::string_view full_bake = GLOAM_TESTS "/gltf/fixtures/version-1-full.glb";

TEST_F(VersionOne, StillHasItsMixesAndClips) {
  const auto value_with = [&](const char* flags) {
    return probe_value(fmt::format("'{}' {}", full_bake, flags));
  };
  EXPECT_NEAR(value_with("--weights lift=1"), open_under_lid(0, 2), 0.005);
  EXPECT_NEAR(value_with("--weights slide=0.6,return=0.6"), open_under_lid(0, 1), 0.04);
  EXPECT_NEAR(value_with("--clip pass --time 0.3"), open_under_lid(-1.2, 1), 0.015);
}

TEST_F(VersionOne, StillHasItsDirections) {
  const Document document = read_gltf(full_bake);
  const DirectionalOcclusion& lid = document.occlusion().value().surfaces.at(1).directional;
  // Under an open sky: 2/3 of the normal, and the constant band's 1 / (2 sqrt(pi)).
  EXPECT_NEAR(lid.bent_normals.at(0).y, 2.0 / 3, 0.005);
  EXPECT_NEAR(lid.harmonics.at(0)[0], 0.2821, 0.005);
}

TEST_F(VersionOne, BaselineStillMatchesItsBake) {
  succeed(fmt::format("diff '{}/cli/fixtures/version-1.baseline' '{}' --tolerance 0.0002",
                      GLOAM_TESTS, full_bake));
}

TEST_F(VersionOne, BaselineJudgesAFreshBake) {
  expect_judgement("version-1", "--rays 2048 --mixes --clip all --bent-normals --sh");
}

using VersionTwo = Released;

/// probe_under_lid(), baked with --best --motion pass --rays 1024.
constexpr std::string_view best_bake = GLOAM_TESTS "/gltf/fixtures/version-2.glb";

TEST_F(VersionTwo, StillHasItsMixesAndJoints) {
  const auto value_with = [&](const char* flags) {
    return probe_value(fmt::format("'{}' {}", best_bake, flags));
  };
  EXPECT_NEAR(value_with(""), open_under_lid(0, 1), 0.04);
  EXPECT_NEAR(value_with("--weights slide=0.6,return=0.6"), open_under_lid(0, 1), 0.03);
  EXPECT_NEAR(value_with("--clip pass --time 0.3"), open_under_lid(-1.2, 1), 0.03);
}

TEST_F(VersionTwo, BaselineStillMatchesItsBake) {
  succeed(fmt::format("diff '{}/cli/fixtures/version-2.baseline' '{}' --tolerance 0.0002",
                      GLOAM_TESTS, best_bake));
}

TEST_F(VersionTwo, BaselineJudgesAFreshBake) {
  expect_judgement("version-2", "--best --motion pass --rays 1024");
}

using VersionThree = Released;

/// probe_under_lid(), baked with --best --motion pass --removable lid --clip pass --rays 1024.
constexpr std::string_view carried_bake = GLOAM_TESTS "/gltf/fixtures/version-3.glb";

TEST_F(VersionThree, StillHasItsMixesClipsAndParts) {
  const auto value_with = [&](const char* flags) {
    return probe_value(fmt::format("'{}' {}", carried_bake, flags));
  };
  EXPECT_NEAR(value_with("--weights slide=0.6,return=0.6"), open_under_lid(0, 1), 0.04);
  EXPECT_NEAR(value_with("--clip pass --time 0.3"), open_under_lid(-1.2, 1), 0.03);
  EXPECT_NEAR(value_with("--hide lid"), 1.0, 0.03);
}

TEST_F(VersionThree, BaselineStillMatchesItsBake) {
  succeed(fmt::format("diff '{}/cli/fixtures/version-3.baseline' '{}' --tolerance 0.0002",
                      GLOAM_TESTS, carried_bake));
}

} // namespace
} // namespace gloam::test
