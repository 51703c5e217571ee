#include "fbx/visibility.hpp"

#include "source.hpp"

#include <algorithm>

namespace gloam::importing::fbx {
namespace {

bool is_lod_group(const Objects& objects, const Model& model) {
  return kind_of(*model.record) == "LodGroup" ||
         !objects.children(*model.record, "NodeAttribute", "LodGroup").empty();
}

/// A group's children are its levels, finest first.
void link_levels(const Objects& objects, std::span<const Model> models, Character& scene) {
  std::map<std::size_t, std::size_t> finest_of_group;
  for (const Model& model : models) {
    if (!model.parent || !is_lod_group(objects, models[*model.parent]))
      continue;
    const std::size_t group = models[*model.parent].node;
    const std::size_t level = model.compensator.value_or(model.node);
    if (const auto [finest, is_new] = finest_of_group.try_emplace(group, level); !is_new) {
      std::erase(scene.nodes[group].children, level);
      scene.nodes[finest->second].lower_levels.push_back(level);
    }
  }
}

} // namespace

void apply_visibility(const Objects& objects, std::span<const Model> models, Character& scene) {
  std::vector<bool> is_hidden;
  for (const Model& model : models) {
    const Record& record = *model.record;
    // A LOD group switches its levels itself, so their saved visibility means nothing.
    const bool is_level = model.parent && is_lod_group(objects, models[*model.parent]);
    const bool inherits =
        model.parent && number_property(record, "Visibility Inheritance", 1.0) != 0.0;
    is_hidden.push_back((inherits && is_hidden[*model.parent]) ||
                        (!is_level && number_property(record, "Visibility", 1.0) == 0.0));
  }
  // glTF's flag hides a whole subtree. Above a visible descendant, only the mesh can have it.
  std::vector<bool> is_all_hidden = is_hidden;
  for (std::size_t i = models.size(); i-- > 0;)
    if (models[i].parent && !is_all_hidden[i])
      is_all_hidden[*models[i].parent] = false;
  for (std::size_t i = 0; i < models.size(); ++i) {
    const Model& model = models[i];
    if (is_all_hidden[i]) {
      scene.nodes[model.node].hidden = !model.parent || !is_all_hidden[*model.parent];
    } else if (is_hidden[i] && model.mesh_node) {
      const std::size_t node = model.mesh_node == model.node
                                   ? move_mesh_to_child(scene, model.node, ".geometry")
                                   : *model.mesh_node;
      scene.nodes[node].hidden = true;
    }
  }
  link_levels(objects, models, scene);
}

} // namespace gloam::importing::fbx
