#include "poses/corrections.hpp"

#include "poses/samples.hpp"

#include <set>

namespace gloam {
namespace {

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

double mix_cost(const Character& character, const BakeSettings& settings) {
  return settings.mixes && !character.targets.empty() ? 25.0 : 0.0;
}

double clip_cost(const Character& character, std::size_t clip) {
  constexpr double frames_a_second = 40.0;
  const double frames_in_a_bake = 1.0 + 0.05 * character.targets.size();
  return (1.0 + frames_a_second * duration_of(character.clips[clip])) / frames_in_a_bake;
}

void warn_of_unused_settings(const Character& character, const BakeSettings& settings,
                             const WarningCallback& warn) {
  if (warn && settings.mixes && character.targets.empty())
    warn("the model has no targets, so there are no mixes to bake");
  if (warn && !settings.clips.empty() && character.clips.empty())
    warn("the model has no clips to bake");
}

} // namespace

double correction_cost(const Character& character, const BakeSettings& settings) {
  if (settings.mixes || !settings.clips.empty())
    validate(character);
  double cost = mix_cost(character, settings);
  for (const std::size_t clip : chosen_clips(character, settings))
    cost += clip_cost(character, clip);
  return cost;
}

void bake_corrections(const Character& character, PoseTracer& tracer, const BakeContext& context,
                      const Progress& progress, Occlusion& occlusion) {
  const BakeSettings& settings = *occlusion.settings;
  warn_of_unused_settings(character, settings, context.on_warning);
  BakeStatistics work;
  const BakeContext quiet{.threads = context.threads, .statistics = &work};
  const double cost = correction_cost(character, settings);
  double done = mix_cost(character, settings);
  if (done > 0.0)
    occlusion.corrections.mixes = bake_mixes(character, occlusion, tracer.reuse(), quiet,
                                             part_of(progress, 0.0, done / cost));
  std::optional<PoseTracer> low_sample;
  for (const std::size_t clip : chosen_clips(character, settings)) {
    if (!low_sample)
      low_sample.emplace(character, low_sample_settings(settings, 0),
                         BakeContext{.threads = context.threads}, part_of(progress, 0.0, 0.0),
                         tracer.reuse());
    const double start = done;
    done += clip_cost(character, clip);
    occlusion.corrections.clips.push_back(bake_clip(character, occlusion, clip,
                                                    {tracer, *low_sample},
                                                    part_of(progress, start / cost, done / cost)));
  }
  if (low_sample)
    add_work(low_sample->statistics(), quiet);
  if (context.statistics != nullptr) {
    *context.statistics = tracer.statistics();
    add_work(work, context);
  }
}

} // namespace gloam
