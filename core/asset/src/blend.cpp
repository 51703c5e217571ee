#include <internal/blend.hpp>

#include <gloam/error.hpp>

#include <algorithm>

namespace gloam {
namespace {

void append_linear(const SurfaceOcclusion& surface, std::span<const float> weights,
                   std::vector<float>& values) {
  const std::size_t first = values.size();
  values.resize(first + surface.rest.size());
  for (std::size_t vertex = 0; vertex < surface.rest.size(); ++vertex)
    values[first + vertex] = surface.rest[vertex].w;
  for (const OcclusionDeltas& target : surface.targets)
    if (const float weight = weights[target.target]; weight != 0.0F)
      for (std::size_t entry = 0; entry < target.vertices.size(); ++entry)
        values[first + target.vertices[entry]] += weight * target.deltas[entry].w;
}

void require_fitting_pose(bool fits) {
  if (!fits)
    throw Error(ErrorKind::argument,
                "the pose is not one of this character; start from make_pose or rest_pose");
}

/// Whether the pose has every weight and node that the bake reads.
bool pose_covers(const Occlusion& occlusion, const Pose& pose) {
  const auto has_weight = [&](std::size_t target) { return target < pose.weights.size(); };
  const auto has_weights = [&](const auto& user) {
    return std::ranges::all_of(user.targets, has_weight);
  };
  const auto has_deltas = [&](const SurfaceOcclusion& surface) {
    return std::ranges::all_of(surface.targets, has_weight, &OcclusionDeltas::target);
  };
  const auto has_nodes = [&](const JointInput& joint) {
    return std::max(joint.node, joint.parent.value_or(0)) < pose.world.size();
  };
  const Corrections& corrections = occlusion.corrections;
  return std::ranges::all_of(occlusion.surfaces, has_deltas) &&
         std::ranges::all_of(corrections.mixes, has_weights) &&
         std::ranges::all_of(corrections.networks, has_weights) &&
         std::ranges::all_of(corrections.joints, has_nodes);
}

bool has_node_weights(const Character& character, const Pose& pose, const Surface& surface) {
  return surface.node < pose.node_weights.size() &&
         pose.node_weights[surface.node].size() <= character.meshes[surface.mesh].targets.size();
}

} // namespace

std::vector<std::vector<float>> split_by_surface(const Occlusion& occlusion,
                                                 std::span<const float> values) {
  std::vector<std::vector<float>> surfaces;
  for (const SurfaceOcclusion& surface : occlusion.surfaces) {
    const auto own = values.first(surface.rest.size());
    surfaces.emplace_back(own.begin(), own.end());
    values = values.subspan(own.size());
  }
  return surfaces;
}

std::size_t count_vertices(const Occlusion& occlusion) {
  std::size_t count = 0;
  for (const SurfaceOcclusion& surface : occlusion.surfaces)
    count += surface.rest.size();
  return count;
}

std::vector<float> linear_occlusion(const Occlusion& occlusion, std::span<const float> weights) {
  std::vector<float> values;
  values.reserve(count_vertices(occlusion));
  for (const SurfaceOcclusion& surface : occlusion.surfaces)
    append_linear(surface, weights, values);
  return values;
}

std::vector<float> unclamped_occlusion(const Character& character, const Occlusion& occlusion,
                                       const Pose& pose, CorrectionChoice choice,
                                       std::span<float> shadows) {
  const std::vector<Surface> surfaces = surfaces_of(character);
  if (surfaces.size() != occlusion.surfaces.size())
    throw Error(ErrorKind::argument, "the bake is not one of this character");
  require_fitting_pose(pose.weights.size() >= character.targets.size() &&
                       pose_covers(occlusion, pose));
  std::vector<float> values;
  values.reserve(count_vertices(occlusion));
  for (std::size_t index = 0; index < surfaces.size(); ++index) {
    require_fitting_pose(has_node_weights(character, pose, surfaces[index]));
    append_linear(occlusion.surfaces[index], target_weights(character, pose, surfaces[index].node),
                  values);
  }
  add_corrections(occlusion, pose, choice, values, shadows);
  return values;
}

std::vector<std::vector<float>> blend_occlusion(const Character& character,
                                                const Occlusion& occlusion, const Pose& pose,
                                                CorrectionChoice choice) {
  std::vector<float> values = unclamped_occlusion(character, occlusion, pose, choice);
  for (float& value : values)
    value = std::clamp(value, 0.0F, 1.0F);
  return split_by_surface(occlusion, values);
}

std::vector<std::vector<float>> occlusion_corrections(const Occlusion& occlusion, const Pose& pose,
                                                      CorrectionChoice choice) {
  if (!has_corrections(occlusion))
    return std::vector<std::vector<float>>(occlusion.surfaces.size());
  require_fitting_pose(pose_covers(occlusion, pose));
  const std::vector<float> linear = linear_occlusion(occlusion, pose.weights);
  std::vector<float> terms = linear;
  add_corrections(occlusion, pose, choice, terms, {});
  std::ranges::transform(terms, linear, terms.begin(), std::minus());
  return split_by_surface(occlusion, terms);
}

} // namespace gloam
