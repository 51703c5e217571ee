// Gives each node its own mesh, and each mesh every target that changes its occlusion.
#include "gltf/append.hpp"
#include "gltf/bake.hpp"
#include "gltf/record.hpp"

#include <algorithm>

namespace gloam::gltf {
namespace {

std::vector<std::size_t> find_missing_targets(const Mesh& mesh, std::set<std::size_t> affecting) {
  for (const std::size_t target : mesh.targets)
    affecting.erase(target);
  return {affecting.begin(), affecting.end()};
}

/// Writes the names that gloam gave a mesh's unnamed targets, and those of the gained ones.
void write_target_names(const Character& character, const Mesh& mesh,
                        const std::vector<std::size_t>& gained, Json& json) {
  std::vector<std::string> names = written_target_names(Field(json));
  names.resize(mesh.targets.size());
  for (std::size_t index = 0; index < names.size(); ++index)
    if (names[index].empty())
      names[index] = character.targets[mesh.targets[index]];
  for (const std::size_t target : gained)
    names.push_back(character.targets[target]);
  if (!names.empty() && (json["extras"].is_object() || json["extras"].is_null()))
    json["extras"]["targetNames"] = names;
}

/// A target that moves nothing. It has every attribute that the primitive's own targets have, since
/// three.js uses the base attribute as the delta of a missing one.
Json make_zero_target(const Field& primitive, ZeroAccessors& zeros, File& file) {
  std::map<std::string, std::size_t> widths;
  for (const Field& target : primitive["targets"].items())
    for (const std::string& name : target.keys())
      if (name != occlusion_attribute)
        widths[name] = read_width(target[name].follow("accessors")["type"]);
  if (primitive["targets"].size() == 0)
    widths["POSITION"] = 3;
  Json target = Json::object();
  if (const Field positions = primitive["attributes"]["POSITION"]) {
    const std::size_t count = positions.follow("accessors")["count"].integer();
    for (const auto& [name, width] : widths) {
      const auto [entry, is_new] = zeros.try_emplace({name, width, count});
      if (is_new)
        entry->second = append_deltas(file, {}, {}, width, count);
      if (is_new && name == "POSITION")
        set_bounds(file, entry->second, {});
      target[name] = entry->second;
    }
  }
  return target;
}

/// Which nodes of the scene place each mesh, and which targets affect each node.
struct Placements {
  std::map<std::size_t, std::vector<std::size_t>> nodes_of_mesh{};
  std::map<std::size_t, std::set<std::size_t>> targets_of_node{};
};

Placements find_placements(const Character& character, const Occlusion& occlusion) {
  Placements placements;
  const std::vector<Surface> surfaces = surfaces_of(character);
  for (std::size_t index = 0; index < surfaces.size(); ++index) {
    const auto [entry, is_new] = placements.targets_of_node.try_emplace(surfaces[index].node);
    if (is_new)
      placements.nodes_of_mesh[surfaces[index].mesh].push_back(surfaces[index].node);
    for (const OcclusionDeltas& deltas : occlusion.surfaces[index].targets)
      entry->second.insert(deltas.target);
  }
  return placements;
}

GainedTargets find_gains(const Character& character, const Placements& placements) {
  GainedTargets gained(character.nodes.size());
  for (std::size_t node = 0; node < character.nodes.size(); ++node) {
    const std::optional<std::size_t> mesh = character.nodes[node].mesh;
    if (!mesh || !placements.nodes_of_mesh.contains(*mesh))
      continue;
    // A node outside the scene keeps sharing the mesh of the first node in the scene.
    const std::size_t baked_node = placements.targets_of_node.contains(node)
                                       ? node
                                       : placements.nodes_of_mesh.at(*mesh).front();
    gained[node] =
        find_missing_targets(character.meshes[*mesh], placements.targets_of_node.at(baked_node));
  }
  return gained;
}

std::size_t copy_mesh(std::size_t mesh, File& file) {
  Json copy = file.json["meshes"][mesh];
  mark_added(copy);
  edit_record(copy)["replaces"] = mesh;
  return append_item(file.json["meshes"], std::move(copy));
}

} // namespace

void append_weights(std::vector<float> weights, std::size_t own_count,
                    const std::vector<std::size_t>& gained, const Pose& defaults, Json& owner) {
  weights.resize(own_count);
  for (const std::size_t target : gained)
    weights.push_back(defaults.weights[target]);
  // The file's own numbers stay as they were written.
  Json& json = owner["weights"];
  while (json.size() > own_count)
    json.erase(json.size() - 1);
  for (std::size_t index = json.size(); index < weights.size(); ++index)
    json.push_back(weights[index]);
}

void append_targets(const Character& character, const Mesh& mesh,
                    const std::vector<std::size_t>& gained, const Pose& defaults,
                    std::size_t mesh_index, ZeroAccessors& zeros, File& file) {
  Json& json = file.json["meshes"][mesh_index];
  for (std::size_t index = 0; index < mesh.primitives.size(); ++index) {
    // Undoing a bake leaves empty targets on a primitive that lacked its mesh's.
    if (Json& primitive = json["primitives"][index]; std::ranges::all_of(
            items_of(primitive, "targets"), [](const Json& target) { return target.empty(); }))
      shorten(primitive, "targets", 0);
    const Json zero_target = make_zero_target(
        Field(file.json)["meshes"].at(mesh_index)["primitives"].at(index), zeros, file);
    Json& targets = json["primitives"][index]["targets"];
    while (targets.size() < mesh.targets.size() + gained.size())
      targets.push_back(zero_target);
  }
  write_target_names(character, mesh, gained, json);
  append_weights(mesh.weights, mesh.targets.size(), gained, defaults, json);
  Json& record = edit_record(json);
  record["ownTargets"] = mesh.targets.size();
  for (const std::size_t target : gained)
    record["gainedTargets"].push_back(character.targets[target]);
}

GainedTargets gain_targets(const Character& character, const Occlusion& occlusion, File& file) {
  const Placements placements = find_placements(character, occlusion);
  GainedTargets gained = find_gains(character, placements);
  std::set<std::size_t> gained_anywhere;
  for (const std::vector<std::size_t>& targets : gained)
    gained_anywhere.insert(targets.begin(), targets.end());
  const Pose defaults = make_pose(character);
  ZeroAccessors zeros;
  for (const auto& [mesh_index, nodes] : placements.nodes_of_mesh) {
    const Mesh& mesh = character.meshes[mesh_index];
    // Only their names link the targets that several meshes now share.
    const bool shares_targets =
        !mesh.targets.empty() &&
        (nodes.size() > 1 || std::ranges::any_of(mesh.targets, [&](std::size_t own) {
           return gained_anywhere.contains(own);
         }));
    for (const std::size_t node : std::span(nodes).subspan(1))
      file.json["nodes"][node]["mesh"] = copy_mesh(mesh_index, file);
    for (const std::size_t node : nodes) {
      const auto own_mesh = file.json["nodes"][node]["mesh"].get<std::size_t>();
      if (!gained[node].empty())
        append_targets(character, mesh, gained[node], defaults, own_mesh, zeros, file);
      else if (shares_targets)
        write_target_names(character, mesh, {}, file.json["meshes"][own_mesh]);
    }
  }
  return gained;
}

} // namespace gloam::gltf
