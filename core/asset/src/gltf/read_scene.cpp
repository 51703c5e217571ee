// Nodes, their instances, skins and the scene's roots.
#include "gltf/accessor.hpp"

#include <internal/skeleton.hpp>
#include <internal/transform.hpp>

#include <fmt/core.h>
#include <glm/gtc/matrix_transform.hpp>

#include <algorithm>

namespace gloam::gltf {
namespace {

glm::dquat unit_rotation(const glm::dvec4& xyzw) {
  return glm::normalize(glm::dquat(xyzw.w, xyzw.x, xyzw.y, xyzw.z)); // Zero gives the identity.
}

std::vector<glm::dmat4> read_instances(Reader& reader, const Field& attributes) {
  const std::vector<std::string> names = attributes.keys();
  if (names.empty())
    return {};
  const std::size_t count = Accessor(reader, attributes[names.front()]).count();
  reader.charge(attributes, count, sizeof(glm::dmat4));
  const auto read_or = [&]<class Element>(std::string_view name, Element fallback) {
    return attributes[name] ? Accessor(reader, attributes[name], count).read<Element>()
                            : std::vector<Element>(count, fallback);
  };
  const auto translations = read_or("TRANSLATION", glm::vec3(0.0F));
  const auto rotations = read_or("ROTATION", glm::vec4(0.0F, 0.0F, 0.0F, 1.0F));
  const auto scales = read_or("SCALE", glm::vec3(1.0F));
  std::vector<glm::dmat4> instances;
  instances.reserve(count);
  for (std::size_t index = 0; index < count; ++index)
    instances.push_back(
        glm::translate(glm::dmat4(1.0), glm::dvec3(translations[index])) *
        glm::scale(glm::mat4_cast(unit_rotation(rotations[index])), glm::dvec3(scales[index])));
  return instances;
}

glm::dmat4 read_matrix(const Field& field) {
  field.require_size(16);
  glm::dmat4 matrix(1.0);
  for (int index = 0; index < 16; ++index)
    matrix[index / 4][index % 4] = field.at(index).number();
  return matrix;
}

std::vector<std::size_t> read_node_list(const Field& list) {
  std::vector<std::size_t> nodes;
  for (const Field& node : list.items())
    nodes.push_back(node.index_into("nodes"));
  return nodes;
}

Node read_node(Reader& reader, const Field& field, const Character& character) {
  Node node{.name = field["name"].text(""),
            .children = read_node_list(field["children"]),
            .translation = field["translation"].vector(glm::dvec3(0.0)),
            .rotation = unit_rotation(field["rotation"].vector(glm::dvec4(0.0, 0.0, 0.0, 1.0))),
            .scale = field["scale"].vector(glm::dvec3(1.0)),
            .mesh = field["mesh"].optional_index_into("meshes"),
            .skin = field["skin"].optional_index_into("skins")};
  node.hidden = !field.extension(visibility_extension)["visible"].flag(true);
  if (field["matrix"]) {
    node.matrix = read_matrix(field["matrix"]);
    // glTF forbids animating such a node, but older exporters do, and viewers play it.
    decompose(*node.matrix).put_in(node);
  }
  if (node.mesh) {
    node.weights =
        read_weights(reader, field["weights"], character.meshes[*node.mesh].targets.size());
    node.instances = read_instances(reader, field.extension(instancing_extension)["attributes"]);
  }
  return node;
}

Skin read_skin(Reader& reader, const Field& field) {
  Skin skin{.name = field["name"].text(""), .joints = read_node_list(field["joints"])};
  if (const Field matrices = field["inverseBindMatrices"]) {
    skin.inverse_binds = Accessor(reader, matrices).read<glm::mat4>();
    if (skin.inverse_binds.size() < skin.joints.size())
      matrices.fail(fmt::format("has {} matrices for {} joints", skin.inverse_binds.size(),
                                skin.joints.size()));
  }
  skin.inverse_binds.resize(skin.joints.size(), glm::mat4(1.0F));
  return skin;
}

/// Those of the default scene, or else of the first; with no scene, every node without a parent.
std::vector<std::size_t> read_roots(const Field& root, const std::vector<Node>& nodes) {
  if (root["scenes"].size() > 0)
    return read_node_list(
        root["scenes"].at(root["scene"].optional_index_into("scenes").value_or(0))["nodes"]);
  std::vector<bool> has_parent(nodes.size());
  for (const Node& node : nodes)
    for (const std::size_t child : node.children)
      has_parent[child] = true;
  std::vector<std::size_t> roots;
  for (std::size_t node = 0; node < nodes.size(); ++node)
    if (!has_parent[node])
      roots.push_back(node);
  return roots;
}

/// Some exporters also list the lower levels beside the finest. They are taken out of that list.
void read_levels(Reader& reader, Character& character) {
  const std::vector<std::optional<std::size_t>> parents = parents_of(character);
  std::vector<bool> is_lower(parents.size());
  for (std::size_t node = 0; node < parents.size(); ++node) {
    const Field ids = reader.root()["nodes"].at(node).extension(levels_extension)["ids"];
    for (const std::size_t level : read_node_list(ids)) {
      if (level == node || is_lower[node] || is_lower[level] ||
          !character.nodes[level].lower_levels.empty() ||
          (parents[level] && parents[level] != parents[node])) {
        reader.warn(ids, "names a node that is used elsewhere; that level of detail is ignored");
        continue;
      }
      is_lower[level] = true;
      character.nodes[node].lower_levels.push_back(level);
    }
  }
  const auto lower = [&](std::size_t node) -> bool { return is_lower[node]; };
  std::erase_if(character.roots, lower);
  for (Node& node : character.nodes)
    std::erase_if(node.children, lower);
}

} // namespace

void read_scene(Reader& reader, Character& character) {
  const Field root = reader.root();
  reader.charge(root["nodes"], root["nodes"].size(), sizeof(Node));
  for (const Field& node : root["nodes"].items())
    character.nodes.push_back(read_node(reader, node, character));
  for (const Field& skin : root["skins"].items())
    character.skins.push_back(read_skin(reader, skin));
  character.roots = read_roots(root, character.nodes);
  read_levels(reader, character);
  if (root["scenes"].size() > 1)
    reader.warn(root["scenes"], "has several scenes; only the default one is baked and drawn");
}

} // namespace gloam::gltf
