#include "regression/snapshot.hpp"

#include "regression/maps.hpp"
#include "regression/poses.hpp"
#include "settings.hpp"
#include "wording.hpp"

#include <internal/blend.hpp>
#include <internal/glob.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace gloam::cli {
namespace {

/// FNV-1a over whole indices, so that byte order does not matter.
std::uint32_t checksum_of(const std::vector<glm::uvec3>& triangles) {
  std::uint32_t hash = 2166136261U;
  for (const glm::uvec3& triangle : triangles)
    for (const std::uint32_t index : {triangle.x, triangle.y, triangle.z})
      hash = (hash ^ index) * 16777619U;
  return hash;
}

void add_value(std::size_t vertex, float value, Layer& layer) {
  if (value != 0.0F) {
    layer.vertices.push_back(static_cast<std::uint32_t>(vertex));
    layer.values.push_back(value);
  }
}

std::vector<Layer> linear_layers(const Character& character, const Occlusion& occlusion) {
  const PoseRequest base = occlusion.settings.value_or(BakeSettings()).pose.value_or(PoseRequest());
  std::vector<Layer> layers{{.pose = base}};
  for (const std::string& target : character.targets) {
    layers.push_back({.kind = LayerKind::target, .name = target, .pose = base});
    if (std::ranges::count(base.weights, target, &NamedWeight::target) == 0)
      layers.back().pose->weights.push_back({target, 1.0F});
  }
  std::size_t first = 0;
  for (const SurfaceOcclusion& surface : occlusion.surfaces) {
    for (std::size_t vertex = 0; vertex < surface.rest.size(); ++vertex)
      add_value(first + vertex, surface.rest[vertex].w, layers[0]);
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

/// A layer for each component of the bent normals and the harmonics: its value at rest, and the
/// root of the sum of its squared deltas. A layer for each target would make a
/// baseline twelve times as large.
void add_direction_layers(const Occlusion& occlusion, std::vector<Layer>& layers) {
  constexpr std::array names{"bent x", "bent y", "bent z", "sh 0", "sh 1", "sh 2",
                             "sh 3",   "sh 4",   "sh 5",   "sh 6", "sh 7", "sh 8"};
  for (int component = 0; component < std::ssize(names); ++component) {
    const auto read = [&](const DirectionalOcclusion& values, std::size_t entry) {
      return component < 3 ? values.bent_normals[entry][component]
                           : values.harmonics[entry][component - 3];
    };
    const auto has = [&](const DirectionalOcclusion& values) {
      return component < 3 ? !values.bent_normals.empty() : !values.harmonics.empty();
    };
    if (std::ranges::none_of(occlusion.surfaces, has, &SurfaceOcclusion::directional))
      continue;
    Layer rest{LayerKind::direction, fmt::format("{} at rest", names[component])};
    Layer deltas{LayerKind::direction, fmt::format("{} of the targets", names[component])};
    std::size_t first = 0;
    for (const SurfaceOcclusion& surface : occlusion.surfaces) {
      std::vector<float> sizes(surface.rest.size());
      for (const OcclusionDeltas& target : surface.targets)
        for (std::size_t entry = 0; has(target.directional) && entry < target.vertices.size();
             ++entry)
          sizes[target.vertices[entry]] =
              std::hypot(sizes[target.vertices[entry]], read(target.directional, entry));
      for (std::size_t vertex = 0; has(surface.directional) && vertex < sizes.size(); ++vertex) {
        add_value(first + vertex, read(surface.directional, vertex), rest);
        add_value(first + vertex, sizes[vertex], deltas);
      }
      first += surface.rest.size();
    }
    layers.insert(layers.end(), {std::move(rest), std::move(deltas)});
  }
}

/// Fitted parameters are not comparable, so corrections are evaluated in some fixed poses.
void add_correction_layers(const Character& character, const Occlusion& occlusion,
                           const Globs& hidden, const Snapshot& other, std::vector<Layer>& layers) {
  for (Layer& layer : correction_poses(character, occlusion, hidden, other)) {
    const Pose pose = pose_of_layer(character, occlusion, layer);
    const auto linear = blend_occlusion(character, occlusion, pose, linear_only);
    const std::vector<bool> left_out =
        select_surfaces(layer.pose.value_or(PoseRequest()).hidden, character);
    const auto corrected = blend_occlusion(character, occlusion, pose);
    for (std::size_t surface = 0, count = 0; surface < linear.size(); ++surface)
      for (std::size_t vertex = 0; vertex < linear[surface].size(); ++vertex)
        add_value(count++,
                  left_out[surface] ? 0.0F : corrected[surface][vertex] - linear[surface][vertex],
                  layer);
    layers.push_back(std::move(layer));
  }
}

std::optional<std::string> scene_text(const BakeSettings& settings) {
  if (!settings.occluders.empty())
    return std::nullopt;
  return settings_text({.distance = settings.distance,
                        .distance_unit = settings.distance_unit,
                        .falloff = settings.falloff,
                        .minimum = settings.minimum,
                        .subdivide = settings.subdivide,
                        .ground = settings.ground,
                        .ignored = settings.ignored,
                        .receive_only = settings.receive_only,
                        .two_sided = settings.two_sided,
                        .targets = settings.targets,
                        .pose = settings.pose,
                        .blocking = settings.blocking});
}

} // namespace

Snapshot take_snapshot(const Character& character, const Occlusion& occlusion, const Globs& hidden,
                       const Snapshot& other) {
  Snapshot snapshot{.layers = linear_layers(character, occlusion),
                    .maps = record_maps(character, occlusion)};
  add_correction_layers(character, occlusion, hidden, other, snapshot.layers);
  add_direction_layers(occlusion, snapshot.layers);
  if (occlusion.settings) {
    snapshot.fitted = occlusion.settings->fit == Fit::visible;
    snapshot.rays = occlusion.settings->rays;
    snapshot.settings = settings_text(*occlusion.settings);
    snapshot.scene = scene_text(*occlusion.settings);
  }
  std::vector<Fingerprint> prints = take_fingerprints(character);
  for (const Surface& surface : surfaces_of(character)) {
    const Primitive& primitive = primitive_of(character, surface);
    snapshot.surfaces.push_back({surface_text(character, surface), primitive.positions.size(),
                                 primitive.triangles.size(), checksum_of(primitive.triangles),
                                 std::move(prints[snapshot.surfaces.size()])});
  }
  return snapshot;
}

const Layer* find_layer(const Snapshot& snapshot, LayerKind kind, const std::string& name) {
  const auto found = std::ranges::find_if(snapshot.layers, [&](const Layer& layer) {
    return layer.kind == kind && layer.name == name;
  });
  return found == snapshot.layers.end() ? nullptr : &*found;
}

std::string_view kind_text(LayerKind kind) {
  return layer_kinds.at(static_cast<std::size_t>(kind));
}

std::string layer_text(LayerKind kind, const std::string& name) {
  return fmt::format("{}{}{}", kind_text(kind), name.empty() ? "" : " ", name);
}

std::vector<std::vector<float>> expand(const Snapshot& snapshot, const Layer& layer) {
  std::vector<std::vector<float>> surfaces;
  std::size_t first = 0;
  std::size_t entry = 0;
  for (const SurfaceRecord& surface : snapshot.surfaces) {
    std::vector<float>& values = surfaces.emplace_back(surface.vertices);
    const std::size_t end = first + surface.vertices;
    for (; entry < layer.vertices.size() && layer.vertices[entry] < end; ++entry)
      values[layer.vertices[entry] - first] = layer.values[entry];
    first = end;
  }
  return surfaces;
}

} // namespace gloam::cli
