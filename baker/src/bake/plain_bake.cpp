#include "bake/plain_bake.hpp"

#include "poses/expressions.hpp"
#include "scene/removable.hpp"
#include "scene/selection.hpp"

#include <internal/blend.hpp>

#include <tbb/parallel_for.h>

#include <algorithm>

namespace gloam {
namespace {

// misses_mixes() runs after a plain bake, so it traces only a small sample.

constexpr int checked_mixes = 4;
constexpr int targets_per_checked_mix = 4;
constexpr std::size_t checked_vertices = 256;
/// A delta this large, to or from full occlusion, is a contact: a step that no linear blend
/// follows.
constexpr float covering_delta = 0.5F;
/// Darker vertices are mostly hidden from the camera too, so their errors are ignored.
constexpr float visible_value = 0.25F;
/// Far above the sampling noise, so that noise alone does not count as a miss.
constexpr float obvious_error = 0.15F;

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

/// Merges a morph's sparse normal deltas with the sparse occlusion deltas.
OcclusionDeltas joined_deltas(std::size_t target, const Morph& morph, const VertexValues& change,
                              const BakeSettings& settings) {
  OcclusionDeltas joined{.target = target};
  const std::span normal_vertices = std::span(morph.vertices).first(morph.normals.size());
  joined.vertices.reserve(normal_vertices.size() + change.vertices.size());
  std::ranges::set_union(normal_vertices, change.vertices, std::back_inserter(joined.vertices));
  const std::size_t count = joined.vertices.size();
  joined.deltas.resize(count, glm::vec4(0.0F));
  DirectionalOcclusion& directional = joined.directional;
  directional.bent_normals.resize(settings.bent_normals ? count : 0, glm::vec3(0.0F));
  directional.harmonics.resize(settings.harmonics ? count : 0);

  for (std::size_t slot = 0, normal = 0, entry = 0; slot < count; ++slot) {
    if (normal < normal_vertices.size() && normal_vertices[normal] == joined.vertices[slot])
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

bool covers_vertices(const Occlusion& occlusion) {
  for (const SurfaceOcclusion& surface : occlusion.surfaces) {
    for (const OcclusionDeltas& target : surface.targets) {
      for (std::size_t entry = 0; entry < target.vertices.size(); ++entry) {
        const float rest = surface.rest[target.vertices[entry]].w;
        const float delta = target.deltas[entry].w;
        if (std::abs(delta) > covering_delta &&
            std::min(rest, rest + delta) <= occlusion.settings->minimum)
          return true;
      }
    }
  }
  return false;
}

bool misses_expression(const Character& character, const Occlusion& occlusion,
                       const Expression& expression, float darkest, PoseTracer& tracer,
                       Random& random) {
  const std::size_t count = count_vertices(occlusion);
  const std::size_t stride = count / checked_vertices + 1;
  std::vector<std::uint32_t> vertices;
  for (std::size_t vertex = random.below(stride); vertex < count; vertex += stride)
    vertices.push_back(static_cast<std::uint32_t>(vertex));
  const Pose pose = pose_of(character, tracer.base_pose(), expression);
  const std::vector<float> truth = changed_values(tracer, tracer.trace_vertices(pose, vertices));
  const std::vector<float> linear = linear_occlusion(occlusion, expression);
  for (const std::uint32_t vertex : vertices)
    if (truth[vertex] > darkest &&
        std::abs(std::clamp(linear[vertex], 0.0F, 1.0F) - truth[vertex]) > obvious_error)
      return true;
  return false;
}

} // namespace

Occlusion bake_plain(const Character& character, const BakeSettings& settings, PoseTracer& tracer,
                     const Progress& progress) {
  const std::vector<std::size_t> targets = chosen_targets(character, settings);
  const auto pose_at = [&](std::size_t index) {
    Pose pose = tracer.base_pose();
    set_weight(character, targets[index], 1.0F, pose);
    return pose;
  };
  std::vector<PoseChange> changes = tracer.trace(targets.size(), pose_at, progress);
  // A hidden part keeps its own values.
  if (const std::size_t hiding = character.targets.size() - first_hiding_target(character);
      hiding > 0) {
    std::size_t pass = targets.size() - hiding;
    for (const RemovablePart& part : removable_parts(character, settings)) {
      for (const std::size_t surface : part.surfaces)
        changes[pass][surface] = {};
      ++pass;
    }
  }

  Occlusion occlusion{.settings = settings};
  for (const Surface& surface : surfaces_of(character)) {
    const std::size_t index = occlusion.surfaces.size();
    SurfaceOcclusion& baked = occlusion.surfaces.emplace_back(
        rest_occlusion(primitive_of(character, surface), tracer.base()[index]));
    baked.targets.resize(targets.size());
    tbb::parallel_for(std::size_t{0}, targets.size(), [&](std::size_t pass) {
      const VertexValues change = std::move(changes[pass][index]);
      baked.targets[pass] = joined_deltas(
          targets[pass], morph_for(character, surface, targets[pass]), change, settings);
    });
    std::erase_if(baked.targets, [](const OcclusionDeltas& one) { return one.vertices.empty(); });
  }
  return occlusion;
}

bool misses_mixes(const Character& character, const Occlusion& occlusion, PoseTracer& tracer) {
  std::vector<std::size_t> targets = chosen_targets(character, *occlusion.settings);
  const std::size_t first_hiding = first_hiding_target(character);
  if (std::erase_if(targets, [&](std::size_t target) { return target >= first_hiding; }) > 1)
    return true;
  if (targets.empty() || covers_vertices(occlusion))
    return !targets.empty();
  Random random(0, 0);
  for (int mix = 0; mix < checked_mixes; ++mix) {
    Expression expression(character.targets.size());
    for (int draw = 0; draw < targets_per_checked_mix; ++draw)
      expression[targets[(mix * targets_per_checked_mix + draw) % targets.size()]] =
          mix % 2 == 0 ? 1.0F : 0.5F;
    if (misses_expression(character, occlusion, expression, visible_value, tracer, random))
      return true;
  }
  return false;
}

bool misses_default_pose(const Character& character, const Occlusion& occlusion,
                         PoseTracer& tracer) {
  const Expression defaults =
      default_expression(character, chosen_targets(character, *occlusion.settings));
  Random random(0, 0);
  return std::ranges::any_of(defaults, [](float weight) { return weight != 0.0F; }) &&
         misses_expression(character, occlusion, defaults, 0.0F, tracer, random);
}

} // namespace gloam
