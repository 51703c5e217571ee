#include "gltf/accessor.hpp"
#include "gltf/bake.hpp"
#include "gltf/embedded.hpp"
#include "gltf/record.hpp"

#include <internal/gltf_names.hpp>
#include <internal/names.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace gloam::gltf {
namespace {

/// Finds the occlusion among the attributes of a primitive or target, in any layout.
class ValueReader {
public:
  ValueReader(Reader& reader, const StoreOptions& options)
      : reader_(&reader), layout_(options.layout),
        name_(is_in_colors(layout_) ? fmt::format("COLOR_{}", options.color_set)
                                    : occlusion_attribute),
        component_(
            std::max(static_cast<int>(options.channel) - static_cast<int>(ColorChannel::red), 0)) {}

  [[nodiscard]] bool has_values(const Field& attributes) const { return bool(attributes[name_]); }

  [[nodiscard]] Sparse<float> read(const Field& attributes, const Primitive& primitive) const {
    const Field reference = attributes[name_];
    if (!reference)
      return {};
    const Accessor accessor(*reader_, reference, primitive);
    if (!is_in_colors(layout_))
      return accessor.read_nonzero<float>();
    if (const Field factor = record_of(accessor.field())["occlusion"])
      return Accessor(*reader_, factor, primitive).read_nonzero<float>();
    const Sparse<glm::vec4> colors = accessor.read_nonzero<glm::vec4>();
    Sparse<float> values{.indices = colors.indices};
    for (const glm::vec4& color : colors.values)
      values.values.push_back(color[component_]);
    drop_zeros(values);
    return values;
  }

  [[nodiscard]] Sparse<float> read_deltas(const Field& target, const Primitive& primitive) const {
    return layout_ == Layout::static_color ? Sparse<float>{} : read(target, primitive);
  }

private:
  Reader* reader_;
  Layout layout_;
  std::string name_;
  int component_;
};

/// Joins a target's changes of occlusion with the normal deltas of its morph, which may be null.
OcclusionDeltas join_deltas(std::size_t target, const Sparse<float>& changes, const Morph* morph) {
  constexpr std::uint32_t no_vertex = UINT32_MAX;
  const std::size_t normal_count = morph != nullptr ? morph->normals.size() : 0;
  OcclusionDeltas joined{.target = target};
  joined.vertices.reserve(std::max(changes.indices.size(), normal_count));
  joined.deltas.reserve(joined.vertices.capacity());
  for (std::size_t change = 0, normal = 0;
       change < changes.indices.size() || normal < normal_count;) {
    const std::uint32_t changed_vertex =
        change < changes.indices.size() ? changes.indices[change] : no_vertex;
    const std::uint32_t normal_vertex = normal < normal_count ? morph->vertices[normal] : no_vertex;
    const glm::vec4 delta(normal_vertex <= changed_vertex ? morph->normals[normal++]
                                                          : glm::vec3(0.0F),
                          changed_vertex <= normal_vertex ? changes.values[change++] : 0.0F);
    if (delta != glm::vec4(0.0F)) {
      joined.vertices.push_back(std::min(changed_vertex, normal_vertex));
      joined.deltas.push_back(delta);
    }
  }
  return joined;
}

/// Which of Character::targets each target of a baked mesh is; nothing, if it is gone.
std::vector<std::optional<std::size_t>> find_targets(const Character& character,
                                                     const Surface& surface, Reader& reader) {
  const std::vector<std::size_t>& own = character.meshes[surface.mesh].targets;
  std::vector<std::optional<std::size_t>> targets(own.begin(), own.end());
  const Field mesh = reader.root()["nodes"].at(surface.node)["mesh"].follow("meshes");
  const std::vector<std::string> names = written_target_names(mesh);
  for (std::size_t index = own.size(); index < names.size(); ++index) {
    const Field recorded = record_of(mesh)["gainedTargets"].at(index - own.size());
    const std::optional<std::size_t> target =
        target_named(character, names[index].empty() ? recorded.text() : names[index]);
    const bool is_known = target && std::ranges::count(targets, target) == 0;
    targets.push_back(is_known ? target : std::nullopt);
    if (!is_known)
      reader.warn(recorded, "is a target that was renamed or removed since the bake; bake again");
  }
  return targets;
}

std::vector<OcclusionDeltas> read_target_deltas(const Character& character, const Surface& surface,
                                                const SurfaceOcclusion& at_rest,
                                                const ValueReader& values, Reader& reader) {
  const Primitive& primitive = primitive_of(character, surface);
  const Field fields = baked_primitive(reader.file(), surface)["targets"];
  const auto targets = find_targets(character, surface, reader);
  std::vector<OcclusionDeltas> all;
  for (std::size_t index = 0; index < targets.size(); ++index) {
    if (!targets[index])
      continue;
    const Morph* morph = index < primitive.morphs.size() ? &primitive.morphs[index] : nullptr;
    OcclusionDeltas deltas =
        join_deltas(*targets[index], values.read_deltas(fields.at(index), primitive), morph);
    read_directional_deltas(reader, fields.at(index), primitive, at_rest, deltas);
    reader.charge(fields, deltas.vertices.size(), sizeof(glm::vec4));
    if (!deltas.vertices.empty())
      all.push_back(std::move(deltas));
  }
  std::ranges::sort(all, {}, &OcclusionDeltas::target);
  return all;
}

std::vector<glm::vec4> read_rest(const Primitive& primitive, const Field& attributes,
                                 const ValueReader& values, Reader& reader) {
  const bool has_values = values.has_values(attributes);
  if (!has_values)
    reader.warn(attributes, "has no occlusion, though others have; it is taken to be open");
  reader.charge(attributes, primitive.normals.size(), sizeof(glm::vec4));
  std::vector<glm::vec4> rest;
  rest.reserve(primitive.normals.size());
  for (const glm::vec3& normal : primitive.normals)
    rest.emplace_back(normal, has_values ? 0.0F : 1.0F);
  const Sparse<float> open = values.read(attributes, primitive);
  for (std::size_t index = 0; index < open.indices.size(); ++index)
    rest[open.indices[index]].w = open.values[index];
  return rest;
}

} // namespace

