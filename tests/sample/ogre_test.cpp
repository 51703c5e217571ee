#include <gloam/ogre.hpp>
#include <gloam/pose.hpp>

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

namespace gloam {
namespace {

const Character& ogre_cage() {
  static const Character cage = make_ogre(OgreMesh::cage);
  return cage;
}

const Character& smooth_ogre() {
  static const Character smooth = make_ogre();
  return smooth;
}

Surface surface_named(const Character& ogre, const std::string& name) {
  const auto surfaces = surfaces_of(ogre);
  return surfaces.at(std::ranges::find(ogre.meshes, name, &Mesh::name) - ogre.meshes.begin());
}

std::vector<glm::dvec3> posed(const Character& ogre, const std::string& name,
                              const PoseRequest& request) {
  return pose_vertices(ogre, make_pose(ogre, request), surface_named(ogre, name)).positions;
}

/// The share of a mesh's vertices on the left that the skin does not hide from the front.
double share_in_sight(const Character& ogre, const std::string& name, const PoseRequest& request) {
  const auto skin = posed(ogre, "body", request);
  auto triangles = primitive_of(ogre, surface_named(ogre, "body")).triangles;
  std::erase_if(triangles, [&](const glm::uvec3& triangle) {
    const glm::dvec3& corner = skin[triangle.x];
    return corner.y < 1.45 || corner.z < 0.1 || corner.x < -0.03;
  });
  auto points = posed(ogre, name, request);
  std::erase_if(points, [](const glm::dvec3& point) { return point.x < 0.0; });

  const auto is_in_sight = [&](const glm::dvec3& p) {
    const auto is_left_of = [&](const glm::dvec3& a, const glm::dvec3& b) {
      return (b.x - a.x) * (p.y - a.y) >= (b.y - a.y) * (p.x - a.x);
    };
    return std::ranges::none_of(triangles, [&](const glm::uvec3& triangle) {
      const glm::dvec3 &a = skin[triangle.x], &b = skin[triangle.y], &c = skin[triangle.z];
      return is_left_of(a, b) && is_left_of(b, c) && is_left_of(c, a) &&
             glm::dot(glm::cross(b - a, c - a), p - a) < 0.0;
    });
  };
  return 1.0 * std::ranges::count_if(points, is_in_sight) / points.size();
}

/// Whether each edge is crossed once in each direction, with copies along seams taken as one.
bool is_closed(const Primitive& primitive) {
  using Place = std::array<float, 3>;
  std::multiset<std::pair<Place, Place>> sides;
  const auto place_of = [&](std::uint32_t vertex) {
    const glm::vec3& position = primitive.positions[vertex];
    return Place{position.x, position.y, position.z};
  };
  for (const glm::uvec3& triangle : primitive.triangles)
    for (int corner = 0; corner < 3; ++corner)
      sides.emplace(place_of(triangle[corner]), place_of(triangle[(corner + 1) % 3]));
  return std::ranges::all_of(
      sides, [&](const auto& side) { return sides.count({side.second, side.first}) == 1; });
}

std::size_t quads_in(const Character& ogre) {
  std::size_t quads = 0;
  for (const Mesh& mesh : ogre.meshes) {
    const Primitive& primitive = mesh.primitives.at(0);
    EXPECT_EQ(primitive.triangles.size(), 2 * primitive.polygon_sizes.size()) << mesh.name;
    quads += std::ranges::count(primitive.polygon_sizes, 4U);
  }
  return quads;
}

TEST(Ogre, IsValidClosedAndMadeOfQuads) {
  EXPECT_NEAR(quads_in(ogre_cage()), 4000, 400);
  EXPECT_EQ(quads_in(smooth_ogre()), 4 * quads_in(ogre_cage()));
  for (const Character* ogre : {&ogre_cage(), &smooth_ogre()}) {
    EXPECT_NO_THROW(validate(*ogre));
    for (const char* name : {"body", "eyes", "hair", "tongue"})
      EXPECT_TRUE(is_closed(primitive_of(*ogre, surface_named(*ogre, name)))) << name;
  }
}

TEST(Ogre, HasItsExpressionsAndMaps) {
  const Character& ogre = ogre_cage();
  EXPECT_GE(ogre.targets.size(), 12U);
  std::set<std::size_t> used;
  for (const Mesh& mesh : ogre.meshes) {
    used.insert(mesh.targets.begin(), mesh.targets.end());
    for (const Morph& morph : mesh.primitives[0].morphs)
      EXPECT_FALSE(morph.normals.empty()) << mesh.name;
  }
  EXPECT_EQ(used.size(), ogre.targets.size());
  for (const Material& material : ogre.materials) {
    EXPECT_EQ(material.skin, std::optional(material.name == "body"));
    EXPECT_EQ(material.named_maps.size(), material.name == "body" ? 5U : 0U);
  }
}

TEST(Ogre, ShowsTeethOnlyWithTheMouthOpenAndEyesUnlessHeBlinks) {
  const Character& ogre = smooth_ogre();
  EXPECT_EQ(share_in_sight(ogre, "teeth", {}), 0.0);
  EXPECT_GT(share_in_sight(ogre, "teeth", {{{"jawOpen", 1.0F}}}), 0.3);
  EXPECT_GT(share_in_sight(ogre, "eyes", {{{"eyeBlinkRight", 1.0F}}}), 0.1);
  EXPECT_EQ(share_in_sight(ogre, "eyes", {{{"eyeBlinkLeft", 1.0F}}}), 0.0);
}

TEST(Ogre, FoldsHisArmsAndKeepsHisFeetOnTheFloor) {
  const auto extent = [](double time, int axis) {
    const auto skin = posed(ogre_cage(), "body", {.clip = "fold", .time = time});
    const auto [low, high] = std::ranges::minmax(skin, {}, [=](glm::dvec3 p) { return p[axis]; });
    return std::pair(low[axis], high[axis]);
  };
  EXPECT_GT(extent(0.0, 0).second, 0.8);
  EXPECT_LT(extent(2.0, 0).second, 0.6);
  EXPECT_NEAR(extent(2.0, 1).first, 0.0, 1e-4);
}

} // namespace
} // namespace gloam
