// Rotation, roll and aim constraints, as the VRMC_node_constraint specification defines them.
#include <internal/skeleton.hpp>

#include <algorithm>

namespace gloam {
namespace {

/// A sweep settles one more link of each chain of constraints. A cycle stops here.
constexpr int max_constraint_sweeps = 16;

glm::dquat rest_rotation_of(const Node& node) {
  return node.matrix ? decompose(*node.matrix).rotation : glm::normalize(node.rotation);
}

/// The angle of a rotation, times `factor`.
glm::dquat scaled_rotation(const glm::dquat& rotation, double factor) {
  const glm::dquat shorter = rotation.w < 0.0 ? -rotation : rotation;
  const glm::dvec3 axis(shorter.x, shorter.y, shorter.z);
  const double sine = glm::length(axis);
  return sine > 0.0 ? glm::angleAxis(2 * factor * std::atan2(sine, shorter.w), axis / sine)
                    : shorter;
}

/// What a constraint of weight 1 adds to a node's rest rotation, in the node's own frame.
glm::dquat constrained_turn(const Character& character, const Parents& parents,
                            const LocalPose& pose, std::size_t node) {
  const NodeConstraint& constraint = *character.nodes[node].constraint;
  const glm::dquat rest = rest_rotation_of(character.nodes[node]);
  const glm::dquat source = pose.nodes[constraint.source].decomposed().rotation;
  const glm::dquat source_rest = rest_rotation_of(character.nodes[constraint.source]);
  if (constraint.kind == ConstraintKind::rotation)
    return glm::inverse(source_rest) * source;
  if (constraint.kind == ConstraintKind::roll) {
    const glm::dquat turn = glm::inverse(rest) * source * glm::inverse(source_rest) * rest;
    return glm::inverse(shortest_arc(constraint.axis, turn * constraint.axis)) * turn;
  }
  const auto world_of = [&](std::optional<std::size_t> one) {
    glm::dmat4 world(1.0);
    for (; one; one = parents[*one])
      world = pose.nodes[*one].composed() * world;
    return world;
  };
  const glm::dvec3 goal(glm::inverse(world_of(parents[node])) * world_of(constraint.source)[3]);
  return shortest_arc(constraint.axis,
                      glm::inverse(rest) * (goal - pose.nodes[node].decomposed().translation));
}

} // namespace

glm::dquat shortest_arc(const glm::dvec3& from, const glm::dvec3& to) {
  const double lengths = glm::length(from) * glm::length(to);
  if (!std::isnormal(lengths))
    return {1.0, 0.0, 0.0, 0.0};
  if (const double w = lengths + glm::dot(from, to); w > 1e-9 * lengths)
    return glm::normalize(glm::dquat(w, glm::cross(from, to)));
  const glm::dvec3 normal = std::abs(from.x) > std::abs(from.z) ? glm::dvec3(-from.y, from.x, 0.0)
                                                                : glm::dvec3(0.0, -from.z, from.y);
  return {0.0, glm::normalize(normal)};
}

void apply_constraints(const Character& character, LocalPose& pose) {
  bool changed = std::ranges::any_of(character.nodes,
                                     [](const Node& node) { return node.constraint.has_value(); });
  const Parents parents = changed ? parents_of(character) : Parents();
  for (int sweep = 0; changed && sweep < max_constraint_sweeps; ++sweep) {
    changed = false;
    for (std::size_t index = 0; index < character.nodes.size(); ++index) {
      const Node& node = character.nodes[index];
      if (!node.constraint)
        continue;
      LocalTransform& local = pose.nodes[index];
      const glm::dquat turn = constrained_turn(character, parents, pose, index);
      const glm::dquat rotation =
          rest_rotation_of(node) * scaled_rotation(turn, node.constraint->weight) * local.turned;
      local.parts = local.decomposed();
      local.matrix.reset();
      changed |= rotation != local.parts.rotation;
      local.parts.rotation = rotation;
    }
  }
}

} // namespace gloam
