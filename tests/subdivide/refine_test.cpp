#include "cages.hpp"

#include <gloam/error.hpp>
#include <gloam/ogre.hpp>
#include <gloam/pose.hpp>
#include <gloam/refine.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

namespace gloam::test {
namespace {

Primitive refined(const Primitive& cage, int levels = 1) {
  Character fine = refine(character_of({cage}), levels);
  validate(fine);
  return std::move(fine.meshes[0].primitives[0]);
}

std::size_t quads_of(const Primitive& primitive) {
  return std::ranges::count(primitive.polygon_sizes, 4U);
}

Primitive as_triangles(Primitive cage, bool shuffled) {
  cage.polygon_sizes.clear();
  if (shuffled)
    std::ranges::shuffle(cage.triangles, std::mt19937(7));
  return cage;
}

// The limit of a vertex of valence n is (n n v + 4 sum(edge ends) + sum(diagonal ends)) / n (n +
// 5).
TEST(Refine, CubeLandsOnItsLimitPoints) {
  const Primitive cage = cube_cage(), fine = refined(cage);
  for (std::size_t corner = 0; corner < cage.positions.size(); ++corner) {
    EXPECT_LT(glm::distance(fine.positions[corner], 0.5F * cage.positions[corner]), 1e-6F);
    EXPECT_LT(glm::distance(fine.normals[corner], glm::normalize(cage.positions[corner])), 1e-5F);
  }
  const auto x_of = [](const glm::vec3& position) { return position.x; };
  EXPECT_NEAR(std::ranges::max(fine.positions, {}, x_of).x, 68.0 / 81.0, 1e-6);
}

// Loop's limit at valence 4 keeps 24/55 of a vertex, and the neighbours here cancel.
TEST(Refine, TrianglesTakeLoopsScheme) {
  const Primitive cage = as_triangles(octahedron_cage(), false), fine = refined(cage);
  EXPECT_EQ(quads_of(fine), 0U);
  for (std::size_t corner = 0; corner < cage.positions.size(); ++corner)
    EXPECT_LT(glm::distance(fine.positions[corner], 24.0F / 55.0F * cage.positions[corner]), 1e-6F);
}

TEST(Refine, FindsAPolygonHoweverItIsCut) {
  Primitive cage = cube_cage();
  cage.triangles[0] = {3, 1, 2};
  cage.triangles[1] = {3, 0, 1};
  EXPECT_LT(glm::distance(refined(cage).positions[0], 0.5F * cage.positions[0]), 1e-6F);
}

TEST(Refine, RecoversQuadsInAnyOrder) {
  Primitive body = make_ogre(OgreMesh::cage).meshes[0].primitives[0];
  body.material.reset();
  body.morphs.clear();
  body.influences.clear();
  body.influences_per_vertex = 0;
  for (const Primitive& cage : {cube_cage(), sheet_cage(5), body}) {
    const std::size_t quads = 4 * quads_of(cage);
    EXPECT_EQ(refined(as_triangles(cage, false)).polygon_sizes.size(), quads);
    EXPECT_NEAR(refined(as_triangles(cage, true)).polygon_sizes.size(), quads, 0.02 * quads);
  }
}

TEST(Refine, SeesNoQuadsInAGeodesicSphere) {
  Primitive ball = refined(octahedron_cage(), 3);
  ball.uv_sets.clear();
  ball.tangents.clear();
  for (const bool shuffled : {false, true})
    EXPECT_EQ(quads_of(refined(as_triangles(ball, shuffled))), 0U);
}

TEST(Refine, KeepsUvsAndFindsTangents) {
  const Primitive fine = refined(sheet_cage(3), 2);
  for (std::size_t vertex = 0; vertex < fine.positions.size(); ++vertex) {
    const glm::vec3& place = fine.positions[vertex];
    EXPECT_LT(glm::distance(fine.uv_sets[0][vertex], {place.x, 1.0F - place.y}), 1e-6F);
    EXPECT_LT(glm::distance(fine.tangents[vertex], {1.0F, 0.0F, 0.0F, 1.0F}), 1e-5F);
  }
}

TEST(Refine, MorphingCommutesWithIt) {
  Character morphing = character_of({lumpy_drum(5, 1)});
  Primitive& cage = morphing.meshes[0].primitives[0];
  Primitive moved = cage;
  Morph& morph = cage.morphs.emplace_back();
  for (std::uint32_t vertex = 0; vertex < cage.positions.size(); ++vertex)
    if (cage.positions[vertex].z > 0.0F) {
      morph.vertices.push_back(vertex);
      morph.positions.push_back(0.3F * cage.positions[vertex]);
      moved.positions[vertex] += morph.positions.back();
    }
  morphing.targets = {"swell"};
  morphing.meshes[0].targets = {0};

  const Character fine = refine(morphing, 2);
  const auto posed = pose_vertices(fine, make_pose(fine, {{{"swell", 1.0F}}}), {});
  const Primitive expected = refined(moved, 2);
  for (std::size_t vertex = 0; vertex < expected.positions.size(); ++vertex) {
    EXPECT_LT(glm::distance(glm::vec3(posed.positions[vertex]), expected.positions[vertex]), 1e-5F);
    EXPECT_LT(glm::distance(posed.normals[vertex], expected.normals[vertex]), 1e-4F);
  }
}

TEST(Refine, LeavesApartWhatOnlyTouchesAtRest) {
  Character lips = character_of({sheet_cage(1), sheet_cage(1)});
  auto& halves = lips.meshes[0].primitives;
  for (glm::vec3& position : halves[1].positions)
    position.y += 1.0F;
  halves[0].morphs = {{{0, 1, 2, 3}, {4, glm::vec3(0.0F, -1.0F, 0.0F)}}};
  halves[1].morphs = {{}};
  lips.targets = {"part"};
  lips.meshes[0].targets = {0};
  EXPECT_TRUE(refine(lips, 1).meshes[0].primitives[1].morphs[0].vertices.empty());
}

TEST(Refine, RefusesWhatItCannotDo) {
  EXPECT_THROW((void)refine(character_of({cube_cage()}), 0), Error);
  EXPECT_THROW((void)refine(character_of({lumpy_drum(600, 1)}), 1), Error);
}

} // namespace
} // namespace gloam::test
