#include "linear/linear_tables.hpp"

#include <internal/moments.hpp>

#include <algorithm>

namespace gloam {
namespace {

constexpr std::size_t directional_tables = 10;

bool is_directional(const BakeSettings& settings) {
  return settings.bent_normals || settings.harmonics;
}

Moments stored_moments(float open, const DirectionalOcclusion& directional, std::size_t entry) {
  Moments moments;
  if (!directional.harmonics.empty())
    moments = moments_of(directional.harmonics[entry]);
  else if (!directional.bent_normals.empty())
    moments.first = directional.bent_normals[entry];
  moments.open = open;
  return moments;
}

void append_directions(const Moments& moments, const BakeSettings& settings,
                       DirectionalOcclusion& directional) {
  if (settings.bent_normals)
    directional.bent_normals.push_back(moments.first);
  if (settings.harmonics)
    directional.harmonics.push_back(harmonics_of(moments));
}

void set_entry(const Moments& moments, std::size_t vertex, std::size_t column,
               LinearTables& tables) {
  const std::array<float, 9> directions = direction_numbers(moments);
  for (std::size_t table = 0; table < tables.size(); ++table)
    tables[table][vertex][column] = table == 0 ? moments.open : directions[table - 1];
}

Moments entry_of(const LinearTables& tables, std::size_t vertex, std::size_t column) {
  const auto at = [&](std::size_t table) { return tables[table][vertex][column]; };
  if (tables.size() == 1)
    return {.open = at(0)};
  // Directions have unit length, so the trace of the second moment is the occlusion.
  const float spare = (at(0) - at(4) - at(5) - at(6)) / 3;
  return {at(0),
          {at(1), at(2), at(3)},
          {at(4) + spare, at(7), at(9), at(7), at(5) + spare, at(8), at(9), at(8), at(6) + spare}};
}

/// From a part's own space to the world's, for each vertex.
std::vector<glm::mat3> rotations_of(const World& world, const Part& part, bool directional) {
  std::vector<std::uint32_t> vertices(part.primitive().positions.size());
  std::iota(vertices.begin(), vertices.end(), 0U);
  return directional ? vertex_rotations(*part.character, world.pose, part.surface, vertices)
                     : std::vector(vertices.size(), glm::mat3(1.0F));
}

} // namespace

LinearTables tables_of(const Occlusion& occlusion, const TracedScene& scene) {
  const World& world = scene.world();
  const bool directional = is_directional(*occlusion.settings);
  const std::size_t rest_column = world.character->targets.size();
  LinearTables tables(directional ? directional_tables : 1,
                      VertexTable(scene.weld().size(), rest_column + 1));
  for (std::size_t index = 0; index < occlusion.surfaces.size(); ++index) {
    const Part& part = world.parts[index];
    if (!part.receives)
      continue;
    const SurfaceOcclusion& surface = occlusion.surfaces[index];
    const std::vector<glm::mat3> rotations = rotations_of(world, part, directional);
    const auto set = [&](std::uint32_t vertex, std::size_t column, const Moments& moments) {
      set_entry(directional ? moments.turned(rotations[vertex]) : moments,
                scene.weld().welded_of(part.first_vertex + vertex), column, tables);
    };
    for (std::uint32_t vertex = 0; vertex < surface.rest.size(); ++vertex)
      set(vertex, rest_column, stored_moments(surface.rest[vertex].w, surface.directional, vertex));
    for (const OcclusionDeltas& deltas : surface.targets)
      for (std::size_t entry = 0; entry < deltas.vertices.size(); ++entry)
        set(deltas.vertices[entry], deltas.target,
            stored_moments(deltas.deltas[entry].w, deltas.directional, entry));
  }
  return tables;
}

void put_tables(const LinearTables& tables, const TracedScene& scene, Occlusion& occlusion) {
  const World& world = scene.world();
  const BakeSettings& settings = *occlusion.settings;
  const std::size_t rest_column = world.character->targets.size();
  for (std::size_t index = 0; index < occlusion.surfaces.size(); ++index) {
    const Part& part = world.parts[index];
    if (!part.receives)
      continue;
    SurfaceOcclusion& surface = occlusion.surfaces[index];
    const std::vector<glm::mat3> rotations = rotations_of(world, part, tables.size() > 1);
    const auto get = [&](std::uint32_t vertex, std::size_t column) {
      const Moments moments =
          entry_of(tables, scene.weld().welded_of(part.first_vertex + vertex), column);
      return tables.size() > 1 ? moments.turned(glm::transpose(rotations[vertex])) : moments;
    };
    surface.directional = {};
    for (std::uint32_t vertex = 0; vertex < surface.rest.size(); ++vertex) {
      const Moments moments = get(vertex, rest_column);
      surface.rest[vertex].w = moments.open;
      append_directions(moments, settings, surface.directional);
    }

    const std::vector<OcclusionDeltas> old = std::exchange(surface.targets, {});
    for (std::size_t target = 0; target < rest_column; ++target) {
      std::vector<glm::vec3> normals(surface.rest.size(), glm::vec3(0.0F));
      if (const auto had = std::ranges::find(old, target, &OcclusionDeltas::target);
          had != old.end())
        for (std::size_t entry = 0; entry < had->vertices.size(); ++entry)
          normals[had->vertices[entry]] = had->deltas[entry];
      OcclusionDeltas deltas{.target = target};
      for (std::uint32_t vertex = 0; vertex < normals.size(); ++vertex) {
        const Moments moments = get(vertex, target);
        if (moments == Moments() && normals[vertex] == glm::vec3(0.0F))
          continue;
        deltas.vertices.push_back(vertex);
        deltas.deltas.emplace_back(normals[vertex], moments.open);
        append_directions(moments, settings, deltas.directional);
      }
      if (!deltas.vertices.empty())
        surface.targets.push_back(std::move(deltas));
    }
  }
}

} // namespace gloam
