// Real characters against an independent tracer. The benchmark does this for every target.
#include "reference/shapes.hpp"
#include "reference/textbook.hpp"
#include "support/files.hpp"

#include <gloam/bake.hpp>
#include <gloam/document.hpp>

namespace gloam {
namespace {

TEST(Characters, TheHeadAgreesWithTheTextbookAndWithItsExactBake) {
  GLOAM_REQUIRE_ASSETS();
  const Document document = read_gltf(test::assets() / "head.glb");
  const Character& head = document.character();
  BakeSettings settings{.targets = {"jawOpen", "eyeBlink_L", "mouthFunnel"}};
  const Occlusion occlusion = bake(head, settings);
  settings.exact = true;
  const Occlusion exact = bake(head, settings);

  const textbook::Options many{.rays = 2304, .stratified = true, .stride = 23};
  for (const std::string target : {"", "jawOpen", "eyeBlink_L", "mouthFunnel"}) {
    Pose pose = rest_pose(head);
    if (!target.empty())
      set_weight(head, find_target(head, target), 1.0F, pose);
    const auto values = blend_occlusion(head, occlusion, pose);
    const std::vector<float> truth = textbook::trace(head, pose, many);
    EXPECT_LT(textbook::difference(textbook::flattened(values, many.stride), truth).rms, 0.004)
        << target;
    const textbook::Difference shortcut = textbook::difference(
        textbook::flattened(values), textbook::flattened(blend_occlusion(head, exact, pose)));
    EXPECT_LT(shortcut.rms, 0.002) << target;
    EXPECT_LT(shortcut.largest, 0.1) << target;
  }
}

TEST(Characters, OpeningTheJawLightsTheUpperTeeth) {
  GLOAM_REQUIRE_ASSETS();
  const Document document = read_gltf(test::assets() / "human.glb");
  const Character& human = document.character();
  const Occlusion occlusion = bake(human, {.rays = 64, .targets = {"jawOpen"}});
  constexpr std::size_t teeth = 2;
  const Surface surface = surfaces_of(human)[teeth];
  ASSERT_EQ(human.meshes[surface.mesh].name, "teeth");
  const auto shut = pose_vertices(human, rest_pose(human), surface).positions;
  const auto open = pose_vertices(human, make_pose(human, {{{"jawOpen", 1}}}), surface).positions;
  const std::vector<float> before = shapes::values(human, occlusion)[teeth];
  const std::vector<float> after = shapes::values(human, occlusion, "jawOpen")[teeth];

  int lit = 0;
  for (std::size_t vertex = 0; vertex < shut.size(); ++vertex)
    lit += shut[vertex] == open[vertex] && after[vertex] > before[vertex] + 0.05F ? 1 : 0;
  EXPECT_GT(lit, 100) << "vertices that stay where they are, and brighten";
}

} // namespace
} // namespace gloam
