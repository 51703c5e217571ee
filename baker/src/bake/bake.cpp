// The steps of a bake. Each stores what the steps before it leave wrong.
#include <gloam/bake.hpp>

#include "bake/levels.hpp"
#include "bake/pipeline.hpp"
#include "bake/plain_bake.hpp"
#include "bake/unfollowed.hpp"
#include "bake/with_parts.hpp"
#include "clips/clips.hpp"
#include "light/light_fit.hpp"
#include "parallel.hpp"
#include "scene/limit_surface.hpp"
#include "scene/selection.hpp"
#include "texture/maps.hpp"

#include <baker/motion.hpp>
#include <internal/blend.hpp>

#include <tbb/task_arena.h>

#include <set>

namespace gloam {
namespace {

// About what each step costs, in passes of the base pose. They only pace the progress.
constexpr double target_cost = 0.05;
constexpr double visible_cost = 4.0; ///< Times the plain bake's.
constexpr double mixes_cost = 5.0;   ///< Likewise.
constexpr double joints_cost = 60.0;
constexpr double light_cost = 8.0;
constexpr double clip_cost_a_second = 10.0;

std::vector<std::size_t> chosen_clips(const Character& character, const BakeSettings& settings) {
  std::set<std::size_t> chosen;
  for (const std::string& name : settings.clips) {
    if (name != "all")
      chosen.insert(find_clip(character, name));
    else
      for (const Clip& clip : character.clips)
        chosen.insert(find_clip(character, clip.name));
  }
  return {chosen.begin(), chosen.end()};
}

void warn_of_unused_settings(const Character& character, const BakeSettings& settings,
                             const WarningCallback& warn) {
  if (warn && settings.mixes && character.targets.empty())
    warn("the model has no targets, so there are no mixes to bake");
  if (warn && !settings.clips.empty() && character.clips.empty())
    warn("the model has no clips to bake");
}

class Baker {
public:
  /// Throws for a bad argument before any time is spent.
  Baker(const Character& character, const BakeSettings& settings, const BakeContext& context)
      : character_(character), settings_(settings), context_(context) {
    check_input(character, settings, {});
    clips_ = chosen_clips(character, settings);
    if (settings.joints)
      motions_ = motion_clips(character, settings, context.on_warning);
  }

  /// Adds to `light`, which all levels of detail share.
  Occlusion run(LightFit& light) && {
    add_step(1.0, [&](const Progress& progress) { trace_base(progress); });
    const double plain_cost = 1.0 + target_cost * character_.targets.size();
    add_step(plain_cost - 1.0, [&](const Progress& progress) { trace_targets(progress); });
    const double fit_cost = (settings_.fit == Fit::visible ? visible_cost : 0.0) +
                            (settings_.mixes && !character_.targets.empty() ? mixes_cost : 0.0);
    if (fit_cost > 0.0)
      add_step(plain_cost * fit_cost, [&](const Progress& progress) { add_mixes(progress); });
    if (settings_.joints)
      add_step(joints_cost, [&](const Progress& progress) { add_joints(progress); });
    for (const std::size_t clip : clips_)
      add_step(1.0 + clip_cost_a_second * duration_of(character_.clips[clip]),
               [this, clip](const Progress& progress) { add_clip(clip, progress); });
    if (settings_.light)
      add_step(light_cost, [&](const Progress& progress) { add_light(progress, light); });

    const Progress whole = make_progress(context_);
    double done = 0.0;
    for (const auto& [cost, step] : steps_) {
      step(part_of(whole, done / total_cost_, (done + cost) / total_cost_));
      done += cost;
    }
    report_work();
    whole(1.0);
    return std::move(occlusion_);
  }

private:
  void add_step(double cost, std::function<void(const Progress&)> step) {
    total_cost_ += cost;
    steps_.emplace_back(cost, std::move(step));
  }

