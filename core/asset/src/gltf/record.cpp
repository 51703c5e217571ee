#include "gltf/record.hpp"

namespace gloam::gltf {

Json& edit_record(Json& object) {
  return object["extensions"][gloam_extension];
}

Json& edit_root_record(File& file) {
  use_extension(file, gloam_extension);
  Json& record = edit_record(file.json);
  record.emplace("version", 1);
  return record;
}

void mark_added(Json& object) {
  edit_record(object)["added"] = true;
}

void erase_extension(Json& object, std::string_view name) {
  const auto extensions = object.find("extensions");
  if (extensions != object.end() && extensions->is_object() && extensions->erase(name) > 0 &&
      extensions->empty())
    object.erase(extensions);
}

std::span<Json> items_of(Json& object, std::string_view key) {
  const auto array = object.find(key);
  if (array == object.end() || !array->is_array())
    return {};
  return array->get_ref<Json::array_t&>();
}

void shorten(Json& object, std::string_view key, std::size_t size) {
  if (!object.is_object() || !object.contains(key) || !object[key].is_array())
    return;
  if (size == 0)
    object.erase(key);
  else if (object[key].size() > size)
    object[key].get_ref<Json::array_t&>().resize(size);
}

void for_each_view_reference(Json& accessor, const std::function<void(Json&)>& visit) {
  for (const char* path :
       {"/bufferView", "/sparse/indices/bufferView", "/sparse/values/bufferView"})
    if (const Json::json_pointer pointer(path);
        accessor.contains(pointer) && accessor[pointer].is_number())
      visit(accessor[pointer]);
}

Field baked_primitive(const File& file, const Surface& surface) {
  const Field root(file.json);
  const std::size_t mesh = root["nodes"].at(surface.node)["mesh"].index_into("meshes");
  return root["meshes"].at(mesh)["primitives"].at(surface.primitive);
}

Json& edit_baked_primitive(File& file, const Surface& surface) {
  const auto mesh = file.json["nodes"][surface.node]["mesh"].get<std::size_t>();
  return file.json["meshes"][mesh]["primitives"][surface.primitive];
}

} // namespace gloam::gltf
