#include <gloam/bake.hpp>

#include "parallel.hpp"
#include "poses/corrections.hpp"
#include "scene/selection.hpp"

#include <baker/pose_tracer.hpp>

#include <tbb/task_arena.h>

#include <algorithm>

namespace gloam {
namespace {

/// About what a target's pass costs, as a share of the base pose's. It only paces the progress.
constexpr double target_cost = 0.05;

SurfaceOcclusion rest_occlusion(const Primitive& primitive, const VertexValues& base) {
  SurfaceOcclusion occlusion{.directional = base.directional};
  occlusion.rest.reserve(base.values.size());
  for (std::size_t vertex = 0; vertex < base.values.size(); ++vertex)
    occlusion.rest.emplace_back(primitive.normals[vertex], base.values[vertex]);
  return occlusion;
}

/// The mesh's own morph for a target, or an empty one.
const Morph& morph_for(const Character& character, const Surface& surface, std::size_t target) {
  static const Morph none;
  const std::vector<std::size_t>& targets = character.meshes[surface.mesh].targets;
  const auto slot = std::ranges::find(targets, target);
  return slot == targets.end() ? none
                               : primitive_of(character, surface).morphs[slot - targets.begin()];
}

/// Joins a morph's normal deltas and the changes of occlusion, each sparse in its own way.
OcclusionDeltas joined_deltas(std::size_t target, const Morph& morph, const VertexValues& change,
                              const BakeSettings& settings) {
  OcclusionDeltas joined{.target = target};
  const std::span turned = std::span(morph.vertices).first(morph.normals.size());
  joined.vertices.reserve(turned.size() + change.vertices.size());
  std::ranges::set_union(turned, change.vertices, std::back_inserter(joined.vertices));
  const std::size_t count = joined.vertices.size();
  joined.deltas.resize(count, glm::vec4(0.0F));
  DirectionalOcclusion& directional = joined.directional;
  directional.bent_normals.resize(settings.bent_normals ? count : 0, glm::vec3(0.0F));
  directional.harmonics.resize(settings.harmonics ? count : 0);

  for (std::size_t slot = 0, normal = 0, entry = 0; slot < count; ++slot) {
    if (normal < turned.size() && turned[normal] == joined.vertices[slot])
      joined.deltas[slot] = glm::vec4(morph.normals[normal++], 0.0F);
    if (entry == change.vertices.size() || change.vertices[entry] != joined.vertices[slot])
      continue;
    joined.deltas[slot].w = change.values[entry];
    if (settings.bent_normals)
      directional.bent_normals[slot] = change.directional.bent_normals[entry];
    if (settings.harmonics)
      directional.harmonics[slot] = change.directional.harmonics[entry];
    ++entry;
  }
  return joined;
}

} // namespace

Occlusion bake(const Character& character, const BakeSettings& settings,
               const BakeContext& context) {
  const Progress whole = make_progress(context);
  const double linear_share = 1.0 / (1.0 + correction_cost(character, settings));
  const Progress progress = part_of(whole, 0.0, linear_share);
  const double base_share = 1.0 / (1.0 + target_cost * character.targets.size());
  PoseTracer tracer(character, settings, context, part_of(progress, 0.0, base_share));

  const std::vector<std::size_t> targets = chosen_targets(character, settings);
  const auto pose_at = [&](std::size_t index) {
    Pose pose = tracer.base_pose();
    set_weight(character, targets[index], 1.0F, pose);
    return pose;
  };
  std::vector<PoseChange> changes =
      tracer.trace(targets.size(), pose_at, part_of(progress, base_share, 1.0));

  Occlusion occlusion{.settings = settings};
  for (const Surface& surface : surfaces_of(character)) {
    const std::size_t index = occlusion.surfaces.size();
    SurfaceOcclusion& baked = occlusion.surfaces.emplace_back(
        rest_occlusion(primitive_of(character, surface), tracer.base()[index]));
    for (std::size_t pass = 0; pass < targets.size(); ++pass) {
      const Morph& morph = morph_for(character, surface, targets[pass]);
      const VertexValues change = std::move(changes[pass][index]);
      if (!change.vertices.empty() || !morph.normals.empty())
        baked.targets.push_back(joined_deltas(targets[pass], morph, change, settings));
    }
  }
  tbb::task_arena(thread_count(context.threads)).execute([&] {
    bake_corrections(character, tracer, context, part_of(whole, linear_share, 1.0), occlusion);
  });
  whole(1.0);
  return occlusion;
}

} // namespace gloam
