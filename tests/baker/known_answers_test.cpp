// Scenes with analytic occlusion, at rest and under a target, at several positions and scales.
#include "reference/shapes.hpp"

#include <gloam/bake.hpp>

#include <glm/gtc/matrix_transform.hpp>
#include <gtest/gtest.h>

namespace gloam {
namespace {

struct Placement {
  const char* name;
  glm::dmat4 matrix{1.0};
  bool in_vertices = false; ///< The transform is applied to the vertices, not the nodes.
  bool on_terrain = false;
};

std::ostream& operator<<(std::ostream& stream, const Placement& placement) {
  return stream << placement.name;
}

std::vector<Placement> placements() {
  const glm::dmat4 same(1.0);
  const glm::dmat4 turned = glm::rotate(same, 1.1, glm::dvec3(0.3, -0.5, 0.8));
  const glm::dmat4 far = glm::translate(same, glm::dvec3(3000, -2000, 5000));
  const glm::dmat4 mirrored = glm::scale(turned, glm::dvec3(-1, 1, 1));
  return {{"plain"},
          {"tiny", glm::scale(same, glm::dvec3(1e-4)), true},
          {"huge", glm::scale(same, glm::dvec3(1e5)), true},
          {"turned", turned, true},
          {"mirrored", mirrored},
          {"far_by_node", far * turned},
          {"far_in_vertices", far, true},
          {"far_and_turned_in_vertices", far * turned, true},
          {"on_terrain", same, false, true},
          {"on_turned_terrain", turned, true, true}};
}

void place(const Placement& placement, Character& scene) {
  if (placement.on_terrain)
    shapes::add(scene, "terrain", shapes::floor({7000, -0.01F, -4000}, 2e4F, 4));
  for (Node& node : scene.nodes) {
    if (!placement.in_vertices) {
      node.matrix = placement.matrix;
      continue;
    }
    Primitive& primitive = scene.meshes[*node.mesh].primitives[0];
    for (glm::vec3& position : primitive.positions)
      position = placement.matrix * glm::dvec4(position, 1.0);
    for (glm::vec3& normal : primitive.normals)
      normal = glm::normalize(glm::dmat3(placement.matrix) * glm::dvec3(normal));
    for (Morph& morph : primitive.morphs)
      for (glm::vec3& delta : morph.positions)
        delta = glm::dmat3(placement.matrix) * glm::dvec3(delta);
  }
}

class KnownAnswer : public testing::TestWithParam<Placement> {
protected:
  static constexpr double tolerance = 0.005;
  static constexpr std::size_t middle = 4; ///< The centre vertex of a 2 x 2 floor.

  void add_floor() { shapes::add(scene, "floor", shapes::floor({0, 0, 0}, 1, 2)); }

  void bake_scene() {
    place(GetParam(), scene);
    const Occlusion occlusion = bake(scene, {.rays = 4096});
    rest = shapes::values(scene, occlusion)[0];
    moved = shapes::values(scene, occlusion, "move")[0];
  }

  void expect_everywhere(double value) const {
    for (std::size_t vertex = 0; vertex < rest.size(); ++vertex) {
      EXPECT_NEAR(rest[vertex], value, tolerance) << "vertex " << vertex;
      EXPECT_NEAR(moved[vertex], value, tolerance) << "moved vertex " << vertex;
    }
  }

  Character scene;
  std::vector<float> rest;
  std::vector<float> moved;
};

TEST_P(KnownAnswer, OpenPlaneIsOne) {
  add_floor();
  shapes::add_target(scene, "move", [](glm::vec3 at) { return at + glm::vec3(0, 0.5F, 0); });
  bake_scene();
  expect_everywhere(1.0);
}

TEST_P(KnownAnswer, ClosedBoxIsZeroEvenInItsCorners) {
  shapes::add(scene, "room", shapes::inside_out(shapes::box({0, 1, 0}, {1, 1, 1}, 2)));
  shapes::add_target(scene, "move", [](glm::vec3 at) { return at * 2.0F; });
  bake_scene();
  expect_everywhere(0.0);
}

TEST_P(KnownAnswer, BesideATallWallIsAHalf) {
  add_floor();
  // Its plane goes through the floor's middle vertex, until the target takes it aside.
  shapes::add(scene, "wall", shapes::sheet({0, 0, 0}, {0, 0, 512}, {0, 512, 0}));
  shapes::add_target(scene, "move", [](glm::vec3 at) { return at + glm::vec3(0.5F, 0, 0); });
  bake_scene();
  EXPECT_NEAR(rest[middle], 0.5, tolerance);
  EXPECT_NEAR(moved[middle], 0.5, tolerance);
}

TEST_P(KnownAnswer, UnderAPlateIsItsFormFactor) {
  add_floor();
  shapes::add(scene, "plate", shapes::floor({0, 1, 0}, 1));
  shapes::add_target(scene, "move", [](glm::vec3 at) { return at + glm::vec3(0, 1, 0); });
  bake_scene();
  EXPECT_NEAR(rest[middle], 1 - shapes::plate_form_factor(1, 1), tolerance);
  EXPECT_NEAR(moved[middle], 1 - shapes::plate_form_factor(1, 2), tolerance);
}

TEST_P(KnownAnswer, UnderASphereIsItsFormFactor) {
  add_floor();
  shapes::add(scene, "ball", shapes::sphere({0, 2.5F, 0}, 0.75F, 8));
  shapes::add_target(scene, "move", [](glm::vec3 at) { return at + glm::vec3(1.5F, -0.5F, 0); });
  bake_scene();
  // (radius / distance)^2 x the cosine of the angle to its centre.
  EXPECT_NEAR(rest[middle], 1 - 0.09, tolerance);
  EXPECT_NEAR(moved[middle], 1 - 0.09 * 0.8, tolerance);
}

TEST_P(KnownAnswer, ConvexShapesDoNotShadeThemselves) {
  for (const Primitive& shape :
       {shapes::sphere({2, 2, 0}, 1, 3), shapes::box({2, 2, 0}, {1, 1.5F, 3})}) {
    scene = {};
    shapes::add(scene, "convex", shape);
    // A quarter turn: without normal deltas, the hemispheres must follow the surface.
    shapes::add_target(scene, "move", [](glm::vec3 at) { return glm::vec3(-at.y, at.x, at.z); });
    bake_scene();
    // An infinite plane occludes (1 - cosine to the zenith) / 2. The rotation takes x to the
    // zenith.
    for (std::size_t vertex = 0; vertex < rest.size(); ++vertex) {
      const glm::vec3 normal = GetParam().on_terrain ? shape.normals[vertex] : glm::vec3(1);
      EXPECT_NEAR(rest[vertex], (1 + normal.y) / 2, tolerance);
      EXPECT_NEAR(moved[vertex], (1 + normal.x) / 2, tolerance);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Placed, KnownAnswer, testing::ValuesIn(placements()),
                         testing::PrintToStringParamName());

} // namespace
} // namespace gloam
