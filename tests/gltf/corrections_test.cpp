// Corrections written by hand, against the formulas of docs/format.md.
#include "support/files.hpp"

#include <gloam/document.hpp>

#include <gtest/gtest.h>

namespace gloam::test {
namespace {

/// One triangle at 0.5, which the target "a" leaves alone, and a clip.
class HandMade : public testing::Test {
protected:
  HandMade() {
    const Primitive triangle{.positions = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}},
                             .normals = std::vector(3, glm::vec3(0, 0, 1)),
                             .triangles = {{0, 1, 2}},
                             .morphs = {{}}};
    character = {.meshes = {{"mesh", {triangle}, {0}}},
                 .nodes = {{.mesh = 0}},
                 .roots = {0},
                 .targets = {"a"},
                 .clips = {{"go", {{.times = {0, 1}, .values = {0, 0, 0, 1, 0, 0}}}}}};
  }

  [[nodiscard]] std::vector<float> saved_values(const PoseRequest& request) const {
    Document document = make_document(character);
    store(occlusion, document);
    document.save(folder / "baked.glb");
    const Document read = read_gltf(folder / "baked.glb");
    return blend_occlusion(character, read.occlusion().value(), make_pose(character, request))[0];
  }

  Character character;
  Occlusion occlusion{BakeSettings(), {{.rest = std::vector(3, glm::vec4(0, 0, 1, 0.5F))}}};
  ScratchFolder folder;
};

TEST_F(HandMade, AMixFadesWithItsShareAndBelowItsNoise) {
  // The one unit is the weight. Gates of 0 are half open, so the values are 0.1 + level / 2.
  occlusion.corrections.mixes = {{.vertices = {0, 2},
                                  .targets = {0},
                                  .onsets = {2.0F},
                                  .hidden = {1.0F, 0.0F},
                                  .levels = {0.8F, 0.0F, 1.2F, 0.82F},
                                  .gates = {0.0F, 0.0F, 0.0F, 0.0F},
                                  .floor = 0.1F,
                                  .noise = 0.03F}};
  const std::vector<float> values = saved_values({.weights = {{"a", 0.25F}}});
  EXPECT_NEAR(values[0], 0.5 + 0.5 * (100.0 / 101) * 0.3, 1e-4);
  EXPECT_EQ(values[1], 0.5F);
  EXPECT_NEAR(values[2], 0.5 + 0.5 * 0.1 * 0.01, 1e-5);
}

TEST_F(HandMade, AClipKeepsKeysThatLieAnyNumberOfTimesApart) {
  constexpr std::uint32_t last = 40'000;
  ClipCorrection clip{
      .vertices = {0, 1},
      .keys = {{{0, 0.0F}, {last, 0.4F}},
               {{0, 0.0F}, {128, 0.4F}, {255, -0.4F}, {20'000, 0.0F}, {last, 0.0F}}}};
  for (std::uint32_t time = 0; time <= last; ++time)
    clip.times.push_back(static_cast<float>(time) / last);
  occlusion.corrections.clips = {clip};
  EXPECT_NEAR(saved_values({.clip = "go", .time = 0.25})[0], 0.6, 1e-4);
  EXPECT_NEAR(saved_values({.clip = "go", .time = 128.0 / last})[1], 0.9, 1e-4);
  EXPECT_NEAR(saved_values({.clip = "go", .time = 255.0 / last})[1], 0.1, 1e-4);
}

} // namespace
} // namespace gloam::test
