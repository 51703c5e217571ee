// PLY and STL.
#include "import/models.hpp"

#include <bit>

namespace gloam::test {
namespace {

using Ply = Importing;
using Stl = Importing;

const Points square{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}};

const std::string ply_header =
    "ply\nformat ascii 1.0\ncomment a square\nelement vertex 4\n"
    "property float x\nproperty float y\nproperty float z\nelement face 1\n"
    "property list uchar int vertex_indices\nend_header\n";
const std::string square_ply = ply_header + "0 0 0\n1 0 0\n1 1 0\n0 1 0\n4 0 1 2 3\n";

const std::string square_stl = "solid square\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex "
                               "1 0 0\nvertex 1 1 0\nendloop\nendfacet\n"
                               "facet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 1 0\nvertex "
                               "0 1 0\nendloop\nendfacet\nendsolid\n";

std::string binary_ply(float first_x, bool big_endian) {
  return replaced(ply_header, "ascii", big_endian ? "binary_big_endian" : "binary_little_endian") +
         bytes_of<float>({first_x, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0}, big_endian) + '\4' +
         bytes_of<std::int32_t>({0, 1, 2, 3}, big_endian);
}

std::string binary_stl(std::uint32_t claimed) {
  return "solid" + std::string(75, ' ') + bytes_of({claimed}) +
         bytes_of<float>({0, 0, 1, 0, 0, 0, 1, 0, 0, 1, 1, 0}) + std::string(2, '\0') +
         bytes_of<float>({0, 0, 1, 0, 0, 0, 1, 1, 0, 0, 1, 0}) + std::string(2, '\0');
}

TEST_F(Ply, ReadsTheSameHoweverItWasSaved) {
  for (const std::string& file :
       {square_ply, as_utf16(square_ply), "\xEF\xBB\xBF" + square_ply,
        replaced(square_ply, "\n", "\r\n"), replaced(square_ply, "\n", "\r"),
        replaced(square_ply, "\n", "\n\n\t"), binary_ply(0, false), binary_ply(0, true)}) {
    const Character model = import("a.PLY", file);
    EXPECT_EQ(world_points(model), square) << file;
    EXPECT_EQ(first_primitive(model).polygon_sizes, std::vector<std::uint32_t>{4});
  }
}

TEST_F(Ply, ReadsABodyThatBeginsWithALineFeed) {
  const auto x = std::bit_cast<float>(0x3E00000AU);
  EXPECT_EQ(world_points(import("a.ply", binary_ply(x, false))).at(0), glm::dvec3(x, 0, 0));
}

TEST_F(Ply, ReadsTheColoursOfVerticesAndTheColoursAndUvsOfFaces) {
  const std::string painted = replaced(ply_header, "element face",
                                       "property uchar diffuse_red\nproperty uchar diffuse_green\n"
                                       "property uchar diffuse_blue\nelement face") +
                              "0 0 0 255 0 0\n1 0 0 0 255 0\n1 1 0 0 0 0\n0 1 0 0 0 0\n4 0 1 2 3\n";
  EXPECT_LT(
      glm::distance(first_primitive(import("a.ply", painted)).colors.at(1), glm::vec4(0, 1, 0, 1)),
      1e-6);

  const std::string by_face =
      replaced(replaced(ply_header, "face 1", "face 2"), "end_header",
               "property list uchar float texcoord\nproperty float red\nproperty float green\n"
               "property float blue\nend_header") +
      "0 0 0\n1 0 0\n1 1 0\n0 1 0\n3 0 1 2 6 0 1 0 1 0 1 1 0 0\n3 0 2 3 6 1 0 1 0 1 0 0 0 1\n";
  const Primitive faces = first_primitive(import("a.ply", by_face));
  ASSERT_EQ(faces.positions.size(), 6U);
  const std::uint32_t corner = faces.triangles.at(1).x;
  EXPECT_LT(glm::distance(faces.colors.at(corner), glm::vec4(0, 0, 1, 1)), 1e-6);
  EXPECT_EQ(faces.uv_sets.at(0).at(corner), glm::vec2(1, 1));
}

TEST_F(Ply, ReadsStripsThatArePartedOrJoined) {
  const std::string strips = replaced(square_ply, "face", "tristrips");
  for (const char* lists : {"9 0 1 3 2 -1 0 1 3 2", "10 0 1 3 2 2 0 0 1 3 2"}) {
    const Primitive twice = first_primitive(import("a.ply", replaced(strips, "4 0 1 2 3", lists)));
    ASSERT_EQ(twice.triangles.size(), 4U);
    const auto& at = twice.positions;
    for (const glm::uvec3& t : twice.triangles)
      EXPECT_EQ(glm::cross(at[t.y] - at[t.x], at[t.z] - at[t.x]), glm::vec3(0, 0, 1));
  }
}

TEST_F(Stl, ReadsTheColoursOfBothConventions) {
  const auto colors = [&](const std::string& header, std::uint16_t first, std::uint16_t second) {
    std::string file = binary_stl(2).replace(0, header.size(), header);
    file.replace(132, 2, bytes_of({first})).replace(182, 2, bytes_of({second}));
    const Primitive primitive = first_primitive(import("a.stl", file));
    return std::pair(glm::round(glm::vec3(primitive.colors.at(primitive.triangles[0].x))),
                     glm::round(glm::vec3(primitive.colors.at(primitive.triangles[1].x))));
  };
  const glm::vec3 red(1, 0, 0);
  const glm::vec3 blue(0, 0, 1);
  const std::string magics = "COLOR=" + bytes_of<std::uint8_t>({0, 0, 255, 255});
  EXPECT_EQ(colors(magics, 0x001F, 0x8000), std::pair(red, blue));
  EXPECT_EQ(colors(magics, 0, 0), std::pair(blue, blue));
  EXPECT_EQ(colors("VisCAM", 0xFC00, 0x801F), std::pair(red, blue));
}

TEST_F(Ply, KeepsItsShapeFarFromTheOrigin) {
  const std::string far =
      ply_header + "0 0 4500000.01\n1 0 4500000.02\n1 1 4500000.03\n0 1 4500000.02\n4 0 1 2 3\n";
  EXPECT_NEAR(world_points(import("a.ply", far)).at(2).z, 4500000.03, 1e-6);
}

TEST_F(Stl, KeepsItsShapeFarFromTheOrigin) {
  const std::string far =
      replaced(replaced(square_stl, "1 1 0\n", "1 1 4500000.03\n"), " 0\n", " 4500000.01\n");
  const Points points = world_points(import("a.stl", far));
  ASSERT_EQ(points.size(), 4U);
  EXPECT_NEAR(points[2].z - points[0].z, 0.02, 1e-6);
}

TEST_F(Ply, RefusesClaimsThatTheFileDoesNotBearOut) {
  EXPECT_TRUE(
      is_refused("a.ply", replaced(square_ply, "vertex 4", "vertex 2000000000"), {"2000000000"}));
  EXPECT_TRUE(is_refused("a.ply", replaced(binary_ply(0, false), "vertex 4", "vertex 2000000000"),
                         {"2000000000"}));
  EXPECT_TRUE(is_refused("a.ply", replaced(square_ply, "4 0 1", "2000000000 0 1"), {"'face'"}));
  EXPECT_TRUE(is_refused("a.ply", replaced(square_ply, "2 3\n", "2 4\n"), {"vertex 4 of 4"}));
  EXPECT_TRUE(is_refused("a.ply", replaced(square_ply, "1 1 0", "1 nan 0"), {"NaN"}));
}

TEST_F(Ply, RefusesEveryTruncation) {
  for (const std::string& file :
       {square_ply.substr(0, square_ply.size() - 1), binary_ply(0, false)})
    for (std::size_t size = 0; size < file.size(); ++size)
      EXPECT_TRUE(is_refused("a.ply", file.substr(0, size), {})) << size;
}

TEST_F(Stl, WeldsCornersHoweverItWasSaved) {
  for (const std::string& file :
       {square_stl, as_utf16(square_stl), replaced(square_stl, "\n", "\r\n  "),
        replaced(square_stl, "vertex", "VERTEX"), binary_stl(2), binary_stl(2) + "\r\n"})
    EXPECT_EQ(world_points(import("a.STL", file)), square) << file;
}

TEST_F(Stl, WeldsOnlyCornersThatStayTogetherInEveryTarget) {
  options.targets = {
      {write("tear.stl", replaced(square_stl, "0 0 0\nvertex 1 1 0", "0 0 1\nvertex 1 1 0"))}};
  const Character model = import("a.stl", square_stl);
  EXPECT_EQ(world_points(model, {.weights = {{"tear", 1.0F}}}),
            (Points{{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 0, 1}, {0, 1, 0}}));
}

TEST_F(Stl, RefusesAFileThatIsCutShort) {
  EXPECT_TRUE(is_refused("a.stl", binary_stl(2000000000), {"2000000000"}));
  EXPECT_TRUE(is_refused("a.stl", binary_stl(2).substr(0, 150), {"2 triangles"}));
  EXPECT_TRUE(
      is_refused("a.stl", square_stl.substr(0, square_stl.find("endsolid")), {"cut short"}));
  EXPECT_TRUE(is_refused("a.stl", replaced(square_stl, "1 0 0", "1 0"), {"line 5"}));
}

} // namespace
} // namespace gloam::test
