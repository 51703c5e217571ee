// A bake appends to a file's arrays and looks through all their items. So even in the parts that
// gloam only passes through, an out-of-range index must not end up referring to the bake's data.
#include "gltf/record.hpp"

#include <fmt/core.h>

namespace gloam::gltf {
namespace {

void check_index(const Field& reference, std::string_view array) {
  static_cast<void>(reference.optional_index_into(array));
}

/// The items of an array, which must all be objects.
std::vector<Field> checked_items(const Field& array) {
  std::vector<Field> items = array.items();
  for (const Field& item : items) {
    static_cast<void>(item.json());
    static_cast<void>(is_added(item));
  }
  return items;
}

void check_attributes(const Field& attributes) {
  for (const std::string& name : attributes.keys())
    static_cast<void>(attributes[name].index_into("accessors"));
}

void check_mesh(const Field& mesh) {
  for (const Field& primitive : checked_items(mesh["primitives"])) {
    check_index(primitive["indices"], "accessors");
    check_attributes(primitive["attributes"]);
    for (const Field& target : primitive["targets"].items())
      check_attributes(target);
  }
}

void check_animation(const Field& animation) {
  const std::vector<Field> samplers = checked_items(animation["samplers"]);
  for (const Field& sampler : samplers)
    for (const char* key : {"input", "output"})
      static_cast<void>(sampler[key].index_into("accessors"));
  for (const Field& channel : checked_items(animation["channels"]))
    if (const std::uint64_t sampler = channel["sampler"].integer(); sampler >= samplers.size())
      channel["sampler"].fail(fmt::format(
          "is {}, which is out of range: the animation has {} samplers", sampler, samplers.size()));
}

} // namespace

void check_references(const File& file) {
  const Field root(file.json);
  for (const Field& view : checked_items(root["bufferViews"]))
    if (file.buffers[view["buffer"].index_into("buffers")].owner)
      static_cast<void>(range_bytes(file, view));
  for (const Field& accessor : checked_items(root["accessors"]))
    for (const Field& part :
         {accessor, accessor["sparse"]["indices"], accessor["sparse"]["values"]})
      check_index(part["bufferView"], "bufferViews");
  for (const Field& mesh : checked_items(root["meshes"]))
    check_mesh(mesh);
  for (const Field& node : checked_items(root["nodes"]))
    check_index(node["mesh"], "meshes");
  for (const Field& animation : checked_items(root["animations"]))
    check_animation(animation);
}

} // namespace gloam::gltf
