// Primitives that share a vertex buffer share their baked attributes too.
#include "gltf/accessor.hpp"
#include "gltf/bake.hpp"
#include "gltf/record.hpp"

#include <algorithm>

namespace gloam::gltf {
namespace {

/// A surface tries only the latest groups, or the many copies of one mesh would take quadratic
/// time.
constexpr std::size_t groups_tried = 8;

/// One vertex of one surface.
struct ValueSource {
  const SurfaceValues* values = nullptr;
  std::uint32_t vertex = 0;
};

/// All that is stored for a vertex, at rest or for one target.
struct StoredValue {
  glm::vec4 value{0.0F};
  glm::vec3 bent_normal{0.0F};
  Harmonics harmonics{};

  bool operator==(const StoredValue&) const = default;
};

StoredValue value_at(glm::vec4 value, const DirectionalOcclusion& directional, std::size_t index) {
  return {value,
          index < directional.bent_normals.size() ? directional.bent_normals[index]
                                                  : glm::vec3(0.0F),
          index < directional.harmonics.size() ? directional.harmonics[index] : Harmonics{}};
}

StoredValue rest_at(const ValueSource& source) {
  const SurfaceOcclusion& surface = *source.values->surface;
  return value_at(surface.rest[source.vertex], surface.directional, source.vertex);
}

StoredValue delta_at(const ValueSource& source, std::size_t target) {
  const OcclusionDeltas* deltas = source.values->targets[target];
  if (deltas == nullptr)
    return {};
  const auto found = std::ranges::equal_range(deltas->vertices, source.vertex);
  const std::size_t entry = found.begin() - deltas->vertices.begin();
  // The normal's deltas are the morph's own, and are not written.
  return found.empty()
             ? StoredValue{}
             : value_at({0.0F, 0.0F, 0.0F, deltas->deltas[entry].w}, deltas->directional, entry);
}

void append_value(const StoredValue& stored, const DirectionalOcclusion& kinds,
                  std::vector<glm::vec4>& values, DirectionalOcclusion& directional) {
  values.push_back(stored.value);
  if (!kinds.bent_normals.empty())
    directional.bent_normals.push_back(stored.bent_normal);
  if (!kinds.harmonics.empty())
    directional.harmonics.push_back(stored.harmonics);
}

/// For each vertex of the file's buffer, a surface that has it.
using ValueSources = std::vector<ValueSource>;

void add_sources(const SurfaceValues& values, ValueSources& sources) {
  sources.resize(file_vertex_count(*values.primitive));
  for (std::uint32_t vertex = 0; vertex < values.surface->rest.size(); ++vertex)
    sources[file_vertex(*values.primitive, vertex)] = {&values, vertex};
}

bool agrees_with(const ValueSources& sources, const SurfaceValues& values) {
  for (std::uint32_t vertex = 0; vertex < values.surface->rest.size(); ++vertex) {
    const ValueSource& other = sources[file_vertex(*values.primitive, vertex)];
    if (other.values == nullptr)
      continue;
    if (rest_at(other) != rest_at({&values, vertex}))
      return false;
    for (std::size_t target = 0; target < values.targets.size(); ++target)
      if (delta_at(other, target) != delta_at({&values, vertex}, target))
        return false;
  }
  return true;
}

/// Splits surfaces with the same attributes into groups whose values agree.
void add_groups(std::span<const std::size_t> alike, std::span<const SurfaceValues> values,
                Reader& reader, std::vector<std::vector<std::size_t>>& groups) {
  std::vector<std::pair<std::size_t, ValueSources>> open;
  for (const std::size_t surface : alike) {
    const SurfaceValues& own = values[surface];
    auto found =
        std::ranges::find_if(open, [&](auto& one) { return agrees_with(one.second, own); });
    if (found == open.end()) {
      reader.charge(reader.root()["meshes"], own.primitive->source_vertex_count, sizeof(glm::vec4));
      if (open.size() == groups_tried)
        open.erase(open.begin());
      found = open.emplace(open.end(), groups.size(), ValueSources());
      groups.emplace_back();
    }
    groups[found->first].push_back(surface);
    if (surface != alike.back())
      add_sources(own, found->second);
  }
}

} // namespace

std::vector<std::vector<std::size_t>> group_shared_vertices(std::span<const Surface> surfaces,
                                                            std::span<const SurfaceValues> values,
                                                            Reader& reader) {
  std::map<Json, std::vector<std::size_t>> by_attributes;
  for (std::size_t index = 0; index < surfaces.size(); ++index) {
    const Json& primitive = baked_primitive(reader.file(), surfaces[index]).json();
    const DirectionalOcclusion& kinds = values[index].surface->directional;
    // Draco primitives can name the same accessors, and still have data of their own.
    const Json own = Field(primitive).extension(draco_extension) ? Json(index) : Json();
    by_attributes[Json::array({primitive.at("attributes"), primitive.value("targets", Json()), own,
                               values[index].targets.size(), kinds.bent_normals.empty(),
                               kinds.harmonics.empty()})]
        .push_back(index);
  }
  std::vector<std::vector<std::size_t>> groups;
  for (const auto& [attributes, alike] : by_attributes)
    add_groups(alike, values, reader, groups);
  std::ranges::sort(groups);
  return groups;
}

SurfaceOcclusion join_group(std::span<const std::size_t> group,
                            std::span<const SurfaceValues> values) {
  ValueSources sources;
  for (const std::size_t surface : group)
    add_sources(values[surface], sources);
  const SurfaceValues& first = values[group.front()];
  const DirectionalOcclusion& kinds = first.surface->directional;
  SurfaceOcclusion joined{.targets = std::vector<OcclusionDeltas>(first.targets.size())};
  const StoredValue unused{{0.0F, 1.0F, 0.0F, 1.0F}};
  for (std::uint32_t vertex = 0; vertex < sources.size(); ++vertex) {
    const ValueSource& source = sources[vertex];
    append_value(source.values != nullptr ? rest_at(source) : unused, kinds, joined.rest,
                 joined.directional);
    for (std::size_t target = 0; source.values != nullptr && target < first.targets.size();
         ++target)
      if (const StoredValue delta = delta_at(source, target); delta != StoredValue{}) {
        OcclusionDeltas& deltas = joined.targets[target];
        deltas.vertices.push_back(vertex);
        append_value(delta, kinds, deltas.deltas, deltas.directional);
      }
  }
  return joined;
}

} // namespace gloam::gltf
