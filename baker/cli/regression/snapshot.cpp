#include "regression/snapshot.hpp"

#include "settings.hpp"
#include "wording.hpp"

#include <fmt/core.h>

#include <array>

namespace gloam::cli {
namespace {

/// FNV-1a over whole indices, so that byte order does not matter.
std::uint32_t checksum_of(const std::vector<glm::uvec3>& triangles) {
  std::uint32_t hash = 2166136261U;
  for (const glm::uvec3& triangle : triangles) {
    for (const std::uint32_t index : {triangle.x, triangle.y, triangle.z}) {
      hash = (hash ^ index) * 16777619U;
    }
  }
  return hash;
}

void add_value(std::size_t vertex, float value, Layer& layer) {
  if (value != 0.0F) {
    layer.vertices.push_back(static_cast<std::uint32_t>(vertex));
    layer.values.push_back(value);
  }
}

std::vector<Layer> linear_layers(const Character& character, const Occlusion& occlusion) {
  std::vector<Layer> layers(1);
  for (const std::string& target : character.targets) {
    layers.push_back({LayerKind::target, target});
  }
  std::size_t first = 0;
  for (const SurfaceOcclusion& surface : occlusion.surfaces) {
    for (std::size_t vertex = 0; vertex < surface.rest.size(); ++vertex) {
      add_value(first + vertex, surface.rest[vertex].w, layers[0]);
    }
    for (const OcclusionDeltas& target : surface.targets) {
      for (std::size_t entry = 0; entry < target.vertices.size(); ++entry) {
        add_value(first + target.vertices[entry], target.deltas[entry].w,
                  layers[1 + target.target]);
      }
    }
    first += surface.rest.size();
  }
  return layers;
}

} // namespace

Snapshot take_snapshot(const Character& character, const Occlusion& occlusion) {
  Snapshot snapshot{.layers = linear_layers(character, occlusion)};
  if (occlusion.settings) {
    snapshot.rays = occlusion.settings->rays;
    snapshot.settings = settings_text(*occlusion.settings);
  }
  for (const Surface& surface : surfaces_of(character)) {
    const Primitive& primitive = primitive_of(character, surface);
    snapshot.surfaces.push_back({surface_text(character, surface), primitive.positions.size(),
                                 primitive.triangles.size(), checksum_of(primitive.triangles)});
  }
  return snapshot;
}

std::string_view kind_text(LayerKind kind) {
  constexpr std::array names{"rest", "target"};
  return names.at(static_cast<std::size_t>(kind));
}

std::string layer_text(LayerKind kind, const std::string& name) {
  return fmt::format("{}{}{}", kind_text(kind), name.empty() ? "" : " ", name);
}

std::vector<std::vector<float>> expand(const Snapshot& snapshot, const Layer& layer) {
  std::vector<std::vector<float>> surfaces;
  std::size_t first = 0;
  std::size_t entry = 0;
  for (const Topology& topology : snapshot.surfaces) {
    std::vector<float>& values = surfaces.emplace_back(topology.vertices);
    const std::size_t end = first + topology.vertices;
    for (; entry < layer.vertices.size() && layer.vertices[entry] < end; ++entry) {
      values[layer.vertices[entry] - first] = layer.values[entry];
    }
    first = end;
  }
  return surfaces;
}

} // namespace gloam::cli
