// The bounds here come from the spread over seeds, which docs/regression-testing.md gives.
#include "regression/comparison.hpp"

#include "regression/edits.hpp"
#include "regression/maps.hpp"
#include "regression/matching.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace gloam::cli {
namespace {

// A fit is worse if its visible error grew by both the factor and the margin.
constexpr double worse_factor = 1.6;
constexpr double error_margin = 0.02;
// Likewise for the mean of several poses, whose margin shrinks with their count.
constexpr double mean_factor = 1.1;
constexpr double mean_margin = 0.015;
// Where the model may have changed unnoticed, an old fit is of another model if it is worse by this
// factor and the margin, or by this share of all that the pose does to the values.
constexpr double stale_factor = 2.0;
constexpr double stale_share = 0.7;
/// One other ray can change a fit, and with it the texels that no pose shows.
constexpr double map_tolerance = 0.04;
constexpr double standard_errors = 3.0;
/// With other rays, probing misses other changes. So one vertex in this many may have any value.
constexpr std::size_t vertices_per_outlier = 2000;
constexpr std::size_t vertices_per_seam_vertex = 50;

/// Whether the error `more` exceeds `less` by the factor and the margin, and the measure's noise.
bool exceeds(double more, double less, double noise, double factor, double margin) {
  const double bound = factor * less + margin;
  return more * more - bound * bound > standard_errors * noise;
}

/// A baseline with no fingerprints still shows that a target was emptied.
void find_emptied_targets(const Snapshot& before, const Snapshot& after, Comparison& comparison) {
  for (const Layer& layer : after.layers) {
    const Layer* old = find_layer(before, layer.kind, layer.name);
    const auto moves = [&](const SurfaceRecord& surface) {
      return surface.fingerprint.targets.contains(layer.name);
    };
    if (layer.kind == LayerKind::target && old != nullptr && layer.values.empty() &&
        std::ranges::any_of(old->values, [](float value) { return value != 0.0F; }) &&
        std::ranges::none_of(after.surfaces, moves))
      comparison.causes.push_back(
          {.kind = CauseKind::target,
           .text = fmt::format("target {} moves nothing any more", layer.name),
           .names = {layer.name},
           .pose = layer.pose});
  }
}

/// A vertex's rays depend on the seed and on its place among all vertices.
bool has_same_rays(const Snapshot& before, const Snapshot& after, const Comparison& comparison) {
  const auto is_identical = [&](SurfacePair pair) {
    const Fingerprint& a = before.surfaces[pair.before].fingerprint;
    const Fingerprint& b = after.surfaces[pair.after].fingerprint;
    return pair.before == pair.after && (!before.has_fingerprints || !after.has_fingerprints ||
                                         (a.shape == b.shape && a.normals == b.normals));
  };
  return before.settings == after.settings && comparison.causes.empty() &&
         std::ranges::all_of(comparison.surfaces, is_identical);
}

class LayerJudge {
public:
  LayerJudge(const Snapshot& before, const Snapshot& after, std::optional<double> tolerance,
             const MeasureErrors& measure, Comparison& comparison)
      : before_(before), after_(after), tolerance_(tolerance), measure_(measure),
        comparison_(comparison), same_rays_(has_same_rays(before, after, comparison)),
        rays_(std::min(before.rays, after.rays)) {
    comparison.tolerance =
        tolerance.value_or(same_rays_ ? rounding_tolerance() : noise_tolerance());
  }

  void run() {
    for (const Layer& layer : after_.layers)
      if (const Layer* old = find_layer(before_, layer.kind, layer.name))
        comparison_.layers.push_back(difference_of(*old, layer));
    bool rest_failed = false;
    for (LayerDifference& layer : comparison_.layers) {
      // The error of any pose includes that of the rest values.
      layer.explained = layer.explained || is_explained(layer) || (rest_failed && is_fitted(layer));
      layer.passed = layer.explained ? !is_named(layer) : passes(layer);
      rest_failed = rest_failed || (layer.kind == LayerKind::rest && !layer.passed);
    }
    for (const LayerKind kind : {LayerKind::target, LayerKind::mix, LayerKind::joints})
      judge_together(kind);
    std::ranges::stable_sort(comparison_.layers, {}, [](const LayerDifference& layer) {
      return std::pair(layer.passed, layer.errors && !layer.passed
                                         ? -std::abs(layer.errors->second - layer.errors->first)
                                         : -layer.largest);
    });
  }

private:
  /// Processors round differently, so a grazing ray may flip and move a value by 1 / rays.
  /// A delta is the difference of two values, and a vertex may have more than one such ray.
  [[nodiscard]] double rounding_tolerance() const {
    return std::max(0.01, rays_ == 0 ? 0.0 : 3.0 / rays_);
  }

