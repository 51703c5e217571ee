#include "bake/levels.hpp"

#include "scene/selection.hpp"

#include <baker/progress.hpp>

#include <algorithm>
#include <map>
#include <set>

namespace gloam {
namespace {

/// For each level, the surfaces that are baked in it.
using LevelSurfaces = std::map<std::size_t, std::vector<std::size_t>>;

LevelSurfaces surfaces_by_level(const Character& character, const BakeSettings& settings) {
  validate(character);
  LevelSurfaces levels;
  for (std::size_t surface = 0;
       const SurfaceVisibility& drawn : traced_visibility(character, settings))
    levels[drawn.first_level].push_back(surface++);
  return levels;
}

bool is_one_scene(const LevelSurfaces& levels, const BakeSettings& settings) {
  return settings.level || levels.empty() || levels.rbegin()->first == 0;
}

/// From the coarsest to the finest. Each level gets an equal part of the progress, and no warning
/// is given twice.
void for_each_level(const LevelSurfaces& levels, BakeSettings settings, const BakeContext& context,
                    const std::function<void(const BakeSettings&, const BakeContext&)>& run) {
  BakeStatistics own;
  BakeStatistics others;
  std::set<std::string> warnings;
  double done = 0.0;
  BakeContext inner{.threads = context.threads,
                    .statistics = context.statistics != nullptr ? &own : nullptr};
  if (context.on_progress)
    inner.on_progress = [&](double part) {
      return context.on_progress((done + part) / levels.size());
    };
  if (context.on_warning)
    inner.on_warning = [&](const std::string& warning) {
      if (warnings.insert(warning).second)
        context.on_warning(warning);
    };
  for (const auto& [level, surfaces] : std::vector(levels.rbegin(), levels.rend())) {
    add_work(own, others);
    settings.level = level;
    run(settings, inner);
    done += 1.0;
  }
  add_work(others, own); // The advice is about the finest level.
  if (context.statistics != nullptr)
    *context.statistics = own;
}

/// Adds the vertices of `from`, and puts the keys of both on the union of their times.
void merge_clip(ClipCorrection from, ClipCorrection& into) {
  std::vector<float> times;
  std::ranges::set_union(from.times, into.times, std::back_inserter(times));
  std::map<std::uint32_t, std::vector<ClipKey>> keys;
  for (ClipCorrection* clip : {&from, &into}) {
    for (std::size_t entry = 0; entry < clip->vertices.size(); ++entry) {
      for (ClipKey& key : clip->keys[entry])
        key.time = static_cast<std::uint32_t>(
            std::ranges::lower_bound(times, clip->times[key.time]) - times.begin());
      keys[clip->vertices[entry]] = std::move(clip->keys[entry]);
    }
  }
  into = {into.clip, std::move(times)};
  for (auto& [vertex, own] : keys) {
    into.vertices.push_back(vertex);
    into.keys.push_back(std::move(own));
  }
}

/// Returns the joint's index in `joints`.
std::size_t merge_joint(const JointInput& joint, std::vector<JointInput>& joints) {
  auto found = std::ranges::find(joints, joint.node, &JointInput::node);
  if (found == joints.end())
    found = joints.insert(found, joint);
  for (std::size_t entry = 0; entry < joint.low.size(); ++entry) {
    found->low[entry] = std::min(found->low[entry], joint.low[entry]);
    found->high[entry] = std::max(found->high[entry], joint.high[entry]);
  }
  return found - joints.begin();
}

/// The two correct different vertices.
void merge_corrections(Corrections from, Corrections& into) {
  std::ranges::move(from.mixes, std::back_inserter(into.mixes));
  for (ClipCorrection& clip : from.clips)
    if (const auto same = std::ranges::find(into.clips, clip.clip, &ClipCorrection::clip);
        same != into.clips.end())
      merge_clip(std::move(clip), *same);
    else
      into.clips.push_back(std::move(clip));
  for (ContactShadows& contacts : from.contacts) {
    for (std::uint32_t& joint : contacts.joints)
      joint = static_cast<std::uint32_t>(merge_joint(from.joints[joint], into.joints));
    into.contacts.push_back(std::move(contacts));
  }
  for (CorrectionNetwork& network : from.networks) {
    constexpr std::size_t width = std::tuple_size_v<decltype(JointInput::low)>;
    for (std::uint32_t& input : network.joint_inputs)
      input = static_cast<std::uint32_t>(
          width * merge_joint(from.joints[input / width], into.joints) + input % width);
    into.networks.push_back(std::move(network));
  }
}

} // namespace

Occlusion bake_levels(const Character& character, const BakeSettings& settings,
                      const BakeContext& context, const LevelBake& bake_level) {
  const LevelSurfaces levels = surfaces_by_level(character, settings);
  if (is_one_scene(levels, settings))
    return bake_level(settings, context);
  Occlusion whole{.settings = settings};
  for_each_level(levels, settings, context, [&](const BakeSettings& own, const BakeContext& inner) {
    Occlusion level = bake_level(own, inner);
    whole.surfaces.resize(level.surfaces.size());
    for (const std::size_t surface : levels.at(*own.level))
      whole.surfaces[surface] = std::move(level.surfaces[surface]);
    merge_corrections(std::move(level.corrections), whole.corrections);
  });
  return whole;
}

void trace_levels(const Character& character, const BakeSettings& settings,
                  const TruthCallback& on_traced, const BakeContext& context,
                  const LevelTrace& trace_level) {
  const LevelSurfaces levels = surfaces_by_level(character, settings);
  if (is_one_scene(levels, settings)) {
    trace_level(settings, on_traced, context);
    return;
  }
  std::map<std::size_t, std::vector<std::vector<float>>> poses;
  for_each_level(levels, settings, context, [&](const BakeSettings& own, const BakeContext& inner) {
    const auto keep = [&](std::size_t pose, const std::vector<std::vector<float>>& values) {
      poses[pose].resize(values.size());
      for (const std::size_t surface : levels.at(*own.level))
        poses[pose][surface] = values[surface];
      if (own.level == levels.begin()->first)
        on_traced(pose, poses.extract(pose).mapped());
    };
    trace_level(own, keep, inner);
  });
}

} // namespace gloam
