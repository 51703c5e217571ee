#include "gltf/record.hpp"
#include "gltf/vrm.hpp"

#include <internal/text.hpp>

#include <algorithm>
#include <array>
#include <cmath>

namespace gloam::gltf {
namespace {

/// VRM 0.x's presets that 1.0 renamed.
constexpr std::array<std::pair<std::string_view, std::string_view>, 14> renamed_presets{
    {{"a", "aa"},
     {"i", "ih"},
     {"u", "ou"},
     {"e", "ee"},
     {"o", "oh"},
     {"joy", "happy"},
     {"sorrow", "sad"},
     {"fun", "relaxed"},
     {"blink_l", "blinkLeft"},
     {"blink_r", "blinkRight"},
     {"lookup", "lookUp"},
     {"lookdown", "lookDown"},
     {"lookleft", "lookLeft"},
     {"lookright", "lookRight"}}};

/// Each of VRM 1.0's overrides, and a preset that it acts on.
constexpr std::array<std::pair<const char*, std::string_view>, 12> overridden_presets{
    {{"overrideMouth", "aa"},
     {"overrideMouth", "ih"},
     {"overrideMouth", "ou"},
     {"overrideMouth", "ee"},
     {"overrideMouth", "oh"},
     {"overrideBlink", "blink"},
     {"overrideBlink", "blinkLeft"},
     {"overrideBlink", "blinkRight"},
     {"overrideLookAt", "lookUp"},
     {"overrideLookAt", "lookDown"},
     {"overrideLookAt", "lookLeft"},
     {"overrideLookAt", "lookRight"}}};

constexpr double max_bind_weight = 1e6;

/// The value at a JSON pointer, or null.
const Json& json_at(const Json& json, const Json::json_pointer& pointer) {
  static const Json absent;
  return json.contains(pointer) ? json.at(pointer) : absent;
}

const Json& member_of(const Json& object, const char* key) {
  return json_at(object, Json::json_pointer() / key);
}

std::string text_or_empty(const Json& json) {
  return json.is_string() ? json.get<std::string>() : std::string();
}

std::optional<std::size_t> index_below(const Json& json, std::size_t end) {
  return json.is_number_unsigned() && json < end ? std::optional(json.get<std::size_t>())
                                                 : std::nullopt;
}

struct VrmExpression {
  FacialExpression names{}; ///< Without its binds.
  Json::json_pointer binds{};
  bool is_old = false; ///< VRM 0.x binds meshes in per cent, and 1.0 nodes in fractions.
};

FacialExpression old_names(const Json& group) {
  const std::string preset = lower_case(text_or_empty(member_of(group, "presetName")));
  const std::string name = text_or_empty(member_of(group, "name"));
  if (preset.empty() || preset == "unknown")
    return {.name = name};
  FacialExpression expression{.name = preset, .synonyms = {preset, name}};
  for (const auto& [before, after] : renamed_presets)
    if (preset == before)
      expression.name = after;
  return expression;
}

std::vector<VrmExpression> list_expressions(const Json& root) {
  std::vector<VrmExpression> all;
  const auto add = [&](FacialExpression names, const Json::json_pointer& at, bool is_old) {
    names.binary = member_of(root.at(at), "isBinary") == true;
    all.push_back({std::move(names), at / (is_old ? "binds" : "morphTargetBinds"), is_old});
  };
  for (const char* kind : {"preset", "custom"}) {
    const auto at = Json::json_pointer("/extensions/VRMC_vrm/expressions") / kind;
    if (const Json& expressions = json_at(root, at); expressions.is_object())
      for (const auto& item : expressions.items())
        add({.name = item.key()}, at / item.key(), false);
  }
  const Json::json_pointer at("/extensions/VRM/blendShapeMaster/blendShapeGroups");
  if (const Json& groups = json_at(root, at); groups.is_array())
    for (std::size_t index = 0; index < groups.size(); ++index)
      add(old_names(groups[index]), at / index, true);
  return all;
}

struct ResolvedBinds {
  /// For each target that is bound, the bind of largest magnitude: its weight and its JSON.
  std::map<std::size_t, std::pair<float, Json>> by_target{};
  SlotWeights by_slot{};
  bool has_broken = false;
};

ResolvedBinds resolve_binds(const Json& root, const VrmExpression& expression,
                            const Character& character) {
  ResolvedBinds resolved;
  const Json& binds = json_at(root, expression.binds);
  for (std::size_t index = 0; binds.is_array() && index < binds.size(); ++index) {
    const Json& bind = binds[index];
    std::optional<std::size_t> mesh;
    if (expression.is_old)
      mesh = index_below(member_of(bind, "mesh"), character.meshes.size());
    else if (const auto node = index_below(member_of(bind, "node"), character.nodes.size()))
      mesh = character.nodes[*node].mesh;
    const auto slot =
        index_below(member_of(bind, "index"), mesh ? character.meshes[*mesh].targets.size() : 0);
    const Json& written = member_of(bind, "weight");
    const double weight =
        written.is_number() ? written.get<double>() / (expression.is_old ? 100.0 : 1.0) : 1.0;
    if (!slot || std::abs(weight) > max_bind_weight) {
      resolved.has_broken = true;
      continue;
    }
    resolved.by_slot[{*mesh, *slot}] = static_cast<float>(weight);
    auto& strongest = resolved.by_target[character.meshes[*mesh].targets[*slot]];
    if (strongest.second.is_null() || std::abs(weight) > std::abs(strongest.first))
      strongest = {static_cast<float>(weight), bind};
  }
  return resolved;
}

/// An override of the expression's own group, as of blinkLeft by blink, is invalid.
std::vector<ExpressionOverride> read_overrides(const Json& json, std::string_view name,
                                               const Character& character) {
  const auto own =
      std::ranges::find(overridden_presets, name, [](const auto& entry) { return entry.second; });
  std::vector<ExpressionOverride> overrides;
  for (const auto& [key, preset] : overridden_presets) {
    const std::string mode = text_or_empty(member_of(json, key));
    const auto other = std::ranges::find(character.expressions, preset, &FacialExpression::name);
    if ((mode == "block" || mode == "blend") && other != character.expressions.end() &&
        (own == overridden_presets.end() || std::string_view(own->first) != key))
      overrides.push_back(
          {static_cast<std::size_t>(other - character.expressions.begin()), mode == "block"});
  }
  return overrides;
}

/// VRM 0.x names a material, and 1.0 gives its index.
void read_faded_materials(const Json& json, bool is_old, const Character& character,
                          FacialExpression& expression) {
  const Json& binds = member_of(json, is_old ? "materialValues" : "materialColorBinds");
  for (std::size_t index = 0; binds.is_array() && index < binds.size(); ++index) {
    const Json& bind = binds[index];
    const Json& color = member_of(bind, "targetValue");
    if ((member_of(bind, "propertyName") != "_Color" && member_of(bind, "type") != "color") ||
        !color.is_array() || color.size() != 4 || !color[3].is_number())
      continue;
    const std::size_t count = character.materials.size();
    const std::size_t material =
        is_old
            ? std::ranges::find(character.materials, text_or_empty(member_of(bind, "materialName")),
                                &Material::name) -
                  character.materials.begin()
            : index_below(member_of(bind, "material"), count).value_or(count);
    if (material < count && character.materials[material].alpha_mode != AlphaMode::opaque &&
        std::abs(character.materials[material].base_color.a - color[3].get<double>()) > 0.01) {
      expression.faded_materials.push_back(material);
      expression.faded_opacities.push_back(
          static_cast<float>(std::clamp(color[3].get<double>(), 0.0, 1.0)));
    }
  }
}

/// The arrays that a bake adds to, and whether their items name meshes.
std::vector<std::pair<Json*, bool>> bind_lists(Json& root) {
  std::vector<std::pair<Json*, bool>> lists;
  const auto add = [&](const Json::json_pointer& at, bool by_mesh) {
    if (json_at(root, at).is_array())
      lists.emplace_back(&root.at(at), by_mesh);
  };
  for (const VrmExpression& expression : list_expressions(root))
    add(expression.binds, expression.is_old);
  add(Json::json_pointer("/extensions/VRM/firstPerson/meshAnnotations"), true);
  return lists;
}

Json& append_added(Json item, Json& list) {
  item.erase("extensions");
  mark_added(item);
  return list.emplace_back(std::move(item));
}

void repeat_for_mesh_copies(const Character& character, File& file) {
  for (const auto& [list, by_mesh] : bind_lists(file.json)) {
    const Json items = by_mesh ? *list : Json::array();
    for (std::size_t copy = character.meshes.size(); copy < file.json["meshes"].size(); ++copy)
      for (const Json& item : items)
        if (const Json original = edit_record(file.json["meshes"][copy])["replaces"];
            member_of(item, "mesh") == original) {
          Json& added = append_added(item, *list);
          added["mesh"] = copy;
          edit_record(added)["replaces"] = original;
        }
  }
}

} // namespace

void read_vrm_expressions(Reader& reader, Character& character) {
  const Json& root = reader.file().json;
  std::set<std::string> names{""};
  std::vector<const Json*> sources;
  for (VrmExpression& expression : list_expressions(root)) {
    const ResolvedBinds resolved = resolve_binds(root, expression, character);
    if (resolved.has_broken)
      reader.warn(
          reader.root()["extensions"],
          "has a VRM expression that binds a target that is not there; that bind is ignored");
    for (const auto& [target, bind] : resolved.by_target)
      expression.names.binds.push_back({target, bind.first});
    if (!names.insert(expression.names.name).second)
      continue;
    sources.push_back(&root.at(expression.binds.parent_pointer()));
    read_faded_materials(*sources.back(), expression.is_old, character, expression.names);
    character.expressions.push_back(std::move(expression.names));
  }
  for (std::size_t index = 0; index < sources.size(); ++index) {
    FacialExpression& expression = character.expressions[index];
    expression.overrides = read_overrides(*sources[index], expression.name, character);
  }
}

std::vector<SlotWeights> vrm_slot_weights(const Json& root, const Character& character) {
  std::vector<SlotWeights> all;
  for (const VrmExpression& expression : list_expressions(root))
    all.push_back(resolve_binds(root, expression, character).by_slot);
  return all;
}

void add_vrm_binds(const Character& character, const GainedTargets& gained, File& file) {
  if (!file.json.contains("meshes"))
    return;
  const std::vector<VrmExpression> expressions = list_expressions(file.json);
  std::vector<ResolvedBinds> resolved;
  resolved.reserve(expressions.size());
  for (const VrmExpression& expression : expressions)
    resolved.push_back(resolve_binds(file.json, expression, character));
  repeat_for_mesh_copies(character, file);
  for (std::size_t index = 0; index < expressions.size(); ++index) {
    const VrmExpression& expression = expressions[index];
    std::set<Json> done;
    for (std::size_t node = 0; node < gained.size(); ++node) {
      if (gained[node].empty())
        continue;
      const Json owner = expression.is_old ? file.json["nodes"][node]["mesh"] : Json(node);
      if (!done.insert(owner).second)
        continue;
      const std::size_t own_count = character.meshes[*character.nodes[node].mesh].targets.size();
      for (std::size_t slot = 0; slot < gained[node].size(); ++slot)
        if (const auto bind = resolved[index].by_target.find(gained[node][slot]);
            bind != resolved[index].by_target.end())
          append_added(bind->second.second, file.json.at(expression.binds))
              .update({{expression.is_old ? "mesh" : "node", owner}, {"index", own_count + slot}});
    }
  }
}

void remove_vrm_binds(File& file) {
  const Json::json_pointer record =
      Json::json_pointer("/extensions") / std::string(gloam_extension);
  const std::size_t meshes = items_of(file.json, "meshes").size();
  for (const auto& [list, by_mesh] : bind_lists(file.json)) {
    // A copy that was edited stays as a mesh, and keeps what was repeated for it.
    for (Json& item : *list)
      if (json_at(item, record).contains("replaces") &&
          index_below(member_of(item, "mesh"), meshes))
        erase_extension(item, gloam_extension);
    std::erase_if(list->get_ref<Json::array_t&>(),
                  [&](const Json& item) { return json_at(item, record).contains("added"); });
  }
}

} // namespace gloam::gltf
