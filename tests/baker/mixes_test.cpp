// The error that --mixes leaves on a real face, measured as `gloam verify` measures it.
#include "reference/textbook.hpp"
#include "support/files.hpp"

#include <baker/test_poses.hpp>
#include <internal/blend.hpp>

#include <gloam/bake.hpp>
#include <gloam/document.hpp>
#include <gloam/truth.hpp>

#include <cmath>

namespace gloam {
namespace {

// The documented figure is about a third with all 53 targets. To be quick, this bakes six that
// close the lips and the eyelids, with the default rays and poses per target. Bake seeds 0 to 3
// leave 0.21 to 0.25 of the linear blend's error.
TEST(MixesOnAFace, LeaveUnderAThirdOfTheLinearError) {
  GLOAM_REQUIRE_ASSETS();
  const Document document = read_gltf(test::assets() / "head-low.glb");
  const Character& head = document.character();
  BakeSettings settings{.targets = {"jawOpen", "mouthClose", "mouthFunnel", "mouthSmile_L",
                                    "eyeBlink_L", "eyeSquint_L"}};
  settings.mixes = true;
  const Occlusion occlusion = bake(head, settings);

  const std::vector<Pose> poses = plausible_mixes(head, occlusion, {.count = 30});
  double linear_squares = 0.0;
  double corrected_squares = 0.0;
  const auto measure = [&](std::size_t pose, const std::vector<std::vector<float>>& truth) {
    const auto rms_with = [&](CorrectionChoice choice) {
      const auto values = blend_occlusion(head, occlusion, poses[pose], choice);
      return textbook::difference(textbook::flattened(values), textbook::flattened(truth)).rms;
    };
    const double linear = rms_with(linear_only);
    const double corrected = rms_with({});
    EXPECT_LT(corrected, linear + 0.002) << "pose " << pose << " is worse than without corrections";
    linear_squares += linear * linear;
    corrected_squares += corrected * corrected;
  };
  settings.exact = true;
  trace_poses(head, poses, settings, measure);

  EXPECT_GT(std::sqrt(linear_squares / poses.size()), 0.02) << "the poses are too easy";
  EXPECT_LT(std::sqrt(corrected_squares / linear_squares), 1.0 / 3);
}

} // namespace
} // namespace gloam