  /// Between other rays, for one vertex.
  [[nodiscard]] double noise_tolerance() const {
    return rays_ == 0 ? rounding_tolerance() : std::max(0.05, 2.4 / std::sqrt(rays_));
  }

  /// Likewise for the RMS.
  [[nodiscard]] double rms_tolerance() const {
    return tolerance_ || same_rays_ || rays_ == 0 ? comparison_.tolerance : 0.24 / std::sqrt(rays_);
  }

  [[nodiscard]] LayerDifference difference_of(const Layer& old, const Layer& layer) {
    LayerDifference result{layer.kind, layer.name, layer.pose ? layer.pose : old.pose};
    if (layer.kind > LayerKind::target && old.pose && layer.pose && old.pose != layer.pose) {
      result.explained = true;
      if (comparison_.causes.empty())
        comparison_.notes.push_back(fmt::format(
            "{} is not compared, as its pose cannot be made any more; --update chooses another",
            layer_text(layer.kind, layer.name)));
      return result;
    }
    const auto old_values = expand(before_, old);
    const auto new_values = expand(after_, layer);
    double squares = 0.0;
    std::size_t count = 0;
    for (const auto [a, b] : comparison_.surfaces) {
      for (std::size_t vertex = 0; vertex < new_values[b].size(); ++vertex, ++count) {
        const float difference = std::abs(new_values[b][vertex] - old_values[a][vertex]);
        squares += double{difference} * difference;
        result.vertices_over += difference > comparison_.tolerance ? 1 : 0;
        if (difference > result.largest) {
          result.largest = difference;
          result.surface = after_.surfaces[b].name;
          result.vertex = vertex;
          result.before = old_values[a][vertex];
          result.after = new_values[b][vertex];
        }
      }
    }
    result.rms = std::sqrt(squares / static_cast<double>(std::max<std::size_t>(count, 1)));
    vertex_count_ = count;
    return result;
  }

  [[nodiscard]] bool is_named(const LayerDifference& layer) const {
    return layer.kind == LayerKind::target &&
           std::ranges::any_of(comparison_.causes, [&](const Cause& cause) {
             return cause.kind == CauseKind::target &&
                    std::ranges::count(cause.names, layer.name) > 0;
           });
  }

  /// A changed mesh may shade any other. A changed target leaves rest and the other targets alone.
  [[nodiscard]] bool is_explained(const LayerDifference& layer) const {
    return is_named(layer) || std::ranges::any_of(comparison_.causes, [&](const Cause& cause) {
             return cause.kind == CauseKind::target ? layer.kind > LayerKind::target
                                                    : cause.kind != CauseKind::bake;
           });
  }

  /// One other ray can change a fit, and a hidden vertex may then get any value.
  [[nodiscard]] bool is_fitted(const LayerDifference& layer) const {
    const auto by_area = [](const Snapshot& one) {
      return one.settings.find(R"(fit "area")") != std::string::npos;
    };
    // With no fingerprints, only the values can tell an edit. An area fit keeps them but at seams.
    const bool shows_edit = same_rays_ && !(before_.has_fingerprints && after_.has_fingerprints) &&
                            layer.vertices_over > vertex_count_ / vertices_per_seam_vertex;
    return (before_.fitted && after_.fitted) ||
           (by_area(before_) && by_area(after_) && !shows_edit) || layer.kind == LayerKind::mix ||
           layer.kind == LayerKind::clip || layer.kind == LayerKind::joints;
  }

