// Welding, polygons and normals, by way of OBJ.
#include "import/models.hpp"

#include <fmt/core.h>

#include <numbers>
#include <random>

namespace gloam::test {
namespace {

using ImportedMesh = Importing;

/// Signed, about +Z.
std::vector<double> triangle_areas(const Primitive& primitive) {
  std::vector<double> areas;
  areas.reserve(primitive.triangles.size());
  const auto& p = primitive.positions;
  for (const glm::uvec3& t : primitive.triangles)
    areas.push_back(glm::cross(p[t.y] - p[t.x], p[t.z] - p[t.x]).z / 2.0);
  return areas;
}

TEST_F(ImportedMesh, KeepsQuadsAndTheOrderOfVertices) {
  options.crease_angle = 180.0;
  const Character cube = import("cube.obj", cube_obj);
  const Points file_order{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0},
                          {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}};
  EXPECT_EQ(world_points(cube), file_order);
  EXPECT_EQ(first_primitive(cube).polygon_sizes, std::vector<std::uint32_t>(6, 4));
  EXPECT_EQ(first_primitive(cube).triangles[0], glm::uvec3(3, 2, 1));
  EXPECT_EQ(cube.meshes[0].name, "cube");
  EXPECT_TRUE(warnings.empty());
}

TEST_F(ImportedMesh, SmoothsEdgesUpToTheCreaseAngle) {
  options.crease_angle = 90.0;
  const Primitive smooth = first_primitive(import("cube.obj", cube_obj));
  ASSERT_EQ(smooth.positions.size(), 8U);
  for (std::size_t i = 0; i < 8; ++i)
    EXPECT_LT(glm::distance(smooth.normals[i], glm::normalize(smooth.positions[i] - 0.5F)), 1e-6);

  options.crease_angle = 89.0;
  const Primitive sharp = first_primitive(import("cube.obj", cube_obj));
  ASSERT_EQ(sharp.positions.size(), 24U);
  for (std::size_t i = 0; i < 24; ++i)
    EXPECT_FLOAT_EQ(glm::dot(sharp.normals[i], sharp.positions[i] - 0.5F), 0.5F);

  options.crease_angle = 181.0;
  EXPECT_THROW(import("cube.obj", cube_obj), Error);
}

TEST_F(ImportedMesh, IsSmoothAcrossGroupsAndMaterials) {
  options.crease_angle = 180.0;
  const Character cube =
      import("cube.obj", replaced(cube_obj, "f 2 3", "g lid\nusemtl red\nf 2 3"));
  ASSERT_EQ(cube.meshes.size(), 1U);
  ASSERT_EQ(cube.meshes[0].primitives.size(), 2U);
  for (const Primitive& part : cube.meshes[0].primitives)
    for (std::size_t i = 0; i < part.positions.size(); ++i)
      EXPECT_LT(glm::distance(part.normals[i], glm::normalize(part.positions[i] - 0.5F)), 1e-6);
}

TEST_F(ImportedMesh, KeepsSeparateObjectsApart) {
  const Character two = import("two.obj", "o left eye\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf -3 -2 -1\n"
                                          "o right\nv 0 0 1\nv 1 0 1\nv 0 1 1\nf -3 -2 -1\n");
  ASSERT_EQ(two.meshes.size(), 2U);
  EXPECT_EQ(two.meshes[0].name, "left eye");
  EXPECT_EQ(two.meshes[1].primitives[0].positions[1], glm::vec3(1, 0, 1));
}

TEST_F(ImportedMesh, PutsSeamCopiesLast) {
  const Primitive square =
      first_primitive(import("seam.obj", "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0.25\nvt 1 1\n"
                                         "f 1/1 2/1 3/1\nf 1/2 3/1 4/1\n"));
  ASSERT_EQ(square.positions.size(), 5U);
  EXPECT_EQ(square.positions[4], square.positions[0]);
  EXPECT_EQ(square.uv_sets.at(0)[0], glm::vec2(0.0F, 0.75F));
  EXPECT_EQ(square.uv_sets.at(0)[4], glm::vec2(1.0F, 0.0F));
}

TEST_F(ImportedMesh, MendsZeroAndLongNormals) {
  const Primitive triangle = first_primitive(
      import("normals.obj",
             "v 0 0 0\nv 1 0 0\nv 0 1 0\nvn 0 0 0\nvn 3 0 4\nvn nan nan nan\nf 1//1 2//2 3//3\n"));
  EXPECT_EQ(triangle.normals[0], glm::vec3(0, 0, 1));
  EXPECT_LT(glm::distance(triangle.normals[1], glm::vec3(0.6F, 0.0F, 0.8F)), 1e-6);
  EXPECT_EQ(triangle.normals[2], glm::vec3(0, 0, 1));
}

TEST_F(ImportedMesh, IgnoresUnusedVerticesAndDegenerateAndDuplicatePolygons) {
  options.crease_angle = 180.0;
  const Primitive clean = first_primitive(import("clean.obj", cube_obj));
  const Primitive dirty =
      first_primitive(import("dirty.obj", cube_obj + "v 9 9 9\nf 1 1 2\nf 5 6 7 8\n"));
  EXPECT_EQ(dirty.positions, clean.positions);
  EXPECT_EQ(dirty.normals, clean.normals);
}

TEST_F(ImportedMesh, CoversConcavePolygonsExactly) {
  std::mt19937 random(7);
  for (int size = 4; size < 30; ++size) {
    // A star: each corner at its own distance from the centre.
    std::string points;
    std::string face = "f";
    std::vector<glm::dvec2> star;
    for (int i = 0; i < size; ++i) {
      const double angle = 2.0 * std::numbers::pi * i / size;
      star.push_back(glm::dvec2(std::cos(angle), std::sin(angle)) *
                     (0.1 + static_cast<double>(random() % 100) / 50.0));
      points += fmt::format("v {} {} 0\n", star.back().x, star.back().y);
      face += fmt::format(" {}", i + 1);
    }
    double uncovered = 0.0;
    for (int i = 0; i < size; ++i)
      uncovered += (star[i].x * star[(i + 1) % size].y - star[i].y * star[(i + 1) % size].x) / 2.0;
    for (const double area : triangle_areas(first_primitive(import("star.obj", points + face)))) {
      EXPECT_GT(area, -1e-6) << size;
      uncovered -= area;
    }
    EXPECT_NEAR(uncovered, 0.0, 1e-5) << size;
  }
}

TEST_F(ImportedMesh, MakesVertexColoursLinear) {
  const Primitive triangle =
      first_primitive(import("painted.obj", "v 0 0 0 1 0.5 0\nv 1 0 0\nv 0 1 0 1 0 0\nf 1 2 3\n"));
  EXPECT_LT(glm::distance(triangle.colors.at(0), glm::vec4(1.0F, 0.214F, 0.0F, 1.0F)), 1e-3);
  EXPECT_LT(glm::distance(triangle.colors.at(1), glm::vec4(1.0F)), 1e-6);
  EXPECT_LT(glm::distance(triangle.colors.at(2), glm::vec4(1, 0, 0, 1)), 1e-6);
}

} // namespace
} // namespace gloam::test
