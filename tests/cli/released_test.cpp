// Files of each released format version. Never regenerate them.
#include "command.hpp"

#include <gloam/document.hpp>

#include <fmt/core.h>

namespace gloam::test {
namespace {

using VersionOne = CommandTest;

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

using VersionTwo = CommandTest;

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

} // namespace
} // namespace gloam::test
