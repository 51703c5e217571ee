// Bent normals and spherical harmonics, as four VEC3 attributes on the base and on every target.
#include "gltf/append.hpp"
#include "gltf/bake.hpp"
#include "gltf/record.hpp"

#include <algorithm>

namespace gloam::gltf {
namespace {

/// Part 0 is the bent normal; parts 1 to 3 are three harmonics each.
constexpr std::array<std::string_view, 4> part_attributes{"_BENT_NORMAL", "_SH_0", "_SH_1",
                                                          "_SH_2"};

using DirectionalParts = std::array<std::vector<glm::vec3>, part_attributes.size()>;

DirectionalParts split_parts(const DirectionalOcclusion& directional) {
  DirectionalParts parts{directional.bent_normals};
  for (const Harmonics& harmonics : directional.harmonics)
    for (std::size_t row = 0; row < 3; ++row)
      parts[1 + row].emplace_back(harmonics[3 * row], harmonics[3 * row + 1],
                                  harmonics[3 * row + 2]);
  return parts;
}

/// Harmonics need all three of their parts.
DirectionalOcclusion join_parts(DirectionalParts parts) {
  DirectionalOcclusion directional{.bent_normals = std::move(parts[0])};
  directional.harmonics.resize(std::min({parts[1].size(), parts[2].size(), parts[3].size()}));
  for (std::size_t vertex = 0; vertex < directional.harmonics.size(); ++vertex)
    for (int index = 0; index < 9; ++index)
      directional.harmonics[vertex][index] = parts[1 + index / 3][vertex][index % 3];
  return directional;
}

void require_part_size(const std::vector<glm::vec3>& part, std::size_t count) {
  if (!part.empty() && part.size() != count)
    throw Error(ErrorKind::argument, "bent normals and harmonics need a value for each vertex");
}

Sparse<glm::vec3> nonzero_deltas(const OcclusionDeltas& deltas, std::vector<glm::vec3> part) {
  require_part_size(part, deltas.vertices.size());
  Sparse<glm::vec3> sparse{deltas.vertices, std::move(part)};
  drop_zeros(sparse);
  return sparse;
}

} // namespace

void write_directional(const SurfaceValues& values, Json& primitive, File& file) {
  const std::size_t count = values.surface->rest.size();
  const DirectionalParts base = split_parts(values.surface->directional);
  std::vector<std::size_t> baked_parts;
  for (std::size_t part = 0; part < base.size(); ++part)
    if (!base[part].empty()) {
      require_part_size(base[part], count);
      replace_base_attribute(part_attributes[part],
                             append_floats(file, base[part], Usage::vertices), primitive, file);
      baked_parts.push_back(part);
    }
  std::optional<std::size_t> zeros;
  const OcclusionDeltas no_deltas;
  for (std::size_t index = 0; index < values.targets.size(); ++index) {
    const OcclusionDeltas& deltas = values.targets[index] ? *values.targets[index] : no_deltas;
    DirectionalParts parts = split_parts(deltas.directional);
    Json& target = primitive["targets"][index];
    for (const std::size_t part : baked_parts) {
      const Sparse<glm::vec3> sparse = nonzero_deltas(deltas, std::move(parts[part]));
      // An accessor that replaces another has a record of its own, and cannot be shared.
      const bool is_shared = sparse.indices.empty() && !target.contains(part_attributes[part]);
      const std::size_t accessor =
          is_shared && zeros
              ? *zeros
              : append_deltas(file, sparse.indices, floats_of(sparse.values), 3, count);
      if (is_shared)
        zeros = accessor;
      replace_attribute(part_attributes[part], accessor, target, file);
    }
  }
}

DirectionalOcclusion read_directional(Reader& reader, const Field& attributes,
                                      const Primitive& primitive) {
  DirectionalParts parts;
  for (std::size_t part = 0; part < parts.size(); ++part)
    if (const Field field = attributes[part_attributes[part]];
        field && is_added(field.follow("accessors")))
      parts[part] = Accessor(reader, field, primitive).read<glm::vec3>();
  return join_parts(std::move(parts));
}

void read_directional_deltas(Reader& reader, const Field& target, const Primitive& primitive,
                             const SurfaceOcclusion& surface, OcclusionDeltas& deltas) {
  const auto is_baked = [&](std::size_t part) {
    return part == 0 ? !surface.directional.bent_normals.empty()
                     : !surface.directional.harmonics.empty();
  };
  if (!is_baked(0) && !is_baked(1))
    return;
  // Direction can change at constant occlusion, so these may list vertices that `deltas` lacks.
  const Sparse<glm::vec4> plain{deltas.vertices, deltas.deltas};
  std::array<Sparse<glm::vec3>, part_attributes.size()> sparse;
  for (std::size_t part = 0; part < sparse.size(); ++part)
    if (const Field field = target[part_attributes[part]]; field && is_baked(part)) {
      sparse[part] = Accessor(reader, field, primitive).read_nonzero<glm::vec3>();
      deltas.vertices = union_of(deltas.vertices, sparse[part].indices);
    }
  deltas.deltas = scatter_to(deltas.vertices, plain);
  DirectionalParts parts;
  for (std::size_t part = 0; part < parts.size(); ++part)
    if (is_baked(part))
      parts[part] = scatter_to(deltas.vertices, sparse[part]);
  deltas.directional = join_parts(std::move(parts));
}

} // namespace gloam::gltf
