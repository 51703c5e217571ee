// Early versions of UniVRM wrote -1 for an index that is absent, and a name into each morph target.
#include "gltf/record.hpp"

#include <algorithm>

namespace gloam::gltf {
namespace {

template <class IsWrong>
bool erase_members(Json& object, const IsWrong& is_wrong) {
  return object.is_object() &&
         std::erase_if(object.get_ref<Json::object_t&>(), [&](const auto& member) {
           return is_wrong(member.first, member.second);
         }) > 0;
}

bool is_minus_one(const Json& value) {
  return value.is_number() && value.get<double>() == -1.0;
}

bool erase_absent(Json& object, std::initializer_list<std::string_view> keys) {
  return erase_members(object, [&](const std::string& key, const Json& value) {
    return is_minus_one(value) && std::ranges::count(keys, key) > 0;
  });
}

bool erase_absent_attributes(Json& primitive) {
  bool erased = erase_absent(primitive, {"indices", "material"});
  if (primitive.contains("attributes"))
    erased |= erase_members(primitive["attributes"], [](const std::string& key, const Json& value) {
      return key != "POSITION" && is_minus_one(value);
    });
  for (Json& target : items_of(primitive, "targets"))
    erased |=
        erase_members(target, [](const auto&, const Json& value) { return is_minus_one(value); });
  return erased;
}

bool erase_absent_indices(Json& root) {
  const auto is_absent_texture = [](const std::string& key, const Json& value) {
    return key.ends_with("Texture") && value.contains("index") && is_minus_one(value["index"]);
  };
  bool erased = false;
  for (Json& mesh : items_of(root, "meshes"))
    for (Json& primitive : items_of(mesh, "primitives"))
      erased |= erase_absent_attributes(primitive);
  for (const char* array : {"nodes", "skins", "textures"})
    for (Json& item : items_of(root, array))
      erased |= erase_absent(item, {"mesh", "skin", "camera", "skeleton", "sampler", "source"});
  for (Json& material : items_of(root, "materials")) {
    erased |= erase_members(material, is_absent_texture);
    if (material.contains("pbrMetallicRoughness"))
      erased |= erase_members(material["pbrMetallicRoughness"], is_absent_texture);
  }
  return erased;
}

/// Moves the names to the mesh's `targetNames`, unless it has those.
bool erase_target_extras(Json& mesh) {
  bool erased = false;
  Json names = Json::array();
  for (Json& primitive : items_of(mesh, "primitives")) {
    const std::span<Json> targets = items_of(primitive, "targets");
    for (std::size_t index = 0; index < targets.size(); ++index)
      erased |= erase_members(targets[index], [&](const std::string& key, const Json& value) {
        if (key != "extra" && key != "extras")
          return false;
        if (value.contains("name") && value["name"].is_string())
          names[index] = value["name"];
        return !value.is_number();
      });
  }
  const Json::json_pointer own("/extras/targetNames");
  if (!names.empty() && mesh.value("extras", Json::object()).is_object() && !mesh.contains(own) &&
      !mesh["primitives"][0].contains(own)) {
    std::replace(names.begin(), names.end(), Json(), Json(""));
    mesh[own] = std::move(names);
  }
  return erased;
}

} // namespace

void repair_exporter_errors(Json& json, const WarningCallback& on_warning) {
  if (erase_absent_indices(json) && on_warning)
    on_warning("it has the index -1 where glTF leaves the member out, as early VRM exporters "
               "wrote it; those members are removed");
  bool had_extras = false;
  for (Json& mesh : items_of(json, "meshes"))
    had_extras |= erase_target_extras(mesh);
  if (had_extras && on_warning)
    on_warning("its morph targets hold \"extra\" data, as early VRM exporters wrote them; the "
               "names are kept in targetNames, and the rest is removed");
}

} // namespace gloam::gltf
