// Each shortcut against the plain method that it replaces.
#include "reference/shapes.hpp"
#include "reference/textbook.hpp"

#include <baker/pose_tracer.hpp>

#include <gtest/gtest.h>

#include <random>

namespace gloam {
namespace {

/// Spheres and sheets that occlude each other, with targets that move them by 1e-4 to 3 units.
Character random_scene(std::uint32_t seed, int cells, bool translucent_sheet = true) {
  std::mt19937 random(seed);
  const auto any = [&] { return std::uniform_real_distribution(-1.0F, 1.0F)(random); };
  const auto any_vector = [&] { return glm::vec3{any(), any(), any()}; };
  Character scene;
  for (int mesh = 0; mesh < 5; ++mesh) {
    const glm::vec3 centre = any_vector();
    const glm::vec3 across = any_vector();
    shapes::add(scene, std::to_string(mesh),
                mesh % 2 == 0 ? shapes::sphere(centre, 0.6F + 0.3F * any(), cells)
                              : shapes::sheet(centre, across, any_vector(), 2 * cells));
    if (mesh == 3 && translucent_sheet)
      shapes::add_material(scene) = {.base_color = {1, 1, 1, 0.5F}, .alpha_mode = AlphaMode::blend};
    for (const float size : {1e-4F, 0.05F, 0.5F, 3.0F}) {
      const glm::vec3 focus = centre + 0.5F * any_vector();
      const glm::vec3 push = size * any_vector();
      if (any() < 0.0F)
        continue;
      shapes::add_target(scene, std::to_string(size), [&](glm::vec3 at) {
        return at + push * std::max(0.0F, 0.7F - glm::distance(at, focus));
      });
    }
  }
  return scene;
}

/// For each target, the change of every vertex.
std::vector<std::vector<float>> deltas_by(Reuse reuse, const Character& scene,
                                          const BakeSettings& settings, BakeStatistics& statistics,
                                          int threads = 0) {
  const Progress quiet = [](double) {};
  PoseTracer tracer(scene, settings, {.threads = threads}, quiet, reuse);
  std::vector<std::vector<float>> deltas;
  for (const PoseChange& change : tracer.trace(textbook::passes_of(scene), quiet)) {
    std::vector<std::vector<float>> dense;
    for (std::size_t surface = 0; surface < change.size(); ++surface) {
      dense.emplace_back(tracer.base()[surface].values.size());
      for (std::size_t entry = 0; entry < change[surface].vertices.size(); ++entry)
        dense.back()[change[surface].vertices[entry]] = change[surface].values[entry];
    }
    deltas.push_back(textbook::flattened(dense));
  }
  statistics = tracer.statistics();
  return deltas;
}

TEST(Reuse, ExactGivesTheValuesOfTracingEverything) {
  const std::vector<BakeSettings> variants{
      {.rays = 64},
      {.rays = 37, .distance = 1.0, .falloff = 1.0},
      {.rays = 130, .ground = true, .receive_only = {"0"}, .two_sided = {"1"}},
      {.rays = 64, .fit = Fit::area}};
  for (std::uint32_t seed = 0; seed < 16; ++seed) {
    const Character scene = random_scene(seed, 4);
    BakeStatistics plain;
    BakeStatistics exact;
    const BakeSettings& settings = variants[seed % variants.size()];
    EXPECT_EQ(deltas_by(Reuse::exact, scene, settings, exact),
              deltas_by(Reuse::nothing, scene, settings, plain))
        << "seed " << seed;
    EXPECT_LT(exact.rays_traced, plain.rays_traced * 0.7);
  }
}

void expect_probing_within(double max_rms, const Character& scene) {
  BakeStatistics exact;
  BakeStatistics probing;
  const auto truth = deltas_by(Reuse::exact, scene, {}, exact);
  const auto found = deltas_by(Reuse::probing, scene, {}, probing);
  for (std::size_t pass = 0; pass < truth.size(); ++pass) {
    const textbook::Difference error = textbook::difference(found[pass], truth[pass]);
    EXPECT_LT(error.rms, max_rms) << "pass " << pass;
    EXPECT_LT(error.largest, 0.1) << "pass " << pass;
  }
  EXPECT_LT(probing.rays_traced, exact.rays_traced);
}

using ProbingError = ::testing::TestWithParam<std::uint32_t>;

// The worst of these seeds gives 0.0020.
TEST_P(ProbingError, IsBoundedAmongOpaqueBlockers) {
  expect_probing_within(0.0025, random_scene(GetParam(), 9, false));
}

// The stochastic alpha test changes only some of the rays that cross a translucent blocker. Those
// are not all adjacent, so the flood fill misses more of them. The worst seed gives 0.0037.
TEST_P(ProbingError, IsBoundedWithATranslucentBlocker) {
  expect_probing_within(0.004, random_scene(GetParam(), 9));
}

INSTANTIATE_TEST_SUITE_P(Seeds, ProbingError, ::testing::Range(0U, 16U));

TEST(Reuse, ProbingFindsASlitThinnerThanTheRaysAreApart) {
  Character scene;
  shapes::add(scene, "tongue", shapes::floor({0, 0, 0}, 0.3F, 24));
  shapes::add(scene, "lower lip", shapes::floor({-100, 1, 0}, 100));
  shapes::add(scene, "upper lip", shapes::floor({100, 1, 0}, 100));
  shapes::add_target(scene, "part", [](glm::vec3 at) { return at + glm::vec3(0.03F, 0, 0); });
  const auto mean_light = [&](Reuse reuse) {
    BakeStatistics ignored;
    const std::vector<float> lit = deltas_by(reuse, scene, {}, ignored)[1];
    return std::accumulate(lit.begin(), lit.begin() + 625, 0.0) / 625;
  };
  // A long slit of width w at height 1, seen at an angle a, lets in w cos^3(a) / 2.
  EXPECT_NEAR(mean_light(Reuse::exact), 0.03 * 0.955 / 2, 0.0005);
  EXPECT_GT(mean_light(Reuse::probing), 0.9 * mean_light(Reuse::exact));
}

TEST(Reuse, SortingTheRaysOfALargeWorldChangesNothing) {
  auto terrain = std::make_shared<Character>();
  shapes::add(*terrain, "out of reach", shapes::floor({0, -100, 0}, 10, 710));
  ASSERT_GT(terrain->meshes[0].primitives[0].triangles.size(), 1'000'000);
  const Character scene = random_scene(2, 8);
  BakeSettings settings{.rays = 64, .distance = 10.0, .two_sided = {"1"}};
  BakeStatistics ignored;
  const auto unsorted = deltas_by(Reuse::probing, scene, settings, ignored);
  settings.occluders = {{"terrain", terrain}};
  EXPECT_EQ(deltas_by(Reuse::probing, scene, settings, ignored), unsorted);
}

TEST(Reuse, SomeVerticesGetTheValuesThatAllWould) {
  const Character scene = random_scene(4, 4);
  const Progress quiet = [](double) {};
  PoseTracer tracer(scene, {.ignored = {"2"}}, {}, quiet, Reuse::nothing);
  Pose pose = rest_pose(scene);
  set_weight(scene, find_target(scene, std::to_string(0.5F)), 1.0F, pose);
  const std::vector<float> all = changed_values(tracer, tracer.trace({&pose, 1}, quiet)[0]);
  std::vector<std::uint32_t> vertices;
  for (std::uint32_t vertex = 0; vertex < all.size(); vertex += 3)
    vertices.push_back(vertex);
  const std::vector<float> some = changed_values(tracer, tracer.trace_vertices(pose, vertices));
  EXPECT_NE(some, all);
  for (const std::uint32_t vertex : vertices)
    EXPECT_EQ(some[vertex], all[vertex]) << vertex;
}

/// The values midway between two frames in which all targets have the weights `from` and `to`:
/// traced from those frames, and from the base pose.
std::array<std::vector<float>, 2> middle_frames(const Character& scene, float from, float to,
                                                std::uint32_t seed_spacing) {
  const Progress quiet = [](double) {};
  PoseTracer tracer(scene, {.two_sided = {"1"}}, {}, quiet, Reuse::exact);
  const auto trace = [&](float weight, FrameRequest request = {}) {
    request.pose = rest_pose(scene);
    for (std::size_t target = 0; target < scene.targets.size(); ++target)
      set_weight(scene, target, weight, request.pose);
    TracedFrame frame;
    tracer.trace_frames(
        {&request, 1}, [&](std::size_t, TracedFrame one) { frame = std::move(one); }, quiet);
    return frame;
  };
  const TracedFrame before = trace(from);
  const TracedFrame after = trace(to);
  const TracedFrame between =
      trace((from + to) / 2, {.before = &before, .after = &after, .seed_spacing = seed_spacing});
  return {changed_values(tracer, between.change),
          changed_values(tracer, trace((from + to) / 2).change)};
}

TEST(Reuse, AFrameBetweenTwoIsExactIfEveryRayIsASeed) {
  for (std::uint32_t seed = 0; seed < 4; ++seed) {
    // Every other one passes through the base pose.
    const auto [between, alone] =
        middle_frames(random_scene(seed, 4), seed % 2 == 0 ? -1 : 0.2F, 1, 1);
    EXPECT_EQ(between, alone) << "seed " << seed;
  }
}

TEST(Reuse, AFrameBetweenTwoCloseOnesNeedsFewSeeds) {
  for (std::uint32_t seed = 0; seed < 4; ++seed) {
    // As at 30 Hz, with the targets taking a second. The bound is that of probing.
    const auto [between, alone] = middle_frames(random_scene(seed, 9, false), 0.5F, 0.567F, 30);
    EXPECT_LT(textbook::difference(between, alone).rms, 0.0025) << "seed " << seed;
  }
}

TEST(Reuse, TheValuesDoNotDependOnTheThreads) {
  const Character scene = random_scene(3, 8);
  BakeStatistics ignored;
  for (const Fit fit : {Fit::point, Fit::area})
    EXPECT_EQ(deltas_by(Reuse::probing, scene, {.rays = 64, .fit = fit}, ignored, 1),
              deltas_by(Reuse::probing, scene, {.rays = 64, .fit = fit}, ignored, 2));
}

TEST(Reuse, TheSeedTurnsTheRays) {
  const Character scene = random_scene(1, 4);
  const auto first = textbook::flattened(shapes::values(scene, bake(scene, {.seed = 1})));
  const auto second = textbook::flattened(shapes::values(scene, bake(scene, {.seed = 2})));
  EXPECT_NE(first, second);
  EXPECT_LT(textbook::difference(first, second).rms, 0.012);
}

} // namespace
} // namespace gloam
