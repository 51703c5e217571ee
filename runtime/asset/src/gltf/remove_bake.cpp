// Undoes a bake by the records that it left. The file may have been edited since, so nothing is
// taken out that something else has come to use, and no index of the user's changes.
#include "gltf/append.hpp"
#include "gltf/bake.hpp"
#include "gltf/record.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace gloam::gltf {
namespace {

/// Erases the array too, if nothing is left of it.
void shorten(Json& object, std::string_view key, std::size_t size) {
  if (!object.is_object() || !object.contains(key) || !object[key].is_array())
    return;
  if (size == 0)
    object.erase(key);
  else if (object[key].size() > size)
    object[key].get_ref<Json::array_t&>().resize(size);
}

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

/// How many targets a mesh has with its gained ones, and how many without.
struct TargetCounts {
  std::size_t baked = 0;
  std::size_t own = 0;
};

TargetCounts restore_mesh(const Field& root, std::size_t index, Json& mesh) {
  const Field field = root["meshes"].at(index);
  const std::size_t count = count_targets(field);
  const std::size_t gained = record_of(field)["gainedTargets"].size();
  if (gained > 0 && (gained > count || record_of(field)["ownTargets"].integer() != count - gained))
    field.fail("has had targets added or removed since it was baked, so that its own cannot be "
               "told from those it gained; make that edit in the unbaked model");
  const TargetCounts counts{count, count - gained};
  for (Json& primitive : items_of(mesh, "primitives")) {
    if (gained > 0)
      shorten(primitive, "targets", counts.own);
    restore_primitive(root, primitive);
  }
  if (gained > 0) {
    shorten(mesh, "weights", counts.own);
    if (mesh.contains("extras")) {
      shorten(mesh["extras"], "targetNames", counts.own);
      if (mesh["extras"] == Json::object())
        mesh.erase("extras");
    }
  }
  return counts;
}

/// For a channel that was made after the bake, and so has weights for the gained targets too.
std::size_t append_own_weights(const Field& output, TargetCounts counts, Reader& reader,
                               File& file) {
  const std::vector<float> all = Accessor(reader, output).read<float>();
  std::vector<float> own;
  for (std::size_t index = 0; index < all.size(); ++index)
    if (index % counts.baked < counts.own)
      own.push_back(all[index]);
  return append_floats(file, own);
}

void restore_animation(std::size_t index, const std::vector<TargetCounts>& counts, Reader& reader,
                       File& file) {
  const Field field = reader.root()["animations"].at(index);
  Json& animation = file.json["animations"][index];
  Json channels = Json::array();
  std::set<std::uint64_t> narrowed;
  for (const Field& channel : field["channels"].items()) {
    if (is_added(channel))
      continue;
    channels.push_back(channel.json());
    erase_extension(channels.back(), gloam_extension);
    if (const Field own = record_of(channel)["ownSampler"]) {
      channels.back()["sampler"] = own.json();
    } else if (channel["target"]["path"].text("") == "weights" && channel["target"]["node"]) {
      const auto mesh =
          channel["target"]["node"].follow("nodes")["mesh"].optional_index_into("meshes");
      const std::uint64_t sampler = channel["sampler"].integer();
      if (mesh && counts[*mesh].own > 0 && counts[*mesh].own < counts[*mesh].baked &&
          narrowed.insert(sampler).second) {
        const std::size_t output = append_own_weights(field["samplers"].at(sampler)["output"],
                                                      counts[*mesh], reader, file);
        animation["samplers"][sampler]["output"] = output;
      }
    }
  }
  animation["channels"] = std::move(channels);
  std::size_t samplers = field["samplers"].size();
  while (samplers > 0 && is_added(field["samplers"].at(samplers - 1)))
    --samplers;
  shorten(animation, "samplers", samplers);
}

/// Leads nodes back from the copies of a mesh to the mesh. A copy that was edited stays, as a mesh.
void fold_mesh_copies(File& file) {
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
    if (const std::uint64_t mesh = Field(node)["mesh"].integer(0);
        mesh >= kept && node.contains("mesh"))
      node["mesh"] = *originals.at(mesh);
  shorten(file.json, "meshes", kept);
}

std::set<std::uint64_t> find_used_accessors(const Field& root) {
  std::set<std::uint64_t> used;
  for (const Field& animation : root["animations"].items())
    for (const Field& sampler : animation["samplers"].items())
      used.insert({sampler["input"].integer(), sampler["output"].integer()});
  return used;
}

/// Takes out the bake's accessors and views. Those that the user's own follow become empty.
void discard_added_data(File& file) {
  const Field root(file.json);
  const auto discard = [&](std::string_view key, const std::set<std::uint64_t>& used,
                           const Json& empty) {
    const std::span<Json> items = items_of(file.json, key);
    std::size_t kept = 0;
    for (std::size_t index = 0; index < items.size(); ++index)
      if (is_added(Field(items[index])) && !used.contains(index))
        items[index] = empty;
      else
        kept = index + 1;
    shorten(file.json, key, kept);
  };
  discard("accessors", find_used_accessors(root),
          {{"componentType", Component::uint8}, {"type", "SCALAR"}, {"count", 1}});
  std::set<std::uint64_t> used_views;
  for (Json& accessor : items_of(file.json, "accessors"))
    for_each_view_reference(accessor,
                            [&](Json& view) { used_views.insert(Field(view).integer()); });
  file.buffers.push_back(share(std::string(1, '\0')));
  discard("bufferViews", used_views, {{"buffer", file.buffers.size() - 1}, {"byteLength", 1}});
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

void remove_bake(File& file) {
  const Field root(file.json);
  if (!record_of(root)["layout"])
    return;
  std::vector<TargetCounts> counts;
  for (Json& mesh : items_of(file.json, "meshes"))
    counts.push_back(restore_mesh(root, counts.size(), mesh));
  for (std::size_t node = 0; node < root["nodes"].size(); ++node)
    if (const auto mesh = root["nodes"].at(node)["mesh"].optional_index_into("meshes");
        mesh && counts[*mesh].own < counts[*mesh].baked)
      shorten(file.json["nodes"][node], "weights", counts[*mesh].own);
  Reader reader(file);
  for (std::size_t animation = 0; animation < root["animations"].size(); ++animation)
    restore_animation(animation, counts, reader, file);
  fold_mesh_copies(file);
  discard_added_data(file);
  erase_extension(file.json, gloam_extension);
}

} // namespace gloam::gltf
