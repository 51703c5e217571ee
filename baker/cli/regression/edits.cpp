#include "regression/edits.hpp"

#include <internal/names.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

namespace gloam::cli {
namespace {

// The changes that are taken for an exporter's rounding.
constexpr double normal_slack = 0.02;       ///< RMS, in radians.
constexpr double transparency_slack = 0.02; ///< RMS.

/// For a single position.
double place_slack(const Fingerprint& print) {
  return 1e-3 * print.radius + 1e-6 * glm::length(print.centre);
}

/// For the root of the summed squares of all vertices' motion. Rounding adds up as the root of
/// their count.
double shape_slack(const SurfaceRecord& surface) {
  return place_slack(surface.fingerprint) * (1.0 + 0.01 * std::sqrt(surface.vertices));
}

/// Likewise for one joint's weights. It allows for weights of eight bits.
double weight_slack(const SurfaceRecord& surface) {
  return 0.05 + 0.002 * std::sqrt(surface.vertices);
}

/// A move and a scale of the whole model, which change no occlusion.
struct Placement {
  double scale = 1.0;
  glm::dvec3 shift{0.0};

  [[nodiscard]] double offset(const glm::dvec3& before, const glm::dvec3& after) const {
    return glm::distance(scale * before + shift, after);
  }

  [[nodiscard]] bool keeps_shape(const SurfaceRecord& a, const SurfaceRecord& b) const {
    return distance_between(a.fingerprint.shape, b.fingerprint.shape, scale) <= shape_slack(b);
  }

  [[nodiscard]] bool keeps_place(const SurfaceRecord& a, const SurfaceRecord& b) const {
    return offset(a.fingerprint.centre, b.fingerprint.centre) <= place_slack(b.fingerprint);
  }
};

/// A target's displacements over some surfaces, in units of their slack.
using TargetPrints = std::map<std::string, Projections>;

class EditFinder {
public:
  EditFinder(const Snapshot& before, const Snapshot& after, Comparison& comparison)
      : before_(before), after_(after), comparison_(comparison) {}

  void run() {
    find_placement();
    std::vector<SurfacePair> intact;
    for (const SurfacePair pair : comparison_.surfaces) {
      // A turned or scaled mesh turns or scales its targets too.
      if (compare_surface(pair))
        intact.push_back(pair);
      compare_skin(pair);
    }
    if (!moved_joints_.empty())
      comparison_.causes.push_back(
          {.kind = CauseKind::skin,
           .text = "the skeleton's rest pose changed, at " + quoted_list(moved_joints_),
           .names = moved_joints_});
    compare_targets(intact);
  }

private:
  [[nodiscard]] bool explains_all(const Placement& placement) const {
    return std::ranges::all_of(comparison_.surfaces, [&](SurfacePair pair) {
      const SurfaceRecord& a = before_.surfaces[pair.before];
      const SurfaceRecord& b = after_.surfaces[pair.after];
      return placement.keeps_place(a, b) && placement.keeps_shape(a, b);
    });
  }

  void find_placement() {
    if (explains_all(placement_))
      return;
    const SurfacePair largest = std::ranges::max(comparison_.surfaces, {}, [&](SurfacePair pair) {
      return before_.surfaces[pair.before].fingerprint.radius;
    });
    const Fingerprint& a = before_.surfaces[largest.before].fingerprint;
    const Fingerprint& b = after_.surfaces[largest.after].fingerprint;
    const double scale = a.radius > 0.0 ? b.radius / a.radius : 1.0;
    if (const Placement whole{scale, b.centre - scale * a.centre};
        scale > 0.0 && explains_all(whole)) {
      placement_ = whole;
      comparison_.notes.push_back(
          std::abs(scale - 1.0) < 1e-3
              ? fmt::format("the whole model moved by {:.3g}", glm::distance(a.centre, b.centre))
              : fmt::format("the whole model is {:.4g} times as large", scale));
    }
  }

  /// Returns whether it kept its shape.
  bool compare_surface(SurfacePair pair) {
    const SurfaceRecord& a = before_.surfaces[pair.before];
    const SurfaceRecord& b = after_.surfaces[pair.after];
    const auto report = [&](CauseKind kind, const std::string& change) {
      comparison_.causes.push_back({.kind = kind, .text = b.name + change, .surface = pair.after});
    };
    const bool keeps_shape = placement_.keeps_shape(a, b);
    if (!keeps_shape)
      report(CauseKind::mesh, " was reshaped, turned or scaled");
    else if (!placement_.keeps_place(a, b))
      report(CauseKind::mesh,
             fmt::format(" moved by {:.3g}",
                         placement_.offset(a.fingerprint.centre, b.fingerprint.centre)));
    else if (distance_between(a.fingerprint.normals, b.fingerprint.normals) > normal_slack)
      report(CauseKind::mesh, " has other normals");
    if (distance_between(a.fingerprint.transparency, b.fingerprint.transparency) >
        transparency_slack)
      report(CauseKind::alpha, " has another alpha mask or opacity");
    return keeps_shape;
  }

