#include "rays/blocker_walk.hpp"

#include "parallel.hpp"
#include "scene/weld.hpp"
#include "vectorised.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace gloam {
namespace {

/// Further steps find too few blockers to pay for themselves.
constexpr int max_walk_steps = 16;

constexpr std::size_t walk_lanes = 64;

/// A vector for each lane, as a structure of arrays.
struct VectorLanes {
  std::array<float, walk_lanes> x{};
  std::array<float, walk_lanes> y{};
  std::array<float, walk_lanes> z{};

  [[nodiscard]] glm::vec3 get(std::size_t lane) const { return {x[lane], y[lane], z[lane]}; }
  void set(std::size_t lane, const glm::vec3& vector) {
    x[lane] = vector.x;
    y[lane] = vector.y;
    z[lane] = vector.z;
  }
};

struct TriangleTests {
  VectorLanes origins;
  VectorLanes directions;
  std::array<float, walk_lanes> lengths{};
  std::array<VectorLanes, 3> corners;

  std::array<std::int32_t, walk_lanes> hits{};
  std::array<std::int32_t, walk_lanes>
      exits{}; ///< The corner whose opposite edge the ray is past; 3 for a hit.
};

float l1_norm(glm::vec3 vector) {
  return std::abs(vector.x) + std::abs(vector.y) + std::abs(vector.z);
}

float lesser(float a, float b) {
  return a < b ? a : b;
}

/// A conservative Möller-Trumbore test, without the division: a hit must be inside the triangle by
/// more than the rounding error, so that the tracer would find it too.
GLOAM_VECTORISED void test_triangles(TriangleTests& tests) {
  for (std::size_t lane = 0; lane < walk_lanes; ++lane) {
    const glm::vec3 apex = tests.corners[0].get(lane);
    const glm::vec3 direction = tests.directions.get(lane);
    const glm::vec3 first = tests.corners[1].get(lane) - apex;
    const glm::vec3 second = tests.corners[2].get(lane) - apex;
    const glm::vec3 offset = tests.origins.get(lane) - apex;
    const glm::vec3 normal = glm::cross(first, second);
    const glm::vec3 offset_cross_direction = glm::cross(offset, direction);
    const float facing = -glm::dot(normal, direction);
    const float sign = std::copysign(1.0F, facing);
    const float determinant = sign * facing;
    const float u = sign * glm::dot(offset_cross_direction, second);
    const float v = -sign * glm::dot(offset_cross_direction, first);
    const float w = determinant - u - v;
    const float t = sign * glm::dot(normal, offset);
    const float size = l1_norm(first) + l1_norm(second);
    const float margin = 1e-6F * size * (size + l1_norm(offset));
    const float inside = lesser(lesser(u, v), w) - margin;
    const float in_range = lesser(tests.lengths[lane] * (determinant - margin) - t, t);
    const std::int32_t hit = lesser(in_range - margin * size, inside) > 0.0F ? 1 : 0;
    tests.hits[lane] = hit;
    tests.exits[lane] = 3 * hit | (w < lesser(u, v) ? 0 : 1) * (u < v ? 1 : 2);
  }
}

} // namespace

BlockerWalk::BlockerWalk(const World& world) : triangles_(world.opaque_count()) {
  std::vector<std::uint32_t> vertices(world.positions.size());
  std::iota(vertices.begin(), vertices.end(), 0U);
  // With positions in place of normals, hard edges are welded too.
  const Weld weld(world.positions, world.positions, vertices,
                  std::span(world.blockers).first(triangles_.size()));
  for_each_index(triangles_.size(), [&](std::uint32_t blocker) {
    triangles_[blocker].corners = world.blockers[blocker];
    const glm::uvec3 corners = weld.welded_corners(world.blockers[blocker]);
    for (int corner = 0; corner < 3; ++corner) {
      const auto others = weld.triangles(corners[(corner + 1) % 3]);
      const auto around_end = weld.triangles(corners[(corner + 2) % 3]);
      const auto found = std::ranges::find_if(others, [&](std::uint32_t other) {
        return other != blocker && std::ranges::binary_search(around_end, other);
      });
      if (found != others.end())
        triangles_[blocker].adjacent[corner] = *found;
    }
  });
}

void BlockerWalk::block(const Tracer& tracer, std::span<Guess> guesses, std::span<Ray> rays) const {
  const std::span<const glm::vec3> positions = tracer.positions();
  TriangleTests tests;
  for (int step = 0; step < max_walk_steps && !guesses.empty(); ++step) {
    // Most of a step is cache misses. These loops let them overlap.
    for (const Guess& guess : guesses)
      prefetch(&triangles_[guess.blocker]);
    for (const Guess& guess : guesses)
      for (int corner = 0; corner < 3; ++corner)
        prefetch(&positions[triangles_[guess.blocker].corners[corner]]);
    std::size_t kept = 0;
    for (std::size_t first = 0; first < guesses.size(); first += walk_lanes) {
      const std::size_t count = std::min(guesses.size() - first, walk_lanes);
      for (std::size_t lane = 0; lane < count; ++lane) {
        const auto [ray, blocker, previous] = guesses[first + lane];
        tests.origins.set(lane, rays[ray].origin);
        tests.directions.set(lane, rays[ray].direction);
        tests.lengths[lane] = rays[ray].length;
        const glm::uvec3 corners = triangles_[blocker].corners;
        tests.corners[0].set(lane, positions[corners.x]);
        tests.corners[1].set(lane, positions[corners.y]);
        tests.corners[2].set(lane, positions[corners.z]);
      }
      test_triangles(tests);
      // No branches, because the outcomes are unpredictable.
      for (std::size_t lane = 0; lane < count; ++lane) {
        const auto [ray, blocker, previous] = guesses[first + lane];
        const std::array lengths{tests.lengths[lane], -1.0F};
        rays[ray].length = lengths[tests.hits[lane]];
        const std::uint32_t next = triangles_[blocker].adjacent[tests.exits[lane]];
        guesses[kept] = {ray, next, blocker};
        // A walk that turns back has met a silhouette.
        kept += (next != no_index ? 1 : 0) & (next != previous ? 1 : 0);
      }
    }
    guesses = guesses.first(kept);
  }
}

} // namespace gloam
