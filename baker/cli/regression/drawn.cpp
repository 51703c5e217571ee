#include "regression/drawn.hpp"

#include "regression/poses.hpp"

#include <algorithm>
#include <cmath>

namespace gloam::cli {
namespace {

/// Adds a layer's values on one surface to `values`, which starts at that surface.
void add_layer(const Layer& layer, std::size_t first, float weight, std::span<float> values) {
  auto entry = static_cast<std::size_t>(std::ranges::lower_bound(layer.vertices, first) -
                                        layer.vertices.begin());
  for (; entry < layer.vertices.size() && layer.vertices[entry] < first + values.size(); ++entry)
    values[layer.vertices[entry] - first] += weight * layer.values[entry];
}

std::vector<std::size_t> first_vertices(const Snapshot& snapshot) {
  std::vector<std::size_t> firsts{0};
  for (const SurfaceRecord& surface : snapshot.surfaces)
    firsts.push_back(firsts.back() + surface.vertices);
  return firsts;
}

} // namespace

DrawnPair::DrawnPair(const Snapshot& before, const Snapshot& after, const Document& model,
                     bool model_is_after)
    : snapshots_{&before, &after}, model_(model), model_is_after_(model_is_after) {}

DrawnPair::Values DrawnPair::in_pose_of(LayerKind kind, const std::string& name,
                                        std::span<const SurfacePair> pairs) const {
  const Character& character = model_.character();
  const std::vector<Surface> surfaces = surfaces_of(character);
  const Snapshot& own = *snapshots_.at(model_is_after_ ? 1 : 0);
  const std::vector<std::size_t> own_firsts = first_vertices(own);
  Values result{pose_of_layer(character, *model_.occlusion(), *find_layer(own, kind, name))};
  result.change.resize(own_firsts.back(), kind == LayerKind::rest ? 1.0F : 0.0F);
  for (std::size_t side = 0; side < 2; ++side) {
    const Snapshot& snapshot = *snapshots_.at(side);
    const std::vector<std::size_t> firsts = first_vertices(snapshot);
    const Layer* rest_layer = find_layer(snapshot, LayerKind::rest, "");
    const Layer* correction = kind > LayerKind::target ? find_layer(snapshot, kind, name) : nullptr;
    DrawnValues& drawn = result.drawn.at(side) = DrawnValues(own_firsts.back());
    for (const SurfacePair pair : pairs) {
      const std::size_t surface = model_is_after_ ? pair.after : pair.before;
      const std::size_t first = firsts[side == 0 ? pair.before : pair.after];
      const std::span values(drawn.data() + own_firsts[surface], own.surfaces[surface].vertices);
      if (rest_layer != nullptr)
        add_layer(*rest_layer, first, 1.0F, values);
      const std::vector<float> rest(values.begin(), values.end());
      const std::vector<float> weights =
          target_weights(character, result.pose, surfaces[surface].node);
      for (std::size_t target = 0; target < weights.size(); ++target)
        if (weights[target] != 0.0F)
          if (const Layer* deltas =
                  find_layer(snapshot, LayerKind::target, character.targets[target]))
            add_layer(*deltas, first, weights[target], values);
      for (float& value : values)
        value = std::clamp(value, 0.0F, 1.0F);
      if (correction != nullptr)
        add_layer(*correction, first, 1.0F, values);
      for (std::size_t vertex = 0; vertex < values.size(); ++vertex) {
        float& change = result.change[own_firsts[surface] + vertex];
        change = std::max(change, std::abs(values[vertex] - std::clamp(rest[vertex], 0.0F, 1.0F)));
      }
    }
  }
  return result;
}

} // namespace gloam::cli