  void compare_skin(SurfacePair pair) {
    const SurfaceRecord& surface = after_.surfaces[pair.after];
    auto old_joints = before_.surfaces[pair.before].fingerprint.joints;
    std::vector<std::string> changed;
    for (const auto& entry : surface.fingerprint.joints) {
      const auto& [name, joint] = entry;
      const auto same_weights = [&](const Projections& weights) {
        return distance_between(weights, entry.second.weights) <= weight_slack(surface);
      };
      const auto same_place = [&](const JointFingerprint& old) {
        return placement_.offset(old.position, entry.second.position) <=
               place_slack(surface.fingerprint) + 1e-5 * glm::length(old.position);
      };
      auto old = old_joints.find(name);
      if (old == old_joints.end()) // It may have been renamed.
        old = std::ranges::find_if(old_joints, [&](const auto& one) {
          return !surface.fingerprint.joints.contains(one.first) &&
                 same_weights(one.second.weights) && same_place(one.second);
        });
      if (!same_weights(old == old_joints.end() ? Projections() : old->second.weights))
        changed.push_back(name);
      if (old == old_joints.end())
        continue;
      if (!same_place(old->second) && std::ranges::count(moved_joints_, name) == 0)
        moved_joints_.push_back(name);
      old_joints.erase(old);
    }
    for (const auto& [name, joint] : old_joints)
      if (distance_between(joint.weights, {}) > weight_slack(surface))
        changed.push_back(name);
    if (!changed.empty())
      comparison_.causes.push_back({.kind = CauseKind::skin,
                                    .text = fmt::format("{} has other skin weights, for {}",
                                                        surface.name, quoted_list(changed)),
                                    .names = changed,
                                    .surface = pair.after});
  }

  /// Of the targets that both snapshots have.
  [[nodiscard]] std::pair<TargetPrints, TargetPrints>
  joined_targets(const std::vector<SurfacePair>& pairs) const {
    std::pair<TargetPrints, TargetPrints> joined;
    const auto append = [](const SurfaceRecord& surface, const std::string& name, double scale,
                           Projections& all) {
      const auto found = surface.fingerprint.targets.find(name);
      Projections own = found == surface.fingerprint.targets.end() ? Projections() : found->second;
      own.resize(numbers_per_target);
      for (const float number : own)
        all.push_back(static_cast<float>(number * scale));
    };
    for (const Layer& layer : after_.layers) {
      if (layer.kind != LayerKind::target || find_layer(before_, layer.kind, layer.name) == nullptr)
        continue;
      for (const auto [a, b] : pairs) {
        const double unit = 1.0 / std::max(shape_slack(after_.surfaces[b]), 1e-30);
        append(before_.surfaces[a], layer.name, placement_.scale * unit, joined.first[layer.name]);
        append(after_.surfaces[b], layer.name, unit, joined.second[layer.name]);
      }
    }
    return joined;
  }

  void compare_targets(const std::vector<SurfacePair>& pairs) {
    const auto [old_prints, new_prints] = joined_targets(pairs);
    std::set<std::string> reported;
    for (const auto& [name, now] : new_prints) {
      if (distance_between(old_prints.at(name), now) <= 1.0 || reported.contains(name))
        continue;
      Cause cause = target_edit(name, old_prints, new_prints);
      reported.insert(cause.names.begin(), cause.names.end());
      cause.pose = find_layer(after_, LayerKind::target, name)->pose;
      comparison_.causes.push_back(std::move(cause));
    }
  }

  static Cause target_edit(const std::string& name, const TargetPrints& old_prints,
                           const TargetPrints& new_prints) {
    const Projections& was = old_prints.at(name);
    const Projections& now = new_prints.at(name);
    const auto edit = [&](const std::string& change) {
      return Cause{CauseKind::target, fmt::format("target {} {}", name, change), {name}};
    };
    const double old_size = distance_between(was, {});
    const double new_size = distance_between(now, {});
    if (new_size <= 1e-3 * old_size)
      return edit("moves nothing any more");
    const double scale =
        std::inner_product(was.begin(), was.end(), now.begin(), 0.0) / (old_size * old_size);
    if (old_size > 0.0 && distance_between(was, now, scale) <= 0.01 * distance_between(was, now))
      return edit(fmt::format("moves {:.2f} times as far", scale));
    for (const auto& [other, its_old] : old_prints) {
      if (distance_between(its_old, now) > 1.0)
        continue;
      if (distance_between(was, new_prints.at(other)) > 1.0)
        return edit(fmt::format("now has the shape that {} had", other));
      return {CauseKind::target,
              fmt::format("targets {} and {} are swapped", name, other),
              {name, other}};
    }
    return edit("has another shape");
  }

  static constexpr std::size_t numbers_per_target = 3 * projection_count;

  const Snapshot& before_;
  const Snapshot& after_;
  Comparison& comparison_;
  Placement placement_;
  std::vector<std::string> moved_joints_;
};

} // namespace

bool same_geometry(const SurfaceRecord& a, const SurfaceRecord& b) {
  return Placement().keeps_place(a, b) && Placement().keeps_shape(a, b);
}

void find_edits(const Snapshot& before, const Snapshot& after, Comparison& comparison) {
  EditFinder(before, after, comparison).run();
}

} // namespace gloam::cli
