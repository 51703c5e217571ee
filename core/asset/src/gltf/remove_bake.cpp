// Undoes a bake by the records that it left. The file may have been edited since, so nothing is
// removed that is now in use, and the user's objects keep their indices.
#include "gltf/accessor.hpp"
#include "gltf/bake.hpp"
#include "gltf/record.hpp"
#include "gltf/vrm.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace gloam::gltf {
namespace {

void restore_attributes(const Field& root, Json& attributes, Json& primitive) {
  for (const std::string& name : root.detached(attributes, "attributes").keys()) {
    const Field accessor = root.detached(attributes[name], name).follow("accessors");
    if (!is_added(accessor))
      continue;
    const Field record = record_of(accessor);
    if (record["dracoAttribute"])
      primitive["extensions"][draco_extension]["attributes"][name] =
          record["dracoAttribute"].json();
    if (record["replaces"])
      attributes[name] = record["replaces"].json();
    else
      attributes.erase(name);
  }
}

void restore_primitive(const Field& root, Json& primitive) {
  if (primitive.contains("attributes"))
    restore_attributes(root, primitive["attributes"], primitive);
  for (Json& target : items_of(primitive, "targets"))
    restore_attributes(root, target, primitive);
  const Field polygons = record_of(Field(primitive))["polygonSizes"];
  if (polygons)
    edit_record(primitive) = Json{{"polygonSizes", polygons.json()}};
  else
    erase_extension(primitive, gloam_extension);
}

/// Points nodes back at the original of each copied mesh. An edited copy is kept.
void merge_mesh_copies(File& file) {
  const Field root(file.json);
  std::vector<std::optional<std::size_t>> originals;
  for (const Field& mesh : root["meshes"].items())
    originals.push_back(record_of(mesh)["replaces"].optional_index_into("meshes"));
  const std::span<Json> meshes = items_of(file.json, "meshes");
  for (Json& mesh : meshes)
    erase_extension(mesh, gloam_extension);
  const auto geometry_of = [&](std::size_t mesh) {
    return meshes[mesh].value("primitives", Json());
  };
  std::size_t kept = meshes.size();
  while (kept > 0 && originals[kept - 1] && !originals[*originals[kept - 1]] &&
         geometry_of(kept - 1) == geometry_of(*originals[kept - 1]))
    --kept;
  for (Json& node : items_of(file.json, "nodes"))
    if (const Field mesh = Field(node)["mesh"]; mesh && mesh.integer() >= kept)
      node["mesh"] = *originals.at(mesh.integer());
  shorten(file.json, "meshes", kept);
}

std::set<std::uint64_t> find_used_accessors(const Field& root) {
  std::set<std::uint64_t> used;
  for (const Field& animation : root["animations"].items())
    for (const Field& sampler : animation["samplers"].items())
      used.insert({sampler["input"].integer(), sampler["output"].integer()});
  return used;
}

/// Removes the bake's items from an array. Those before a user's item become `empty` placeholders.
void discard_added(std::string_view array, const std::set<std::uint64_t>& used, const Json& empty,
                   File& file) {
  const std::span<Json> items = items_of(file.json, array);
  std::size_t kept = 0;
  for (std::size_t index = 0; index < items.size(); ++index) {
    if (is_added(Field(items[index])) && !used.contains(index)) {
      items[index] = empty;
    } else {
      erase_extension(items[index], gloam_extension);
      kept = index + 1;
    }
  }
  shorten(file.json, array, kept);
}

void discard_added_data(File& file) {
  discard_added("accessors", find_used_accessors(Field(file.json)),
                {{"componentType", Component::uint8}, {"type", "SCALAR"}, {"count", 1}}, file);
  std::set<std::uint64_t> used_views;
  for (Json& accessor : items_of(file.json, "accessors"))
    for_each_view_reference(accessor,
                            [&](Json& view) { used_views.insert(Field(view).integer()); });
  for (const Field& image : Field(file.json)["images"].items())
    if (image["bufferView"])
      used_views.insert(image["bufferView"].integer());
  file.buffers.push_back(share(std::string(1, '\0')));
  discard_added("bufferViews", used_views, {{"buffer", file.buffers.size() - 1}, {"byteLength", 1}},
                file);
}

} // namespace

void check_format_version(const File& file) {
  const Field record = record_of(Field(file.json));
  if (record && record["version"].integer() > format_version)
    throw Error(ErrorKind::unsupported,
                fmt::format("its {} is format version {}, and this gloam reads up to version {}; "
                            "use a newer gloam",
                            gloam_extension, record["version"].integer(), format_version));
}

// It runs on an unbaked file too, so that a first bake starts from what a second does.
void remove_bake(File& file) {
  const Field root(file.json);
  remove_gained_targets(file);
  for (Json& mesh : items_of(file.json, "meshes"))
    for (Json& primitive : items_of(mesh, "primitives"))
      restore_primitive(root, primitive);
  remove_maps(file);
  merge_mesh_copies(file);
  discard_added_data(file);
  remove_vrm_binds(file);
  const Field record = record_of(root);
  if (record["aliases"])
    edit_record(file.json) = Json{{"version", 2}, {"aliases", record["aliases"].json()}};
  else if (record && !record["layout"])
    edit_record(file.json) = Json{{"version", 1}};
  else
    erase_extension(file.json, gloam_extension);
}

} // namespace gloam::gltf