  [[nodiscard]] bool passes(LayerDifference& layer) const {
    // The RMS of a few vertices is as noisy as one of them.
    const double rms_bound =
        std::max(rms_tolerance(),
                 comparison_.tolerance / std::sqrt(std::max<std::size_t>(vertex_count_, 1)));
    const std::size_t outliers =
        tolerance_ || same_rays_ ? 0 : vertex_count_ / vertices_per_outlier;
    if (!is_fitted(layer))
      return layer.vertices_over <= outliers && layer.rms <= rms_bound;
    if (layer.largest == 0.0 || (tolerance_ && layer.rms <= *tolerance_))
      return true;
    if (tolerance_ == 0.0)
      return false;
    if (layer.kind != LayerKind::direction)
      layer.errors = measure_(comparison_.surfaces, layer);
    if (!layer.errors)
      return layer.rms <= (tolerance_ || same_rays_ ? rms_bound : 4 * rms_bound);
    // A baseline may have unfitted backs of double-sided surfaces, which says nothing of its model.
    const auto [old_error, new_error, noise, effect, old_on_fronts] = *layer.errors;
    const double margin = tolerance_.value_or(error_margin);
    const bool is_stale =
        exceeds(old_on_fronts, new_error, noise, stale_factor, margin) ||
        exceeds(old_on_fronts, std::hypot(new_error, std::max(stale_share * effect, margin)), noise,
                1.0, 0.0);
    return !exceeds(new_error, old_error, noise, worse_factor, margin) &&
           !(is_stale && may_be_stale(layer));
  }

  /// The mean error of many poses varies less with the seed, so it shows a fit that is a little
  /// worse in all of them. The pose in which it grew most takes the blame. Layers whose
  /// pose is not known are too inexact for this.
  void judge_together(LayerKind kind) {
    std::vector<LayerDifference*> measured;
    glm::dvec3 squares(0.0);
    for (LayerDifference& layer : comparison_.layers) {
      if (layer.kind != kind || !layer.errors || !layer.pose)
        continue;
      if (!layer.passed)
        return;
      measured.push_back(&layer);
      const glm::dvec3 own(layer.errors->first, layer.errors->second, layer.errors->noise);
      squares += own * own;
    }
    const auto count = static_cast<double>(measured.size());
    if (count > 0 && exceeds(std::sqrt(squares.y / count), std::sqrt(squares.x / count),
                             std::sqrt(squares.z) / count, mean_factor,
                             tolerance_.value_or(mean_margin / std::sqrt(count))))
      std::ranges::max(measured, {}, [](const LayerDifference* layer) {
        return layer->errors->second - layer->errors->first;
      })->passed = false;
  }

  /// Clips have no fingerprint. The joint layers of version 2 are in other poses than ours, which
  /// adds to their error.
  [[nodiscard]] bool may_be_stale(const LayerDifference& layer) const {
    const bool same_input = before_.scene && before_.scene == after_.scene;
    return layer.kind == LayerKind::clip || (!same_input && layer.pose);
  }

  const Snapshot& before_;
  const Snapshot& after_;
  std::optional<double> tolerance_;
  const MeasureErrors& measure_;
  Comparison& comparison_;
  bool same_rays_;
  std::uint32_t rays_;
  std::size_t vertex_count_ = 0;
};

} // namespace

Comparison compare(const Snapshot& before, const Snapshot& after, std::optional<double> tolerance,
                   const MeasureErrors& measure) {
  Comparison comparison;
  if (before.settings != after.settings) {
    comparison.notes.push_back(
        fmt::format("the settings were ({}), now ({})", before.settings, after.settings));
  }
  match_surfaces(before, after, comparison);
  if (before.has_fingerprints && after.has_fingerprints) {
    find_edits(before, after, comparison);
  } else {
    if (after.has_fingerprints)
      find_emptied_targets(before, after, comparison);
    comparison.notes.emplace_back(
        "the baseline is from an earlier gloam; after --update it catches "
        "smaller changes, and names their cause");
  }
  match_layers(before, after, comparison);
  LayerJudge(before, after, tolerance, measure, comparison).run();
  // After the layers, which a map does not explain.
  compare_maps(before, after, tolerance.value_or(std::max(comparison.tolerance, map_tolerance)),
               comparison);
  return comparison;
}

bool passed(const Comparison& comparison) {
  return comparison.causes.empty() &&
         std::ranges::all_of(comparison.layers, &LayerDifference::passed);
}

} // namespace gloam::cli
