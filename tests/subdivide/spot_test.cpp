#include "reference/measure.hpp"

#include <support/files.hpp>

#include <gloam/import.hpp>
#include <gloam/refine.hpp>

namespace gloam::test {
namespace {

Character spot(const std::string& name) {
  return import_file(assets() / "spot" / ("spot_" + name + ".obj")).character();
}

const Primitive& only_primitive(const Character& character) {
  return character.meshes.at(0).primitives.at(0);
}

TEST(Spot, ControlMeshLandsOnItsAuthorsSubdivision) {
  GLOAM_REQUIRE_ASSETS();
  const Character cage = spot("control_mesh"), authored = spot("quadrangulated");
  const Primitive& quads = only_primitive(authored);
  SmoothMesh theirs{{}, quads.triangles};
  for (std::size_t vertex = 0; vertex < quads.positions.size(); ++vertex)
    theirs.vertices.push_back({quads.positions[vertex], {quads.normals[vertex], 1.0F}});

  // Spot spans over 300 pixels from each side, so 3 are under 1% of her. The author's mesh is
  // refined twice but not pushed to the limit.
  const Tessellator tessellator(cage);
  for (const glm::dvec3& eye : {glm::dvec3(5, 0, 0), {0, 0, -5}, {0, 5, 1}, {-3, -2, 3}}) {
    TessellationView view = view_from(eye, {0.0, 0.1, 0.2}, 0.25F);
    const SmoothMesh ours = tessellator.tessellate(rest_pose(cage), {}, view)[0];
    view.tolerance = 3.0F;
    EXPECT_EQ(open_sides({&ours, 1}), 0U);
    EXPECT_LT(error_in_pixels(ours, theirs, view), view.tolerance);
    EXPECT_LT(error_in_pixels(theirs, ours, view), view.tolerance);
  }
}

TEST(Spot, QuadsAreRecoveredFromHerTriangles) {
  GLOAM_REQUIRE_ASSETS();
  Character triangles = spot("triangulated");
  triangles.meshes[0].primitives[0].polygon_sizes.clear();
  EXPECT_EQ(only_primitive(refine(triangles, 1)).polygon_sizes,
            only_primitive(refine(spot("quadrangulated"), 1)).polygon_sizes);
}

} // namespace
} // namespace gloam::test
