// Bent normals and harmonics against their integrals.
#include "reference/shapes.hpp"

#include <internal/moments.hpp>

#include <gloam/bake.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <numbers>

namespace gloam {
namespace {

constexpr float pi = std::numbers::pi_v<float>;
const BakeSettings directional_settings{.rays = 4096, .bent_normals = true, .harmonics = true};

struct Directional {
  glm::vec3 bent_normal;
  Harmonics harmonics;
};

/// Spherical harmonics from the moments of the unoccluded directions, in the standard real basis.
Directional expected_from(float open, glm::vec3 mean, glm::vec3 squares, float xy = 0) {
  return {mean,
          {open / (2 * std::sqrt(pi)), std::sqrt(0.75F / pi) * mean.y,
           std::sqrt(0.75F / pi) * mean.z, std::sqrt(0.75F / pi) * mean.x,
           std::sqrt(3.75F / pi) * xy, 0, std::sqrt(0.3125F / pi) * (3 * squares.z - open), 0,
           std::sqrt(0.9375F / pi) * (squares.x - squares.y)}};
}

/// About +y, with the sky open toward `side` of x.
Directional beside_a_wall(float side) {
  return expected_from(0.5F, {side * 2 / (3 * pi), 1.0F / 3, 0}, {0.125F, 0.25F, 0.125F}, side / 8);
}

void expect_directional(const SurfaceOcclusion& surface, std::uint32_t vertex, bool with_target,
                        const Directional& expected, float tolerance = 0.003F) {
  Directional found{surface.directional.bent_normals[vertex],
                    surface.directional.harmonics[vertex]};
  if (with_target) {
    const OcclusionDeltas& target = surface.targets.at(0);
    const std::size_t entry = std::ranges::find(target.vertices, vertex) - target.vertices.begin();
    found.bent_normal += target.directional.bent_normals.at(entry);
    for (std::size_t term = 0; term < 9; ++term)
      found.harmonics[term] += target.directional.harmonics.at(entry)[term];
  }
  EXPECT_LT(glm::distance(found.bent_normal, expected.bent_normal), tolerance);
  for (std::size_t term = 0; term < 9; ++term)
    EXPECT_NEAR(found.harmonics[term], expected.harmonics[term], tolerance) << "term " << term;
}

Character floor_and_wall() {
  Character scene;
  shapes::add(scene, "floor", shapes::floor({0, 0, 0}, 1, 2));
  shapes::add(scene, "wall", shapes::sheet({-2, 0, 0}, {0, 0, 4000}, {0, 4000, 0}));
  shapes::add_target(scene, "cross", [](glm::vec3 at) { return at + glm::vec3(4, 0, 0); });
  return scene;
}

TEST(Directional, BesideAWallAtRestAndUnderATarget) {
  const Occlusion occlusion = bake(floor_and_wall(), directional_settings);
  expect_directional(occlusion.surfaces[0], 4, false, beside_a_wall(1));
  expect_directional(occlusion.surfaces[0], 4, true, beside_a_wall(-1));
}

TEST(Directional, UnderARoundPlate) {
  // A ceiling at 1, with rays of length 2, is a disc that leaves the cosines under c = 1/2 open.
  Character scene;
  shapes::add(scene, "floor", shapes::floor({0, 0, 0}, 1, 2));
  shapes::add(scene, "plate", shapes::floor({0, 1, 0}, 9));
  BakeSettings settings = directional_settings;
  settings.distance = 2.0;
  const float c = 0.5F;
  const float yy = c * c * c * c / 2;
  const float xx = (c * c - yy) / 2;
  expect_directional(bake(scene, settings).surfaces[0], 4, false,
                     expected_from(c * c, {0, 2 * c * c * c / 3, 0}, {xx, yy, xx}));
}

TEST(Directional, IsStoredInThePrimitivesOwnSpace) {
  Character scene = floor_and_wall();
  for (Node& node : scene.nodes) {
    node.rotation = glm::angleAxis(2.0, glm::normalize(glm::dvec3(1, 2, 3)));
    node.scale = {-3, 3, 3};
  }
  expect_directional(bake(scene, directional_settings).surfaces[0], 4, true, beside_a_wall(-1));
}

TEST(Directional, TurnsWithAVertexWhoseOcclusionStaysTheSame) {
  Character scene;
  shapes::add(scene, "card", shapes::floor({0, 0, 0}, 1, 2));
  shapes::add_target(scene, "stand", [](glm::vec3 at) { return glm::vec3(at.y, -at.x, at.z); });
  expect_directional(bake(scene, directional_settings).surfaces[0], 4, true,
                     expected_from(1, {2.0F / 3, 0, 0}, {0.5F, 0.25F, 0.25F}));
}

TEST(Directional, IsFittedByAreaToo) {
  BakeSettings settings = directional_settings;
  settings.rays = 1024;
  settings.fit = Fit::area;
  expect_directional(bake(floor_and_wall(), settings).surfaces[0], 4, true, beside_a_wall(-1),
                     0.01F);
}

TEST(Directional, ComesFromTheSameRaysAndOnlyWhenAskedFor) {
  const Occlusion plain = bake(floor_and_wall());
  const Occlusion bent = bake(floor_and_wall(), {.bent_normals = true});
  EXPECT_EQ(plain.surfaces[0].rest, bent.surfaces[0].rest);
  EXPECT_TRUE(plain.surfaces[0].directional.bent_normals.empty());
  EXPECT_TRUE(bent.surfaces[0].directional.harmonics.empty());
}

TEST(Directional, HarmonicsGiveTheirMomentsBack) {
  const Moments moments = open_sky(glm::normalize(glm::vec3(1, -2, 3)));
  const Moments miss = moments_of(harmonics_of(moments)) - moments;
  for (const glm::vec3& column : {miss.first, miss.second[0], miss.second[1], miss.second[2]})
    EXPECT_LT(glm::length(column), 1e-6F);
}

} // namespace
} // namespace gloam
