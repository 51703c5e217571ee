#include "regression/comparison.hpp"

#include "wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>

namespace gloam::cli {
namespace {

/// Indices of one thing in the two snapshots.
struct Match {
  std::size_t before = 0;
  std::size_t after = 0;
};

/// Matches the items of two lists, each at most once.
template <class Item>
class Pairing {
public:
  Pairing(const std::vector<Item>& before, const std::vector<Item>& after)
      : before_(before), after_(after), before_taken_(before.size()), after_taken_(after.size()) {}

  /// Pairs each free item of the first list with the first free one of the second that is `alike`.
  std::vector<Match> take(const std::function<bool(const Item&, const Item&)>& alike) {
    std::vector<Match> matches;
    for (std::size_t a = 0; a < before_.size(); ++a) {
      for (std::size_t b = 0; b < after_.size() && !before_taken_[a]; ++b) {
        if (!after_taken_[b] && alike(before_[a], after_[b])) {
          before_taken_[a] = after_taken_[b] = true;
          matches.push_back({a, b});
        }
      }
    }
    return matches;
  }

  void list_unpaired(const std::function<std::string(const Item&)>& name_of,
                     std::vector<std::string>& changes) const {
    for (std::size_t a = 0; a < before_.size(); ++a)
      if (!before_taken_[a])
        changes.push_back(name_of(before_[a]) + " is missing");
    for (std::size_t b = 0; b < after_.size(); ++b)
      if (!after_taken_[b])
        changes.push_back(name_of(after_[b]) + " was added");
  }

private:
  const std::vector<Item>& before_;
  const std::vector<Item>& after_;
  std::vector<bool> before_taken_;
  std::vector<bool> after_taken_;
};

bool same_name(const Topology& a, const Topology& b) {
  return a.name == b.name;
}

bool same_topology(const Topology& a, const Topology& b) {
  return a.vertices == b.vertices && a.triangles == b.triangles && a.checksum == b.checksum;
}

std::string topology_change(const Topology& before, const Topology& after) {
  if (before.vertices == after.vertices && before.triangles == after.triangles)
    return fmt::format("{} changed topology: its triangles join other vertices", after.name);
  return fmt::format("{} changed topology: {} and {}, now {} and {}", after.name,
                     counted(before.vertices, "vertex", "vertices"),
                     counted(before.triangles, "triangle"), after.vertices, after.triangles);
}

std::vector<Match> match_surfaces(const Snapshot& before, const Snapshot& after,
                                  Comparison& comparison) {
  Pairing<Topology> pairing(before.surfaces, after.surfaces);
  std::vector<Match> matches = pairing.take(
      [](const Topology& a, const Topology& b) { return same_name(a, b) && same_topology(a, b); });
  for (const auto [a, b] : pairing.take(same_name))
    comparison.changes.push_back(topology_change(before.surfaces[a], after.surfaces[b]));
  for (const auto [a, b] : pairing.take(same_topology)) {
    comparison.notes.push_back(
        fmt::format("{} is now called {}", before.surfaces[a].name, after.surfaces[b].name));
    matches.push_back({a, b});
  }
  pairing.list_unpaired(&Topology::name, comparison.changes);
  return matches;
}

std::vector<Match> match_layers(const Snapshot& before, const Snapshot& after,
                                Comparison& comparison) {
  Pairing<Layer> pairing(before.layers, after.layers);
  std::vector<Match> matches = pairing.take(
      [](const Layer& a, const Layer& b) { return a.kind == b.kind && a.name == b.name; });
  pairing.list_unpaired([](const Layer& layer) { return layer_text(layer.kind, layer.name); },
                        comparison.changes);
  return matches;
}

LayerDifference compare_layer(const Snapshot& before, const Snapshot& after, Match layers,
                              const std::vector<Match>& surfaces, Comparison& comparison) {
  const Layer& layer = after.layers[layers.after];
  const auto old_values = expand(before, before.layers[layers.before]);
  const auto new_values = expand(after, layer);
  LayerDifference result{layer.kind, layer.name};
  double squares = 0.0;
  std::size_t count = 0;
  for (const auto [a, b] : surfaces) {
    for (std::size_t vertex = 0; vertex < new_values[b].size(); ++vertex, ++count) {
      const float difference = std::abs(new_values[b][vertex] - old_values[a][vertex]);
      squares += double{difference} * difference;
      result.vertices_over += difference > comparison.tolerance ? 1 : 0;
      comparison.movement[b][vertex] = std::max(comparison.movement[b][vertex], difference);
      if (difference > result.largest) {
        result.largest = difference;
        result.surface = after.surfaces[b].name;
        result.vertex = vertex;
        result.before = old_values[a][vertex];
        result.after = new_values[b][vertex];
      }
    }
  }
  result.rms = std::sqrt(squares / static_cast<double>(std::max<std::size_t>(count, 1)));
  // One flipped ray can change a nonlinear fit, and single vertices with it.
  const bool fitted = (before.fitted && after.fitted) || layer.kind == LayerKind::mix ||
                      layer.kind == LayerKind::clip || layer.kind == LayerKind::joints;
  result.passed = (fitted ? result.rms : result.largest) <= comparison.tolerance;
  return result;
}

/// Processors round differently, so a grazing ray may flip and move a value by 1 / rays.
/// A delta is the difference of two values, and a vertex may have more than one such ray.
double default_tolerance(const Snapshot& before, const Snapshot& after) {
  constexpr double flipped_rays = 3.0;
  constexpr double minimum = 0.01;
  const std::uint32_t rays = std::max(before.rays, after.rays);
  return rays == 0 ? minimum : std::max(minimum, flipped_rays / rays);
}

} // namespace

Comparison compare(const Snapshot& before, const Snapshot& after, std::optional<double> tolerance) {
  Comparison comparison{.tolerance = tolerance.value_or(default_tolerance(before, after))};
  if (before.settings != after.settings) {
    comparison.notes.push_back(
        fmt::format("the settings were ({}), now ({})", before.settings, after.settings));
  }
  for (const Topology& surface : after.surfaces)
    comparison.movement.emplace_back(surface.vertices);
  const std::vector<Match> surfaces = match_surfaces(before, after, comparison);
  for (const Match layers : match_layers(before, after, comparison))
    comparison.layers.push_back(compare_layer(before, after, layers, surfaces, comparison));
  std::ranges::stable_sort(comparison.layers, std::less(), [](const LayerDifference& layer) {
    return std::pair(layer.passed, -layer.largest);
  });
  return comparison;
}

bool passed(const Comparison& comparison) {
  return comparison.changes.empty() &&
         std::ranges::all_of(comparison.layers, &LayerDifference::passed);
}

} // namespace gloam::cli
