// Node constraints and spring bones. What VRM's extensions cannot hold is in a node's extras.
#include "gltf/vrm.hpp"

#include <internal/gltf_names.hpp>

#include <utility>

namespace gloam::gltf {
namespace {

constexpr std::string_view constraint_extension = "VRMC_node_constraint";
constexpr std::array<std::string_view, 3> constraint_names{"rotation", "roll", "aim"};
constexpr std::array<std::string_view, 3> roll_axes{"X", "Y", "Z"};
constexpr std::array<std::string_view, 6> aim_axes{"PositiveX", "PositiveY", "PositiveZ",
                                                   "NegativeX", "NegativeY", "NegativeZ"};
constexpr double max_constraint_weight = 1e6;

glm::dvec3 read_axis(const Field& field, std::span<const std::string_view> names) {
  const std::optional<int> index = find_named<int>(names, field.text());
  if (!index)
    field.fail("is not an axis");
  glm::dvec3 axis(0.0);
  axis[*index % 3] = *index < 3 ? 1.0 : -1.0;
  return axis;
}

NodeConstraint read_constraint(const Field& constraint, std::size_t node) {
  for (const std::string& key : constraint.keys()) {
    const auto kind = find_named<ConstraintKind>(constraint_names, key);
    if (!kind)
      continue;
    const Field field = constraint[key];
    NodeConstraint read{*kind, field["source"].index_into("nodes"), field["weight"].number(1.0)};
    if (read.source == node || std::abs(read.weight) > max_constraint_weight)
      field.fail("has its own node as the source, or a weight that is far too large");
    if (kind == ConstraintKind::roll)
      read.axis = read_axis(field["rollAxis"], roll_axes);
    else if (kind == ConstraintKind::aim)
      read.axis = read_axis(field["aimAxis"], aim_axes);
    return read;
  }
  constraint.fail("is not a rotation, roll or aim constraint");
}

/// VRM 1.0 lists each joint of a chain, and 0.x only the root of each tree.
void read_springs(const Field& root, Character& character) {
  for (const Field& spring : root.extension("VRMC_springBone")["springs"].items())
    for (const Field& joint : spring["joints"].items())
      character.nodes[joint["node"].index_into("nodes")].spring = true;
  std::vector<std::size_t> pending;
  for (const Field& group : root.extension("VRM")["secondaryAnimation"]["boneGroups"].items())
    for (const Field& bone : group["bones"].items())
      if (bone.json() != -1) // As early exporters write a bone that was deleted.
        pending.push_back(bone.index_into("nodes"));
  while (!pending.empty()) {
    Node& node = character.nodes[pending.back()];
    pending.pop_back();
    if (!std::exchange(node.spring, true))
      pending.insert(pending.end(), node.children.begin(), node.children.end());
  }
}

} // namespace

void read_constraints(Reader& reader, Character& character) {
  const auto or_warn = [&](const Field& where, const char* what, const auto& read) {
    try {
      read();
    } catch (const Error& error) {
      reader.warn(where, std::string(what) + error.what());
    }
  };
  or_warn(reader.root()["extensions"],
          "has spring bones that are ignored: ", [&] { read_springs(reader.root(), character); });
  for (std::size_t index = 0; index < character.nodes.size(); ++index) {
    const Field field = reader.root()["nodes"].at(index);
    Node& node = character.nodes[index];
    or_warn(field, "has a constraint that is ignored: ", [&] {
      const Field extras = field.extra("gloam");
      const bool has_extras = extras && extras.json().is_object();
      node.spring |= has_extras && extras["spring"].flag(false);
      if (const Field extension = field.extension(constraint_extension))
        node.constraint = read_constraint(extension["constraint"], index);
      else if (has_extras && extras["constraint"])
        node.constraint = read_constraint(extras["constraint"], index);
    });
  }
}

void write_constraints(const Node& node, Json& json, File& file) {
  if (node.spring)
    json["extras"]["gloam"]["spring"] = true;
  if (!node.constraint)
    return;
  const auto& [kind, source, weight, axis] = *node.constraint;
  const glm::dvec3 size = glm::abs(axis);
  const int major = size.x >= std::max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
  Json constraint;
  Json& own = constraint[name_in(constraint_names, kind)];
  own = {{"source", source}, {"weight", weight}};
  if (kind == ConstraintKind::roll)
    own["rollAxis"] = roll_axes.at(major);
  else if (kind == ConstraintKind::aim)
    own["aimAxis"] = aim_axes.at(major + (axis[major] < 0.0 ? 3 : 0));
  if (weight < 0.0 || weight > 1.0) {
    json["extras"]["gloam"]["constraint"] = std::move(constraint);
    return;
  }
  use_extension(file, constraint_extension);
  json["extensions"][constraint_extension] = {{"specVersion", "1.0"}, {"constraint", constraint}};
}

} // namespace gloam::gltf
