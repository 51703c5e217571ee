// A bake's occlusion maps, as each material's occlusionTexture.
#include "gltf/append.hpp"
#include "gltf/bake.hpp"
#include "gltf/record.hpp"

#include <internal/gltf_names.hpp>
#include <internal/occlusion_maps.hpp>

#include <fmt/core.h>

namespace gloam::gltf {
namespace {

constexpr const char* map_slot = "occlusionTexture";
constexpr std::uint64_t linear_filter = 9729;
constexpr std::uint64_t trilinear_filter = 9987;

std::size_t append_added(File& file, const char* array, Json item) {
  mark_added(item);
  return append_item(file.json[array], std::move(item));
}

std::size_t append_map_texture(const std::string& name, const OcclusionMap& map, File& file) {
  const Image image = map.uv_set ? map.image : ramp_image();
  std::string bytes = bytes_of(std::span(image.bytes));
  Json source{{"name", name + (map.uv_set ? "_occlusion" : "_occlusion_ramp")},
              {"mimeType", sniff_mime_type(bytes)}};
  if (source["mimeType"] != "image/png" && source["mimeType"] != "image/jpeg")
    throw Error(ErrorKind::argument,
                fmt::format("the occlusion map of '{}' is not a PNG or JPEG image", name));
  const std::size_t view = append_view(file, std::move(bytes));
  edit_record(file.json["bufferViews"][view])["image"] = true;
  source["bufferView"] = view;
  const Json sampler{{"magFilter", linear_filter},
                     {"minFilter", map.uv_set ? trilinear_filter : linear_filter}};
  return append_added(file, "textures",
                      {{"source", append_added(file, "images", std::move(source))},
                       {"sampler", append_added(file, "samplers", sampler)}});
}

/// glTF allows no gap among the sets, so the missing ones below `set` get the accessor too.
void add_uv_sets(std::size_t set, std::size_t accessor, Json& primitive) {
  for (std::size_t lower = 0; lower <= set; ++lower)
    primitive["attributes"].emplace(fmt::format("TEXCOORD_{}", lower), accessor);
}

/// Returns the first set that none of the map's surfaces had.
std::size_t write_ramp_uvs(const Character& character, const Occlusion& occlusion,
                           const OcclusionMap& map, File& file) {
  const std::vector<Surface> surfaces = surfaces_of(character);
  std::size_t set = 0;
  for (const std::size_t surface : map.surfaces)
    set = std::max(set, primitive_of(character, surfaces[surface]).uv_sets.size());
  std::vector<std::size_t> firsts{0};
  for (const SurfaceOcclusion& surface : occlusion.surfaces)
    firsts.push_back(firsts.back() + surface.rest.size());
  for (const std::size_t surface : map.surfaces) {
    const Primitive& primitive = primitive_of(character, surfaces[surface]);
    Sparse<glm::vec2> uvs;
    for (std::uint32_t vertex = 0; vertex < primitive.positions.size(); ++vertex) {
      uvs.indices.push_back(file_vertex(primitive, vertex));
      uvs.values.push_back(ramp_uv(occlusion.map_references[firsts[surface] + vertex]));
    }
    add_uv_sets(
        set,
        append_deltas(file, uvs.indices, floats_of(uvs.values), 2, file_vertex_count(primitive)),
        edit_baked_primitive(file, surfaces[surface]));
  }
  return set;
}

/// Points, lines and the meshes of other scenes need the UV set of their material's map too.
void complete_uv_sets(File& file) {
  for (Json& mesh : items_of(file.json, "meshes")) {
    for (Json& primitive : items_of(mesh, "primitives")) {
      const Field field = Field(file.json).detached(primitive, "primitives");
      const Field positions = field["attributes"]["POSITION"];
      const Field material = field["material"];
      if (!positions || !material || material.integer() >= Field(file.json)["materials"].size())
        continue;
      const Field info = material.follow("materials")[map_slot];
      const std::size_t set = info["texCoord"].integer(0);
      if (!is_added(info) || field["attributes"][fmt::format("TEXCOORD_{}", set)])
        continue;
      const std::size_t count = positions.follow("accessors")["count"].integer();
      Reader(file).charge(positions, count, sizeof(glm::vec2));
      add_uv_sets(set, append_floats(file, std::vector(count, ramp_uv(1.0F)), Usage::vertices),
                  primitive);
    }
  }
}

/// The values of all members called `key`, at any depth.
void find_indices(const Json& json, std::string_view key, std::set<std::uint64_t>& found) {
  if (json.is_object() && json.contains(key) && json[key].is_number_unsigned())
    found.insert(json[key].get<std::uint64_t>());
  if (json.is_structured())
    for (const Json& inner : json)
      find_indices(inner, key, found);
}

/// Drops the bake's items from the end of an array, up to one that the member `key` of something in
/// `users` still names. Any others become the file's own.
void drop_added_tail(const char* array, const char* users, std::string_view key, File& file) {
  const std::span<Json> items = items_of(file.json, array);
  if (std::ranges::none_of(items, [](const Json& item) { return is_added(Field(item)); }))
    return;
  std::set<std::uint64_t> used;
  for (const Json& user : items_of(file.json, users))
    find_indices(user, key, used);
  std::size_t kept = items.size();
  while (kept > 0 && is_added(Field(items[kept - 1])) && !used.contains(kept - 1))
    --kept;
  for (Json& item : items)
    erase_extension(item, gloam_extension);
  shorten(file.json, array, kept);
}

} // namespace

void write_maps(const Character& character, const Occlusion& occlusion, File& file) {
  const std::vector<Surface> surfaces = surfaces_of(character);
  for (const OcclusionMap& map : occlusion.maps) {
    std::optional<std::size_t> material =
        primitive_of(character, surfaces[map.surfaces.front()]).material;
    if (!material) { // An empty material is glTF's default one.
      material = append_added(file, "materials", Json::object());
      for (const std::size_t surface : map.surfaces)
        edit_baked_primitive(file, surfaces[surface])["material"] = *material;
    }
    Json info{
        {"index", append_map_texture(map_name(character, map), map, file)},
        {"texCoord", map.uv_set ? *map.uv_set : write_ramp_uvs(character, occlusion, map, file)}};
    mark_added(info);
    Json& owner = file.json["materials"][*material];
    if (owner.contains(map_slot))
      edit_record(info)["replaces"] = owner[map_slot];
    owner[map_slot] = std::move(info);
  }
  if (!occlusion.maps.empty())
    complete_uv_sets(file);
}

void read_maps(Reader& reader, const Character& character, Occlusion& occlusion) {
  const std::vector<Surface> surfaces = surfaces_of(character);
  bool is_whole = maps_fit(character, occlusion);
  for (OcclusionMap& map : occlusion.maps) {
    const Field material = baked_primitive(reader.file(), surfaces[map.surfaces[0]])["material"];
    const Field info = material ? material.follow("materials")[map_slot] : material;
    map.image = read_image_of(reader, info).value_or(Image());
    is_whole = is_whole && !map.image.bytes.empty();
  }
  if (is_whole)
    return;
  reader.warn(record_of(reader.root()), "has lost an occlusion map or its UVs since the bake, so "
                                        "the maps are left out; bake again");
  occlusion.maps.clear();
  occlusion.map_references.clear();
}

void remove_maps(File& file) {
  std::set<std::uint64_t> defaults; // The added materials that nothing was set in since.
  for (std::uint64_t index = 0; Json & material : items_of(file.json, "materials")) {
    if (const Field info = Field(material)[map_slot]; is_added(info)) {
      if (const Field own = record_of(info)["replaces"])
        material[map_slot] = Json(own.json());
      else
        material.erase(map_slot);
    }
    if (is_added(Field(material)) && material.size() == 1)
      defaults.insert(index);
    ++index;
  }
  for (Json& mesh : items_of(file.json, "meshes"))
    for (Json& primitive : items_of(mesh, "primitives"))
      if (const Field material = Field(primitive)["material"];
          !defaults.empty() && material && defaults.contains(material.integer()))
        primitive.erase("material");
  drop_added_tail("materials", "meshes", "material", file);
  drop_added_tail("textures", "materials", "index", file);
  drop_added_tail("images", "textures", "source", file);
  drop_added_tail("samplers", "textures", "sampler", file);
}

} // namespace gloam::gltf
