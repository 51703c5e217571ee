#include "rays/posed_scene.hpp"

#include <algorithm>
#include <cmath>

namespace gloam {
namespace {

std::vector<float> tiny_distances_in(const World& world) {
  std::vector<float> longest(world.positions.size());
  for (const auto* triangles : {&world.blockers, &world.receivers}) {
    for (const glm::uvec3& triangle : *triangles) {
      for (int corner = 0; corner < 3; ++corner) {
        const glm::vec3 edge =
            world.positions[triangle[corner]] - world.positions[triangle[(corner + 1) % 3]];
        longest[triangle[corner]] = std::max(longest[triangle[corner]], glm::dot(edge, edge));
      }
    }
  }
  for (float& distance : longest)
    distance = tiny_motion * std::min(std::sqrt(distance), world.typical_edge);
  return longest;
}

Motion motion_between(glm::vec3 from, glm::vec3 to, float tiny) {
  if (from == to)
    return Motion::none;
  return glm::dot(to - from, to - from) < tiny * tiny ? Motion::tiny : Motion::large;
}

/// The vertices of a part that may differ between two poses.
std::vector<std::uint32_t> vertices_that_may_move(const Part& part, const Pose& base,
                                                  const Pose& pose, bool is_hidden) {
  const Primitive& primitive = part.primitive();
  const std::size_t node = part.surface.node;
  // Listing the vertices of a morph that moves most of them costs more than it saves.
  bool all = is_hidden;
  all |= base.world != pose.world &&
         surface_matrices(*part.character, base, part.surface, part.instance) !=
             surface_matrices(*part.character, pose, part.surface, part.instance);
  for (std::size_t slot = 0; slot < primitive.morphs.size(); ++slot)
    all |= base.node_weights[node][slot] != pose.node_weights[node][slot] &&
           2 * primitive.morphs[slot].vertices.size() > primitive.positions.size();
  std::vector<std::uint32_t> vertices;
  if (all) {
    vertices.resize(primitive.positions.size());
    std::iota(vertices.begin(), vertices.end(), 0U);
    return vertices;
  }
  std::vector<std::uint8_t> listed(primitive.positions.size());
  for (std::size_t slot = 0; slot < primitive.morphs.size(); ++slot)
    if (base.node_weights[node][slot] != pose.node_weights[node][slot])
      for (const std::uint32_t vertex : primitive.morphs[slot].vertices)
        listed[vertex] = 1;
  for (std::uint32_t vertex = 0; vertex < listed.size(); ++vertex)
    if (listed[vertex] != 0)
      vertices.push_back(vertex);
  return vertices;
}

} // namespace

PosedScene::PosedScene(const TracingDevice& device)
    : tracer_(device), world_(tracer_.world()), normals_(world_.normals),
      tiny_distances_(tiny_distances_in(world_)), vertex_motions_(world_.positions.size()),
      displacements_(world_.positions.size()), blocker_motions_(world_.blockers.size() + 2) {
  blocker_motions_[no_index + 2] = Motion::large;
}

void PosedScene::set_pose(const Pose& pose, MotionTracking tracking) {
  const bool was_moved = !moved_.empty();
  for (const std::uint32_t vertex : moved_) {
    tracer_.positions()[vertex] = world_.positions[vertex];
    normals_[vertex] = world_.normals[vertex];
    vertex_motions_[vertex] = displacements_[vertex] = Motion::none;
  }
  moved_.clear();
  hidden_.clear();
  for (const Part& part : world_.parts)
    if (part.character == world_.character)
      move_part(part, pose);
  if (tracking == MotionTracking::on)
    find_moved_blockers();
  if (was_moved || !moved_.empty())
    tracer_.refit();
}

void PosedScene::move_part(const Part& part, const Pose& pose) {
  const bool hides = world_.is_hidden(part, pose);
  if (hides)
    hidden_.emplace_back(part.first_vertex, part.primitive().positions.size());
  const std::vector<std::uint32_t> vertices =
      vertices_that_may_move(part, world_.pose, pose, hides);
  if (vertices.empty())
    return;
  const PosedVertices posed =
      pose_vertices(*part.character, pose, part.surface, vertices, part.instance);
  for (std::size_t entry = 0; entry < vertices.size(); ++entry) {
    const std::uint32_t vertex = part.first_vertex + vertices[entry];
    const glm::vec3 position = world_.place(posed.positions[hides ? 0 : entry]);
    const glm::vec3 normal = posed.normals[entry];
    displacements_[vertex] =
        motion_between(world_.positions[vertex], position, tiny_distances_[vertex]);
    vertex_motions_[vertex] = std::max(displacements_[vertex],
                                       motion_between(world_.normals[vertex], normal, tiny_motion));
    if (vertex_motions_[vertex] == Motion::none)
      continue;
    moved_.push_back(vertex);
    tracer_.positions()[vertex] = position;
    normals_[vertex] = normal;
  }
}

void PosedScene::find_moved_blockers() {
  std::vector<Bounds<float>> moved;
  std::vector<Bounds<float>> large;
  moved.reserve(world_.blockers.size());
  large.reserve(world_.blockers.size());
  for (std::size_t blocker = 0; blocker < world_.blockers.size(); ++blocker) {
    const glm::uvec3 corners = world_.blockers[blocker];
    const Motion motion =
        std::max({displacements_[corners.x], displacements_[corners.y], displacements_[corners.z]});
    blocker_motions_[blocker + 2] = motion;
    if (motion == Motion::none)
      continue;
    Bounds<float>& swept = moved.emplace_back();
    for (int corner = 0; corner < 3; ++corner) {
      swept.add(world_.positions[corners[corner]]);
      swept.add(positions()[corners[corner]]);
    }
    if (motion == Motion::large)
      large.push_back(swept);
  }
  moved_region_ = Region(std::move(moved));
  large_region_ = Region(std::move(large));
}

} // namespace gloam