void read_baked_normals(Reader& reader, Character& character) {
  std::set<const Primitive*> done;
  for (const Surface& surface : surfaces_of(character)) {
    Primitive& primitive = character.meshes[surface.mesh].primitives[surface.primitive];
    const Field normals = baked_primitive(reader.file(), surface)["attributes"]["NORMAL"];
    if (normals && is_added(normals.follow("accessors")) && done.insert(&primitive).second)
      primitive.normals = read_normals(reader, normals, primitive);
  }
}

std::optional<Occlusion> read_bake(Reader& reader, const Character& character) {
  const Field record = record_of(reader.root());
  const StoreOptions options = read_store_options(record);
  const ValueReader values(reader, options);
  const std::vector<Surface> surfaces = surfaces_of(character);
  const auto attributes_of = [&](const Surface& surface) {
    return baked_primitive(reader.file(), surface)["attributes"];
  };
  if (std::ranges::none_of(surfaces, [&](const Surface& surface) {
        return values.has_values(attributes_of(surface));
      }))
    return std::nullopt;
  Occlusion occlusion;
  if (record["settings"])
    occlusion.settings = read_settings(record["settings"]);
  for (const Surface& surface : surfaces) {
    SurfaceOcclusion& baked = occlusion.surfaces.emplace_back();
    baked.rest =
        read_rest(primitive_of(character, surface), attributes_of(surface), values, reader);
    baked.directional =
        read_directional(reader, attributes_of(surface), primitive_of(character, surface));
    baked.targets = read_target_deltas(character, surface, baked, values, reader);
  }
  read_embedded(reader, character, occlusion);
  read_maps(reader, character, occlusion);
  return occlusion;
}

} // namespace gloam::gltf