  void trace_base(const Progress& progress) {
    tracer_.emplace(character_, settings_, context_, progress, std::nullopt,
                    settings_.fit == Fit::area ? Fit::area : Fit::point);
    warn_of_unused_settings(character_, settings_, context_.on_warning);
    warn_of_unfollowed_poses(character_, settings_, context_.on_warning);
  }

  void trace_targets(const Progress& progress) {
    occlusion_ = bake_plain(character_, settings_, *tracer_, progress);
    if (settings_.fit == Fit::visible)
      retire_tracer();
    else if (context_.on_warning && !settings_.mixes &&
             misses_default_pose(character_, occlusion_, *tracer_))
      context_.on_warning("the linear blend is plainly wrong at the default weights, which the "
                          "file opens with; --best fits them");
  }

  /// Frees the cached blockers, which can take gigabytes.
  void retire_tracer() {
    const BakeStatistics own = tracer_->statistics();
    add_work(own, work_);
    work_.area_with_buried_corners += own.area_with_buried_corners;
    work_.area_of_coarse_triangles += own.area_of_coarse_triangles;
    tracer_.reset();
  }

  TracedScene& shaded_scene() {
    if (!shaded_scene_)
      shaded_scene_.emplace(character_, shaded_proxy(character_, settings_), settings_, nullptr,
                            Traversal::fast);
    return *shaded_scene_;
  }

  void add_mixes(const Progress& progress) {
    add_work(fit_expressions(character_, shaded_scene(), progress, occlusion_), work_);
  }

  void add_joints(const Progress& progress) {
    add_work(
        fit_joints(character_, shaded_scene(), motions_, context_.on_warning, progress, occlusion_),
        work_);
  }

  void add_clip(std::size_t clip, const Progress& progress) {
    const BakeContext quiet{.threads = context_.threads};
    const Progress no_progress = part_of(progress, 0.0, 0.0);
    // After a visible fit, frames are fitted by area: their point values would undo it.
    if (!tracer_)
      tracer_.emplace(character_, settings_, quiet, no_progress);
    occlusion_.corrections.clips.push_back(
        bake_clip(character_, occlusion_, clip, *tracer_, progress));
  }

  void add_light(const Progress& progress, LightFit& light) {
    add_work(fit_light(character_, shaded_scene(), occlusion_, std::move(motions_),
                       context_.on_warning, progress, light),
             work_);
  }

  void report_work() {
    if (context_.statistics == nullptr)
      return;
    if (settings_.fit != Fit::visible && !settings_.mixes)
      work_.misses_mixes = misses_mixes(character_, occlusion_, *tracer_);
    if (tracer_)
      retire_tracer();
    *context_.statistics = work_;
  }

  const Character& character_;
  const BakeSettings& settings_;
  const BakeContext& context_;
  std::vector<std::size_t> clips_;
  std::vector<Clip> motions_;
  std::vector<std::pair<double, std::function<void(const Progress&)>>> steps_;
  double total_cost_ = 0.0;
  std::optional<PoseTracer> tracer_;
  std::optional<TracedScene> shaded_scene_;
  BakeStatistics work_;
  Occlusion occlusion_;
};

} // namespace

Occlusion bake(const Character& character, const BakeSettings& settings,
               const BakeContext& context) {
  if (settings.quality == Quality::best)
    return bake(character, best_settings(character, settings), context);
  return tbb::task_arena(thread_count(context.threads)).execute([&] {
    return bake_with_parts(character, settings, [&](const Character& baked) {
      return bake_with_maps(baked, settings, context, [&](const BakeContext& for_vertices) {
        LightFit light;
        Occlusion occlusion = bake_levels(baked, settings, for_vertices,
                                          [&](const BakeSettings& level, const BakeContext& own) {
                                            return Baker(baked, level, own).run(light);
                                          });
        if (settings.light)
          store_light(baked, light, occlusion);
        return occlusion;
      });
    });
  });
}

} // namespace gloam
