#include "framing.hpp"

#include <gloam/renderer.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace gloam::view {
namespace {

template <typename Predicate>
void add_points(const Character& character, const Pose& pose, const Surface& surface,
                Predicate wanted, Points& points) {
  for (std::size_t instance = 0; instance < instance_count(character, surface); ++instance) {
    const Points posed = pose_vertices(character, pose, surface, instance).positions;
    for (std::size_t vertex = 0; vertex < posed.size(); ++vertex)
      if (wanted(vertex))
        points.push_back(posed[vertex]);
  }
}

/// For each node, whether it or one of its ancestors is called `name`.
std::vector<bool> nodes_under(const Character& character, const std::string& name) {
  std::vector<std::size_t> pending;
  for (std::size_t node = 0; node < character.nodes.size(); ++node)
    if (character.nodes[node].name == name)
      pending.push_back(node);
  std::vector<bool> under(character.nodes.size());
  while (!pending.empty()) {
    const std::size_t node = pending.back();
    pending.pop_back();
    if (!under[node])
      std::ranges::copy(character.nodes[node].children, std::back_inserter(pending));
    under[node] = true;
  }
  return under;
}

/// Whether `nodes` hold at least half of a vertex's skin weight.
bool is_skinned_to(const Character& character, const Surface& surface, std::size_t vertex,
                   const std::vector<bool>& nodes) {
  if (!is_skinned(character, surface))
    return false;
  const Primitive& primitive = primitive_of(character, surface);
  const Skin& skin = character.skins[*character.nodes[surface.node].skin];
  const std::size_t count = primitive.influences_per_vertex;
  float weight_sum = 0.0F;
  for (const Influence& influence : std::span(primitive.influences).subspan(vertex * count, count))
    weight_sum +=
        influence.weight > 0.0F && nodes[skin.joints[influence.joint]] ? influence.weight : 0.0F;
  return weight_sum >= 0.5F;
}

[[noreturn]] void throw_unknown_part(const Character& character, const std::string& part) {
  std::set<std::string_view> names;
  for (const Node& node : character.nodes)
    names.insert(node.name);
  for (const Mesh& mesh : character.meshes)
    names.insert(mesh.name);
  names.erase("");
  names.erase(part);
  throw Error(
      ErrorKind::argument,
      fmt::format("--frame: no drawn vertices belong to a joint, node or mesh called '{}'; the "
                  "names are {}",
                  part, fmt::join(names, ", ")));
}

/// For each vertex, whether some target moves it by over a tenth of that target's largest delta.
std::vector<bool> clearly_moved(const Primitive& primitive) {
  std::vector<bool> moved(primitive.positions.size());
  for (const Morph& morph : primitive.morphs) {
    float largest = 0.0F;
    for (const glm::vec3& delta : morph.positions)
      largest = std::max(largest, glm::length(delta));
    for (std::size_t entry = 0; entry < morph.vertices.size(); ++entry)
      if (glm::length(morph.positions[entry]) > 0.1F * largest)
        moved[morph.vertices[entry]] = true;
  }
  return moved;
}

glm::dvec3 centre_of(const Points& points, const glm::dmat3& axes) {
  glm::dvec3 low = axes * points.front();
  glm::dvec3 high = low;
  for (const glm::dvec3& point : points) {
    low = glm::min(low, axes * point);
    high = glm::max(high, axes * point);
  }
  return (low + high) / 2.0 * axes;
}

} // namespace

Points points_of(const Model& model, const Pose& pose, const std::optional<std::string>& part) {
  const Character& character = model.character();
  const std::vector<bool> nodes = part ? nodes_under(character, *part) : std::vector<bool>();
  Points points;
  for (const Surface& surface : model.surfaces()) {
    const bool whole = !part || nodes[surface.node] || character.meshes[surface.mesh].name == *part;
    add_points(
        character, pose, surface,
        [&](std::size_t vertex) {
          return whole || is_skinned_to(character, surface, vertex, nodes);
        },
        points);
  }
  if (points.empty() && part)
    throw_unknown_part(character, *part);
  return points;
}

Points points_with_targets(const Model& model, const Pose& pose) {
  const Character& character = model.character();
  Points points;
  for (const Surface& surface : model.surfaces()) {
    const std::vector<bool> moved = clearly_moved(primitive_of(character, surface));
    add_points(character, pose, surface, [&](std::size_t vertex) { return moved[vertex]; }, points);
  }
  return points;
}

glm::dvec3 orbit_direction(glm::dvec2 degrees) {
  const glm::dvec2 angle = glm::radians(degrees);
  return {std::sin(angle.x) * std::cos(angle.y), std::sin(angle.y),
          std::cos(angle.x) * std::cos(angle.y)};
}

Camera fit_camera(const Model& model, const Points& points, const Framing& framing, double aspect) {
  const glm::dvec3 back = orbit_direction(framing.orbit + glm::dvec2(model.facing(), 0.0));
  const glm::dmat3 axes = view_matrix({.eye = back});
  const glm::dvec3 target = framing.look_at.value_or(centre_of(points, axes));
  const double margin = framing.part ? 1.22 : 1.1; // Leave more context around a part.
  const double slope = std::tan(glm::radians(framing.field_of_view) / 2.0) / margin;
  double distance = 0.0;
  for (const glm::dvec3& point : points) {
    const glm::dvec3 offset = axes * (point - target);
    distance = std::max(
        distance, offset.z + std::max(std::abs(offset.x) / aspect, std::abs(offset.y)) / slope);
  }
  distance = distance > 0.0 ? distance / framing.zoom : 1.0;
  return {framing.eye.value_or(target + distance * back), target, framing.field_of_view};
}

} // namespace gloam::view
