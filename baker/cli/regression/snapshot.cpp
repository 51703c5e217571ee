#include "regression/snapshot.hpp"

#include "settings.hpp"
#include "wording.hpp"

#include <internal/blend.hpp>
#include <internal/skeleton.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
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
  const auto linear = blend_occlusion(character, occlusion, pose, linear_only);
  const auto corrected = blend_occlusion(character, occlusion, pose);
  for (std::size_t surface = 0, count = 0; surface < linear.size(); ++surface)
    for (std::size_t vertex = 0; vertex < linear[surface].size(); ++vertex)
      add_value(count++, corrected[surface][vertex] - linear[surface][vertex], layer);
  return layer;
}

constexpr int joint_poses = 6;

/// Turns and moves each joint toward a point of its sampled range that depends on its name alone.
Pose joint_pose(const Character& character, const Corrections& corrections, int index) {
  LocalPose local = make_local_pose(character, {});
  for (const JointInput& joint : corrections.joints) {
    std::uint32_t hash = index;
    for (const char letter : character.nodes[joint.node].name)
      hash = (hash ^ static_cast<unsigned char>(letter)) * 16777619U;
    const auto draw = [&](std::size_t entry) {
      hash = hash * 1664525U + 1013904223U;
      return std::lerp(joint.low[entry], joint.high[entry], 0.15 + 0.7 * hash * 0x1p-32);
    };
    // For small angles, these entries of a rotation matrix are those of its rotation vector.
    const glm::dvec3 radians{draw(5), draw(6), draw(1)};
    const glm::dvec3 shift{draw(9), draw(10), draw(11)};
    LocalTransform& own = local.nodes[joint.node];
    own = {decompose(glm::inverse(glm::dmat4(joint.inverse_rest))), std::nullopt};
    own.parts.translation = own.composed() * glm::dvec4(shift, 1.0);
    own.rotate(radians);
  }
  return compose_pose(character, std::move(local));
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

/// Fitted parameters are not comparable, so corrections are evaluated in some fixed poses. The
/// targets are assigned to the mixes round-robin by name, so that each is in one.
void add_correction_layers(const Character& character, const Occlusion& occlusion,
                           std::vector<Layer>& layers) {
  const std::set<std::string> names(character.targets.begin(), character.targets.end());
  const Corrections& corrections = occlusion.corrections;
  const bool has_mixes =
      !corrections.mixes.empty() ||
      std::ranges::any_of(corrections.networks,
                          [](const CorrectionNetwork& one) { return one.joint_inputs.empty(); });
  std::vector<PoseRequest> mixes(has_mixes ? names.size() / 5 + 1 : 0);
  for (std::size_t dealt = 0; const std::string& name : names)
    if (!mixes.empty())
      mixes[dealt++ % mixes.size()].weights.push_back({name, 0.6F});
  for (std::size_t index = 0; index < mixes.size(); ++index)
    layers.push_back(correction_layer(character, occlusion, make_pose(character, mixes[index]),
                                      {LayerKind::mix, std::to_string(index + 1)}));
  for (int index = 1; index <= joint_poses && !corrections.joints.empty(); ++index)
    layers.push_back(correction_layer(character, occlusion,
                                      joint_pose(character, corrections, index),
                                      {LayerKind::joints, std::to_string(index)}));
  for (const ClipCorrection& baked : corrections.clips) {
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
  add_direction_layers(occlusion, snapshot.layers);
  if (occlusion.settings) {
    snapshot.fitted = occlusion.settings->fit == Fit::visible;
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
