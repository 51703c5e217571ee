#include "regression/matching.hpp"

#include "regression/edits.hpp"
#include "wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

namespace gloam::cli {
namespace {

std::vector<std::vector<float>> rest_values(const Snapshot& snapshot) {
  const Layer* rest = find_layer(snapshot, LayerKind::rest, "");
  return rest != nullptr ? expand(snapshot, *rest) : expand(snapshot, {});
}

/// Matches the surfaces of two snapshots, each at most once.
class Pairing {
public:
  using Test = std::function<bool(const SurfaceRecord&, const SurfaceRecord&)>;

  Pairing(const Snapshot& before, const Snapshot& after)
      : before_(before.surfaces), after_(after.surfaces), before_rest_(rest_values(before)),
        after_rest_(rest_values(after)), before_taken_(before_.size()),
        after_taken_(after_.size()) {}

  /// Pairs each free surface of the first with a free one of the second that passes all tests: of
  /// several, the one with the most similar rest values.
  void take(const std::vector<Test>& tests, std::vector<SurfacePair>& pairs) {
    for (std::size_t a = 0; a < before_.size(); ++a) {
      std::vector<std::size_t> candidates;
      for (std::size_t b = 0; b < after_.size() && !before_taken_[a]; ++b) {
        const auto passes = [&](const Test& test) { return test(before_[a], after_[b]); };
        if (!after_taken_[b] && std::ranges::all_of(tests, passes))
          candidates.push_back(b);
      }
      if (candidates.empty())
        continue;
      const std::size_t best = std::ranges::min(candidates, {}, [&](std::size_t b) {
        return distance_between(before_rest_[a], after_rest_[b]);
      });
      before_taken_[a] = after_taken_[best] = true;
      pairs.push_back({a, best});
    }
  }

  void list_unpaired(std::vector<Cause>& causes) const {
    for (std::size_t a = 0; a < before_.size(); ++a)
      if (!before_taken_[a])
        causes.push_back({CauseKind::mesh, before_[a].name + " is missing"});
    for (std::size_t b = 0; b < after_.size(); ++b)
      if (!after_taken_[b])
        causes.push_back(
            {.kind = CauseKind::mesh, .text = after_[b].name + " was added", .surface = b});
  }

private:
  const std::vector<SurfaceRecord>& before_;
  const std::vector<SurfaceRecord>& after_;
  std::vector<std::vector<float>> before_rest_;
  std::vector<std::vector<float>> after_rest_;
  std::vector<bool> before_taken_;
  std::vector<bool> after_taken_;
};

bool same_name(const SurfaceRecord& a, const SurfaceRecord& b) {
  return a.name == b.name;
}

bool same_topology(const SurfaceRecord& a, const SurfaceRecord& b) {
  return a.vertices == b.vertices && a.triangles == b.triangles && a.checksum == b.checksum;
}

std::string topology_change(const SurfaceRecord& before, const SurfaceRecord& after) {
  if (before.vertices == after.vertices && before.triangles == after.triangles)
    return fmt::format("{} changed topology: its triangles join other vertices", after.name);
  return fmt::format("{} changed topology: {} and {}, now {} and {}", after.name,
                     counted(before.vertices, "vertex", "vertices"),
                     counted(before.triangles, "triangle"), after.vertices, after.triangles);
}

/// What a layer is a part of, as a user knows it.
Cause owner_of(const Layer& layer) {
  switch (layer.kind) {
  case LayerKind::target:
    return {.kind = CauseKind::target, .text = "target " + layer.name, .names = {layer.name}};
  case LayerKind::mix:
    return {CauseKind::bake, "the correction of --mixes"};
  case LayerKind::joints:
    return {CauseKind::bake, "the correction of --joints"};
  case LayerKind::clip:
    return {CauseKind::bake, "clip " + layer.name.substr(0, layer.name.rfind(" at "))};
  case LayerKind::direction:
    return {CauseKind::bake,
            layer.name.starts_with("bent") ? "the data of --bent-normals" : "the data of --sh"};
  default:
    return {CauseKind::bake, "the rest pose"};
  }
}

std::map<std::string, std::pair<LayerKind, Cause>> owners_in(const Snapshot& snapshot) {
  std::map<std::string, std::pair<LayerKind, Cause>> owners;
  for (const Layer& layer : snapshot.layers) {
    const Cause owner = owner_of(layer);
    owners.insert({owner.text, {layer.kind, owner}});
  }
  return owners;
}

} // namespace

void match_surfaces(const Snapshot& before, const Snapshot& after, Comparison& comparison) {
  Pairing pairing(before, after);
  std::vector<SurfacePair>& pairs = comparison.surfaces;
  if (before.has_fingerprints && after.has_fingerprints) {
    pairing.take({same_topology, same_name, same_geometry}, pairs);
    pairing.take({same_topology, same_geometry}, pairs);
  }
  pairing.take({same_topology, same_name}, pairs);
  pairing.take({same_topology}, pairs);
  for (const auto [a, b] : pairs)
    if (!same_name(before.surfaces[a], after.surfaces[b]))
      comparison.notes.push_back(
          fmt::format("{} is now called {}", before.surfaces[a].name, after.surfaces[b].name));
  std::vector<SurfacePair> remeshed;
  pairing.take({same_name}, remeshed);
  for (const auto [a, b] : remeshed)
    comparison.causes.push_back({.kind = CauseKind::mesh,
                                 .text = topology_change(before.surfaces[a], after.surfaces[b]),
                                 .surface = b});
  pairing.list_unpaired(comparison.causes);
}

void match_layers(const Snapshot& before, const Snapshot& after, Comparison& comparison) {
  auto old_owners = owners_in(before);
  auto new_owners = owners_in(after);
  for (auto& [text, owner] : old_owners) {
    owner.second.text += " is missing";
    if (!new_owners.contains(text))
      comparison.causes.push_back(owner.second);
  }
  for (auto& [text, owner] : new_owners) {
    if (old_owners.contains(text))
      continue;
    owner.second.text += " was added";
    // A later gloam's --best may correct more.
    if (before.fitted && (owner.first == LayerKind::mix || owner.first == LayerKind::joints))
      comparison.notes.push_back(owner.second.text);
    else
      comparison.causes.push_back(owner.second);
  }
}

} // namespace gloam::cli
