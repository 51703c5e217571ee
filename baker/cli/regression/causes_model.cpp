#include "regression/causes_model.hpp"

#include "error_model.hpp"
#include "regression/drawn.hpp"

#include <internal/blend.hpp>

#include <algorithm>
#include <cmath>

namespace gloam::cli {
namespace {

using Heat = std::vector<std::vector<float>>; ///< For each surface's vertices; 1 is red.

/// The vertices that the named joints move, or else the whole surface.
void mark_surface(const Character& character, const Surface& surface, const Cause& cause,
                  std::vector<float>& heat) {
  const Primitive& primitive = primitive_of(character, surface);
  std::vector<float> own(heat.size());
  if (cause.kind == CauseKind::skin && is_skinned(character, surface)) {
    const Skin& skin = character.skins[*character.nodes[surface.node].skin];
    for (std::size_t entry = 0; entry < primitive.influences.size(); ++entry) {
      const Influence influence = primitive.influences[entry];
      if (std::ranges::count(cause.names, character.nodes[skin.joints[influence.joint]].name) > 0)
        own[entry / primitive.influences_per_vertex] += influence.weight;
    }
  }
  if (cause.surface && std::ranges::max(own) == 0.0F)
    std::ranges::fill(own, 1.0F);
  std::ranges::transform(heat, own, heat.begin(), [](float a, float b) { return std::max(a, b); });
}

/// Where the two snapshots draw a layer's pose differently, relative to the largest difference.
void mark_values(const DrawnPair& pair, const LayerDifference& layer, const Comparison& comparison,
                 const Occlusion& occlusion, Heat& heat) {
  const DrawnPair::Values posed = pair.in_pose_of(layer.kind, layer.name, comparison.surfaces);
  const DrawnPair::Values rest = pair.in_pose_of(LayerKind::rest, "", comparison.surfaces);
  std::vector<float> differences(posed.change.size());
  for (std::size_t vertex = 0; vertex < differences.size(); ++vertex) {
    const auto [old_value, new_value] = std::pair(posed.drawn[0][vertex], posed.drawn[1][vertex]);
    const float at_rest =
        layer.kind == LayerKind::rest ? 0.0F : rest.drawn[1][vertex] - rest.drawn[0][vertex];
    differences[vertex] = std::abs(new_value - old_value - at_rest);
  }
  // The lower bound keeps noise grey. The upper one is for hidden vertices, which differ the most.
  const auto lowest = static_cast<float>(std::clamp(comparison.tolerance, 1e-6, 0.06));
  const float red = std::clamp(std::ranges::max(differences) / 2, lowest, 0.15F);
  const Heat own = split_by_surface(occlusion, differences);
  for (std::size_t surface = 0; surface < heat.size(); ++surface)
    for (std::size_t vertex = 0; vertex < heat[surface].size(); ++vertex)
      heat[surface][vertex] = std::max(heat[surface][vertex], own[surface][vertex] / red);
}

} // namespace

void write_causes_model(const Snapshot& before, const Snapshot& after, const Comparison& comparison,
                        const Document& model, const std::filesystem::path& path) {
  const Character& character = model.character();
  const std::vector<Surface> surfaces = surfaces_of(character);
  const DrawnPair pair(before, after, model, true);
  Heat heat;
  for (const SurfaceRecord& surface : after.surfaces)
    heat.emplace_back(surface.vertices);
  std::optional<PoseRequest> pose;
  for (const Cause& cause : comparison.causes) {
    pose = pose ? pose : cause.pose;
    for (std::size_t surface = 0; surface < surfaces.size(); ++surface)
      if (cause.surface ? cause.surface == surface : cause.kind == CauseKind::skin)
        mark_surface(character, surfaces[surface], cause, heat[surface]);
  }
  // A missing mesh shows by the shadow that it took with it.
  const bool lost_mesh = std::ranges::any_of(comparison.causes, [](const Cause& cause) {
    return cause.kind == CauseKind::mesh && !cause.surface;
  });
  for (const LayerDifference& layer : comparison.layers) {
    if (layer.kind == LayerKind::direction || surfaces.empty() ||
        (layer.passed && !(lost_mesh && layer.kind == LayerKind::rest)))
      continue;
    pose = pose ? pose : layer.pose;
    mark_values(pair, layer, comparison, *model.occlusion(), heat);
  }
  write_error_model(character, make_pose(character, pose.value_or(PoseRequest())), heat, 1.0F,
                    path);
}

} // namespace gloam::cli
