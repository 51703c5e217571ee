#include "regression/snapshot.hpp"

#include "settings.hpp"
#include "wording.hpp"

#include <fmt/core.h>

#include <set>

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
  std::vector<Layer> layers(1);
  for (const std::string& target : character.targets)
    layers.push_back({LayerKind::target, target});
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

Layer correction_layer(const Character& character, const Occlusion& occlusion, const Pose& pose,
                       Layer layer) {
  const auto linear = blend_occlusion(character, occlusion, pose, {.mixes = false, .clips = false});
  const auto corrected = blend_occlusion(character, occlusion, pose);
  for (std::size_t surface = 0, count = 0; surface < linear.size(); ++surface)
    for (std::size_t vertex = 0; vertex < linear[surface].size(); ++vertex)
      add_value(count++, corrected[surface][vertex] - linear[surface][vertex], layer);
  return layer;
}

/// Fitted corrections have no natural values to compare, so they are tried in some fixed poses.
/// The mixes deal out the targets in the order of their names, so that each is in one.
void add_correction_layers(const Character& character, const Occlusion& occlusion,
                           std::vector<Layer>& layers) {
  const std::set<std::string> names(character.targets.begin(), character.targets.end());
  std::vector<PoseRequest> mixes(occlusion.corrections.mixes.empty() ? 0 : names.size() / 5 + 1);
  for (std::size_t dealt = 0; const std::string& name : names)
    if (!mixes.empty())
      mixes[dealt++ % mixes.size()].weights.push_back({name, 0.6F});
  for (std::size_t index = 0; index < mixes.size(); ++index)
    layers.push_back(correction_layer(character, occlusion, make_pose(character, mixes[index]),
                                      {LayerKind::mix, std::to_string(index + 1)}));
  for (const ClipCorrection& baked : occlusion.corrections.clips) {
    const Clip& clip = character.clips[baked.clip];
    for (const int percent : {10, 30, 50, 70, 90}) {
      const PoseRequest frame{.clip = clip.name, .time = duration_of(clip) * percent / 100};
      layers.push_back(
          correction_layer(character, occlusion, make_pose(character, frame),
                           {LayerKind::clip, fmt::format("{} at {}%", clip.name, percent)}));
    }
  }
}

} // namespace

Snapshot take_snapshot(const Character& character, const Occlusion& occlusion) {
  Snapshot snapshot{.layers = linear_layers(character, occlusion)};
  add_correction_layers(character, occlusion, snapshot.layers);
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
  return layer_kinds.at(static_cast<std::size_t>(kind));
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
    for (; entry < layer.vertices.size() && layer.vertices[entry] < end; ++entry)
      values[layer.vertices[entry] - first] = layer.values[entry];
    first = end;
  }
  return surfaces;
}

} // namespace gloam::cli
