#include "samples/influence.hpp"

#include "parallel.hpp"
#include "samples/point_tracer.hpp"
#include "scene/removable.hpp"
#include "scene/selection.hpp"
#include "scene/skin_weights.hpp"

#include <algorithm>
#include <cmath>

namespace gloam {
namespace {

/// Blockers that move through a smaller mean angle, in radians, are taken to have no effect.
constexpr float min_mean_angle = 0.02F;
constexpr float occlusion_per_radian = 0.4F; ///< About what the motion of a sky's edge changes.

constexpr float probes_per_triangle = 6.0F; ///< Over all poses; a large triangle gets more.
constexpr std::size_t min_probes = 20'000;
constexpr std::uint32_t side_rays = 8; ///< To choose the side of a two-sided surface.

/// A ray from a triangle to its nearest blocker. Both ends are snapped to a vertex of the world.
struct Probe {
  std::uint32_t triangle = 0;
  std::uint32_t from = 0;
  std::uint32_t to = no_index; ///< no_index is the ground.
  float distance = 0.0F;
};

struct Probes {
  std::vector<Probe> hits{};
  std::vector<float> counts{}; ///< For each welded vertex, the rays of its triangles, misses too.
};

std::uint32_t nearest_corner(const PosedScene& scene, glm::uvec3 corners, glm::vec3 point) {
  return std::ranges::min({corners.x, corners.y, corners.z}, {}, [&](std::uint32_t vertex) {
    return glm::distance(scene.positions()[vertex], point);
  });
}

std::optional<Probe> cast_probe(const PosedScene& scene, const SurfacePoint& point,
                                const ShadingPoint& shading, Random& random) {
  const World& world = scene.world();
  const float area = random.between(0.0F, 0.999F); // Cosine-weighted, by Malley's method.
  Ray ray;
  make_hemisphere({shading.origin, shading.face_normal}, random.bits())
      .make_ray({{std::sqrt(area), 0.0F, std::sqrt(1.0F - area)}, world.ray_length, 0}, ray);
  const std::uint32_t blocker = scene.tracer().nearest_blocker(ray);
  if (blocker == no_index)
    return std::nullopt;
  Probe probe{point.triangle, nearest_corner(scene, world.receivers[point.triangle], ray.origin)};
  if (blocker == ground_blocker) {
    probe.distance = (*world.ground_height - ray.origin.y) / ray.direction.y;
    return probe;
  }
  const glm::uvec3 corners = world.blockers[blocker];
  const glm::vec3 apex = scene.positions()[corners.x];
  const glm::vec3 normal =
      glm::cross(scene.positions()[corners.y] - apex, scene.positions()[corners.z] - apex);
  const float distance = glm::dot(apex - ray.origin, normal) / glm::dot(ray.direction, normal);
  probe.distance = std::isfinite(distance) ? std::abs(distance) : world.size;
  probe.to = nearest_corner(scene, corners, ray.origin + probe.distance * ray.direction);
  return probe;
}

Probes cast_probes(TracedScene& scene, const SurfaceMesh& mesh, std::span<const TrainingPose> poses,
                   const BakeSettings& settings) {
  const float each =
      std::max(probes_per_triangle, static_cast<float>(min_probes) / (mesh.areas.size() + 1));
  Probes probes{.counts = std::vector<float>(mesh.vertex_count())};
  std::vector<float> expected;
  for (std::size_t triangle = 0; triangle < mesh.areas.size(); ++triangle) {
    const float count = each * std::max(1.0F, std::sqrt(mesh.areas[triangle]));
    expected.push_back(count / poses.size());
    for (int corner = 0; corner < 3; ++corner)
      probes.counts[mesh.triangles[triangle][corner]] += count;
  }
  std::vector<std::vector<Probe>> by_pose(poses.size());
  const PointTracer sides(scene.world(), settings, side_rays);
  const auto probe_pose = [&](std::size_t pose) {
    Random random(scramble(settings.seed), pose);
    scene.in_pose(poses[pose].make(), MotionTracking::off, [&](const PosedScene& posed) {
      std::vector<SurfacePoint> points = scatter_points(expected, random);
      erase_hidden(posed, points);
      const std::vector<ShadingPoint> located = sides.locate(posed, points, pose);
      for (std::size_t index = 0; index < points.size(); ++index)
        if (const auto probe = cast_probe(posed, points[index], located[index], random))
          by_pose[pose].push_back(*probe);
    });
  };
  scene.for_each_pose(poses.size(), probe_pose, [](double) {});
  for (const std::vector<Probe>& some : by_pose)
    probes.hits.insert(probes.hits.end(), some.begin(), some.end());
  return probes;
}

/// For each welded vertex, the mean of `effect_of(probe)` over the rays of its triangles.
template <typename Effect>
std::vector<float> mean_effects(const SurfaceMesh& mesh, const Probes& probes,
                                const Effect& effect_of) {
  std::vector<float> means(mesh.vertex_count());
  for (const Probe& probe : probes.hits)
    if (const float effect = effect_of(probe); effect > 0.0F)
      for (int corner = 0; corner < 3; ++corner)
        means[mesh.triangles[probe.triangle][corner]] += effect;
  for (std::size_t vertex = 0; vertex < means.size(); ++vertex)
    means[vertex] /= std::max(probes.counts[vertex], 1.0F);
  return means;
}

/// How a target moves each vertex of the world.
std::vector<glm::vec3> displacements(const World& world, std::size_t target) {
  std::vector<glm::vec3> moves(world.positions.size(), glm::vec3(0.0F));
  const Character& character = *world.character;
  Pose pose = world.pose;
  set_weight(character, target, 1.0F, pose);
  for (const Part& part : world.parts) {
    if (part.character != &character)
      continue;
    const std::vector<std::size_t>& own = character.meshes[part.surface.mesh].targets;
    const auto slot = std::ranges::find(own, target);
    if (slot == own.end())
      continue;
    const std::vector<std::uint32_t>& moved = part.primitive().morphs[slot - own.begin()].vertices;
    const PosedVertices posed = pose_vertices(character, pose, part.surface, moved, part.instance);
    for (std::size_t entry = 0; entry < moved.size(); ++entry) {
      const std::uint32_t vertex = part.first_vertex + moved[entry];
      moves[vertex] = world.place(posed.positions[entry]) - world.positions[vertex];
    }
  }
  return moves;
}

} // namespace

VertexTable target_influence(TracedScene& scene, const SurfaceMesh& mesh,
                             const BakeSettings& settings, const VertexTable& plain,
                             std::span<const TrainingPose> poses) {
  const World& world = scene.world();
  VertexTable influence(mesh.vertex_count(), world.character->targets.size());
  const std::vector<std::size_t> targets = chosen_targets(*world.character, settings);
  if (targets.empty())
    return influence;
  const Probes probes = cast_probes(scene, mesh, poses, settings);
  const std::size_t first_hiding = first_hiding_target(*world.character);
  tbb::parallel_for(std::size_t{0}, targets.size(), [&](std::size_t index) {
    const std::size_t target = targets[index];
    const std::vector<glm::vec3> moves = displacements(world, target);
    const auto is_hidden = [&](std::uint32_t vertex) {
      return vertex != no_index && world.part_of_vertex(vertex).hiding_target == target;
    };
    // The angle through which the blocker moves, as seen from the surface, up to a radian.
    const std::vector<float> angles = mean_effects(mesh, probes, [&](const Probe& probe) {
      if (target >= first_hiding) // All of the ray may open.
        return is_hidden(probe.to) && !is_hidden(probe.from) ? 1.0F / occlusion_per_radian : 0.0F;
      const glm::vec3 move =
          probe.to == no_index ? moves[probe.from] : moves[probe.from] - moves[probe.to];
      if (move == glm::vec3(0.0F))
        return 0.0F;
      const float length = glm::length(move);
      return length / (length + probe.distance + world.typical_edge / 2);
    });
    for (std::size_t vertex = 0; vertex < angles.size(); ++vertex) {
      float largest = std::abs(plain[vertex][target]);
      for (const std::uint32_t neighbour : mesh.neighbours[vertex])
        largest = std::max(largest, std::abs(plain[neighbour][target]));
      const float in_mixes =
          angles[vertex] > min_mean_angle ? occlusion_per_radian * angles[vertex] : 0.0F;
      influence[vertex][target] = std::max(largest, in_mixes);
    }
  });
  return influence;
}

VertexTable joint_influence(TracedScene& scene, const SurfaceMesh& mesh,
                            const BakeSettings& settings, const Rig& rig,
                            std::span<const std::size_t> joints,
                            std::span<const TrainingPose> poses) {
  const World& world = scene.world();
  std::vector<std::vector<std::size_t>> movers(rig.parents.size());
  for (std::size_t node = 0; node < movers.size(); ++node)
    movers[node] = movers_of(*world.character, rig, node);
  const Probes probes = cast_probes(scene, mesh, poses, settings);
  VertexTable influence(mesh.vertex_count(), joints.size());
  tbb::parallel_for(std::size_t{0}, joints.size(), [&](std::size_t index) {
    std::vector<bool> follows(movers.size());
    for (std::size_t node = 0; node < movers.size(); ++node)
      follows[node] = std::ranges::binary_search(movers[node], joints[index]);
    std::vector<float> carried(world.positions.size());
    for_each_skin_weight(world, [&](std::uint32_t vertex, std::size_t node, float weight) {
      carried[vertex] += follows[node] ? weight : 0.0F;
    });
    const std::vector<float> shares = mean_effects(mesh, probes, [&](const Probe& probe) {
      return std::abs(carried[probe.from] - (probe.to == no_index ? 0.0F : carried[probe.to]));
    });
    for (std::size_t vertex = 0; vertex < shares.size(); ++vertex)
      influence[vertex][index] = shares[vertex];
  });
  return influence;
}

} // namespace gloam
