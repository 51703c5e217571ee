#include "cages.hpp"
#include "reference/measure.hpp"
#include "reference/uniform.hpp"

#include <gloam/ogre.hpp>

#include <glm/gtc/matrix_transform.hpp>
#include <gtest/gtest.h>

#include <algorithm>
#include <random>

namespace gloam::test {
namespace {

/// From any side, near or far, and often with part of the model off screen.
TessellationView random_view(std::mt19937& random, const glm::dvec3& centre = {}) {
  std::uniform_real_distribution<double> within(-1.0, 1.0);
  const auto anywhere = [&] { return glm::dvec3{within(random), within(random), within(random)}; };
  const glm::dvec3 way = glm::normalize(anywhere());
  const glm::dvec3 eye = centre + (5.0 + 3.0 * within(random)) * way;
  const glm::dvec3 look_at = centre + 0.5 * anywhere();
  return view_from(eye, look_at, static_cast<float>(0.9 + 0.5 * within(random)));
}

std::vector<SmoothMesh> tessellate(const Character& character, const TessellationView& view,
                                   float displacement = 0.0F) {
  return Tessellator(character, {displacement}).tessellate(rest_pose(character), {}, view);
}

/// Gives the first primitive a height map that is `height_at` each u.
void add_heights(Character& character, double (*height_at)(double)) {
  Pixels pixels{64, 1};
  for (int x = 0; x < pixels.width; ++x)
    pixels.rgba.insert(pixels.rgba.end(), 4, std::lround(255 * height_at((x + 0.5) / 64)));
  character.images = {encode_png(pixels)};
  character.materials = {{.named_maps = {{"height", {}}}}};
  character.meshes[0].primitives[0].material = 0;
}

double ripples(double u) {
  return 0.5 + 0.5 * std::sin(6 * glm::pi<double>() * u);
}

/// The same cage as two primitives.
std::vector<Primitive> halves_of(const Primitive& cage) {
  std::vector<Primitive> halves(2, {cage.positions, cage.normals, {}, {}, {}, cage.uv_sets});
  auto triangle = cage.triangles.begin();
  for (std::size_t index = 0; const std::uint32_t size : cage.polygon_sizes) {
    Primitive& half = halves[index++ % 2];
    half.polygon_sizes.push_back(size);
    half.triangles.insert(half.triangles.end(), triangle, triangle + size - 2);
    triangle += size - 2;
  }
  return halves;
}

TEST(Tessellator, LeavesNoCracksAtSeamsMaterialsOrExtraordinaryVertices) {
  std::mt19937 random(1);
  for (const Primitive& cage :
       {cube_cage(), octahedron_cage(), lumpy_drum(3, 1), lumpy_drum(9, 2)}) {
    Character character = character_of(halves_of(cage));
    add_heights(character, ripples);
    for (int trial = 0; trial < 12; ++trial)
      EXPECT_EQ(open_sides(tessellate(character, random_view(random), 0.02F * (trial % 2))), 0U);
  }
}

TEST(Tessellator, StaysWithinTheTolerance) {
  std::mt19937 random(2);
  for (const Primitive& cage :
       {cube_cage(), octahedron_cage(), lumpy_drum(3, 1), lumpy_drum(6, 2), lumpy_drum(9, 3)}) {
    const Character character = character_of({cage});
    const SmoothMesh truth =
        UniformSurface(cage, 5).evaluate({cage.positions.begin(), cage.positions.end()});
    for (int trial = 0; trial < 10; ++trial) {
      const TessellationView view = random_view(random);
      EXPECT_LT(error_in_pixels(tessellate(character, view)[0], truth, view), view.tolerance);
    }
  }
}

TEST(Tessellator, FollowsTheWavyBorderOfAFlatSheet) {
  Primitive cage = sheet_cage(6);
  for (std::size_t vertex = 0; vertex < 7; vertex += 2)
    cage.positions[vertex].y -= 0.3F;
  const SmoothMesh truth =
      UniformSurface(cage, 4).evaluate({cage.positions.begin(), cage.positions.end()});
  const TessellationView view = view_from({0.5, 0.0, 1.0}, {0.5, 0.0, 0.0}, 0.5F);
  EXPECT_LT(error_in_pixels(tessellate(character_of({cage}), view)[0], truth, view), 0.5);
}

TEST(Tessellator, CutsThePosedOgreWithinToleranceInHalfTheUniformTriangles) {
  const Character ogre = make_ogre(OgreMesh::cage);
  const Primitive& body = ogre.meshes[0].primitives[0];
  const Pose pose = make_pose(ogre, {{{"jawOpen", 0.7F}}, "fold", 1.0});
  const auto posed = pose_vertices(ogre, pose, surfaces_of(ogre)[0]).positions;
  std::vector<SmoothMesh> levels;
  for (int level = 1; level <= 3; ++level)
    levels.push_back(UniformSurface(body, level).evaluate(posed));

  const Tessellator tessellator(ogre);
  std::mt19937 random(3);
  for (int trial = 0; trial < 4; ++trial) {
    const TessellationView view = random_view(random, {0.0, 1.2, 0.0});
    const SmoothMesh drawn = tessellator.tessellate(pose, {}, view)[0];
    EXPECT_EQ(open_sides({&drawn, 1}), 0U);
    EXPECT_LT(error_in_pixels(drawn, levels.back(), view), view.tolerance);
    const auto enough =
        std::ranges::find_if(levels.begin(), levels.end() - 1, [&](const SmoothMesh& level) {
          return error_in_pixels(level, levels.back(), view) < view.tolerance;
        });
    EXPECT_LE(2 * drawn.triangles.size(), enough->triangles.size());
  }
}

TEST(Tessellator, DropsWhatIsHiddenButNotFromTheShadow) {
  Character sheet = character_of({sheet_cage(4)});
  const auto counts = [&](const glm::dvec3& eye, const glm::dvec3& look_at, bool shadows = true) {
    TessellationView view = view_from(eye, look_at, 0.5F);
    view.shadows = shadows;
    const SmoothMesh mesh = tessellate(sheet, view)[0];
    return std::pair<int, int>(mesh.triangles.size(), mesh.hidden_triangles.size());
  };
  EXPECT_EQ(counts({0, 0, 5}, {}), std::pair(32, 0)) << "flat, so not cut at all";
  EXPECT_EQ(counts({0, 0, -5}, {}), std::pair(0, 32));
  EXPECT_EQ(counts({0, 0, 5}, {9, 0, 0}), std::pair(0, 32));
  EXPECT_EQ(counts({0, 0, -5}, {}, false), std::pair(0, 0));
  sheet.materials = {{.double_sided = true}};
  sheet.meshes[0].primitives[0].material = 0;
  EXPECT_EQ(counts({0, 0, -5}, {}), std::pair(32, 0));
}

TEST(Tessellator, KeepsConstantOcclusionConstantAndLinearLinear) {
  const TessellationView view = view_from({0.5, 0.5, 4.0}, {}, 0.1F);
  const Character drum = character_of({lumpy_drum(7, 4)});
  std::vector<std::vector<float>> constant(1), linear(1);
  for (const glm::vec3& position : drum.meshes[0].primitives[0].positions) {
    constant[0].push_back(0.37F);
    linear[0].push_back(0.5F + 0.25F * position.x);
  }
  const Tessellator tessellator(drum);
  const auto even = tessellator.tessellate(rest_pose(drum), constant, view);
  EXPECT_TRUE(std::ranges::all_of(even[0].vertices, [](auto& v) { return v.normal.w == 0.37F; }));
  const auto shaded = tessellator.tessellate(rest_pose(drum), linear, view);
  for (const WorldVertex& vertex : shaded[0].vertices)
    ASSERT_NEAR(vertex.normal.w, 0.5F + 0.25F * vertex.position.x, 1e-5F);
}

TEST(Tessellator, FacesOutwardInMirroredInstances) {
  Character cubes = character_of({cube_cage()});
  cubes.nodes[0].instances = {glm::dmat4(1.0), glm::scale(glm::dmat4(1.0), {-2.0, 2.0, 2.0})};
  const SmoothMesh mesh = tessellate(cubes, view_from({3, 4, 5}, {}, 1.0F))[0];
  EXPECT_EQ(open_sides({&mesh, 1}), 0U);
  for (const glm::uvec3& triangle : mesh.triangles) {
    const auto at = [&](int corner) { return mesh.vertices[triangle[corner]].position; };
    ASSERT_GT(glm::dot(glm::cross(at(1) - at(0), at(2) - at(0)), at(0)), 0.0F);
    ASSERT_GT(glm::dot(glm::vec3(mesh.vertices[triangle.x].normal), at(0)), 0.0F);
  }
}

TEST(Tessellator, DisplacesByTheHeightMapAndCutsFinelyEnoughToShowIt) {
  Character sheet = character_of({sheet_cage(2)});
  add_heights(sheet, ripples);
  const TessellationView view = view_from({0.5, 0.5, 3.0}, {0.5, 0.5, 0.0}, 0.5F);
  SmoothMesh truth;
  for (int step = 0; step <= 200; ++step) {
    const double x = step / 200.0;
    truth.vertices.push_back({{x, 0.3, 0.05 * (ripples(x) - 0.5)}, {0, 0, 1, 1}});
  }
  EXPECT_LT(error_in_pixels(tessellate(sheet, view, 0.05F)[0], truth, view), view.tolerance);
  EXPECT_GT(error_in_pixels(tessellate(sheet, view)[0], truth, view), 5.0);
}

TEST(Tessellator, SaysWhatIsWrong) {
  const Character cube = character_of({cube_cage()});
  std::string warning;
  const Tessellator tessellator(cube, {1.0F, [&](const std::string& text) { warning = text; }});
  EXPECT_NE(warning.find("height"), std::string::npos);
  const std::vector<std::vector<float>> too_few{{1.0F}};
  EXPECT_THROW((void)tessellator.tessellate(rest_pose(cube), too_few, {}), Error);
  EXPECT_THROW((void)tessellator.tessellate(rest_pose(cube), {}, {.tolerance = 0.0F}), Error);
}

} // namespace
} // namespace gloam::test
