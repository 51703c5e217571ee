#include "batch/batch.hpp"
#include "batch/settings_file.hpp"
#include "batch/stamp.hpp"
#include "commands.hpp"
#include "description.hpp"
#include "gloam_file.hpp"
#include "input.hpp"
#include "json.hpp"
#include "layout.hpp"
#include "motion_files.hpp"
#include "output.hpp"
#include "progress.hpp"
#include "scene_settings.hpp"
#include "settings.hpp"
#include "wording.hpp"

#include <baker/outer_weights.hpp>
#include <internal/files.hpp>
#include <internal/names.hpp>
#include <internal/paths.hpp>
#include <internal/system.hpp>

#include <fmt/core.h>

namespace gloam::cli {
namespace {

/// The flags that affect the output. A settings file may give them too.
std::vector<program::Flag> with_model_flags(std::vector<program::Flag> flags) {
  return with_import_flags(with_layout_flags(with_settings_flags(std::move(flags))));
}

struct BakeJob {
  std::string input;
  std::string output;
  program::Arguments arguments; ///< Merged with the input's settings files.
  BakeSettings settings = bake_settings(arguments);
  StoreOptions storage = store_options(arguments, settings);
  Stopwatch stopwatch{};
  std::vector<MotionMatch> motions{};
};

/// Opens the job's model, and resolves the settings that depend on it.
Document open_job(BakeJob& job) {
  Document document = open_model(job.input, job.arguments);
  if (surfaces_of(document.character()).empty() && !document.character().clips.empty())
    throw Error(ErrorKind::argument,
                fmt::format("{}: has clips but no mesh; bake the model, and give this file with "
                            "--joints --motion",
                            job.input));
  set_aliases(target_aliases(job.arguments), document, program::warn);
  // A static layout shows the default weights, so that pose is traced, and not blended.
  if (job.storage.layout == Layout::static_color && !job.settings.pose &&
      make_pose(document.character()).weights != rest_pose(document.character()).weights)
    job.settings.pose = PoseRequest();
  if (job.arguments.has("best")) {
    job.settings = best_settings(document.character(), job.settings);
    if (job.storage.layout == Layout::static_color) // It stores no corrections.
      job.settings.mixes = job.settings.joints = job.settings.light = false;
  }
  job.motions = retarget_motions(job.settings, document);
  return document;
}

std::string best_text(const BakeSettings& settings) {
  return fmt::format("--best chose --fit visible{}{}", settings.mixes ? " --mixes" : "",
                     settings.joints ? " --joints" : "");
}

/// The model, and the .gloam file if it has one.
std::vector<std::filesystem::path> outputs_of(const BakeJob& job) {
  if (job.storage.layout == Layout::index)
    return {job.output, gloam_file_of(job.output)};
  return {job.output};
}

void check_outputs(const BakeJob& job) {
  std::vector<std::string> kept; // The output may overwrite the input: no glTF data is lost.
  for (const TargetFile& target : import_options(job.arguments).targets)
    kept.push_back(target.path.string());
  for (const Occluder& occluder : job.settings.occluders)
    kept.push_back(occluder.file);
  for (const MotionSource& source : job.settings.motions)
    kept.push_back(source.name);
  if (!std::filesystem::exists(job.input)) // Opening it gives the better error.
    return;
  check_model_output(job.output, job.arguments.has("output") ? kept : std::vector<std::string>());
  kept.insert(kept.end(), {job.input, job.output});
  if (job.storage.layout == Layout::index) {
    check_output(gloam_file_of(job.output), kept);
    kept.push_back(gloam_file_of(job.output).string());
  }
  if (const auto report = job.arguments.text("report"))
    check_output(*report, kept);
}

Occlusion bake_with_progress(const Character& character, const BakeJob& job,
                             BakeStatistics& statistics) {
  ProgressBar progress("Baking");
  BakeContext context = progress.context(job.arguments);
  context.statistics = &statistics;
  try {
    return bake(character, job.settings, context);
  } catch (const Error& error) {
    throw Error(error.kind(), fmt::format("{}: {}", job.input, error.what()));
  }
}

/// Stock readers of colours ignore the corrections, which such deltas need inside [0, 1].
void warn_of_outer_deltas(const Character& character, const BakeSettings& settings) {
  std::vector<std::string> names;
  for (const OuterWeight& stretch : outer_weights(character))
    names.push_back(character.targets[stretch.target]);
  if (settings.fit == Fit::visible && settings.mixes && !names.empty())
    program::warn(fmt::format("the colours of {} are fitted to the file's weights below 0 or above "
                              "1, and between those need gloam's runtime; for a stock reader, bake "
                              "with --fit visible in place of --best",
                              quoted_list(names)));
}

/// Bakes and saves, and returns the report.
Json run_job(BakeJob& job, Document document, const Stamp* stamp) {
  name_occluders_from(job.output, job.settings);
  const double read = job.stopwatch.seconds();
  BakeStatistics statistics;
  store(bake_with_progress(document.character(), job, statistics), document, job.storage);
  if (job.storage.layout == Layout::color) {
    warn_of_unclamped_colors(document.character(), *document.occlusion());
    warn_of_outer_deltas(document.character(), job.settings);
  }
  const double baked = job.stopwatch.seconds();
  {
    const FolderLock lock(folder_of(job.output)); // Another bake may have the same output.
    save_bake(document, job.output);
    if (stamp != nullptr)
      stamp->write();
  }
  const double saved = job.stopwatch.seconds();

  Json report = {
      {"version", program::version()},
      {"input", job.input},
      {"output", job.output},
      {"seconds",
       {{"read", read}, {"bake", baked - read}, {"write", saved - baked}, {"total", saved}}},
      {"passes", statistics.passes},
      {"rays_traced", statistics.rays_traced},
      {"rays_without_reuse", statistics.rays_without_reuse}};
  if (const auto advice = advice_on_bake(document.character(), job.settings, statistics))
    report["advice"] = *advice;
  for (const auto& [file, joints] : job.motions)
    report["motions"].push_back({{"file", file}, {"matched_joints", joints}});
  report.update(describe(document));
  return report;
}

std::string headline(const BakeJob& job, const Json& report) {
  return fmt::format("Baked {} in {}: {}", job.output, duration_text(report["seconds"]["total"]),
                     size_text(report));
}

void print_summary(const BakeJob& job, const Json& report) {
  say(headline(job, report));
  say(fmt::format("  {}; {} traced", settings_text(job.settings),
                  counted(report["rays_traced"], "ray")));
  if (job.arguments.has("best"))
    say("  " + best_text(job.settings));
  for (const auto& [file, joints] : job.motions)
    say(fmt::format("  {} matched {}", file, counted(joints, "joint")));
  if (job.storage.layout == Layout::index)
    say(fmt::format("  the engine also needs {}", gloam_file_of(job.output).string()));
  if (report.contains("occlusion"))
    say(fmt::format("  occlusion at rest {}", range_text(report["occlusion"])));
  if (report.contains("maps"))
    say("  " + maps_text(report["maps"]));
  if (report.contains("advice"))
    say("  " + report["advice"].get<std::string>());
}

/// Calls `run` with the job, whose flags are merged with the input's settings files.
void with_job(const std::filesystem::path& input, const std::filesystem::path& output,
              const program::Arguments& arguments, const std::function<void(BakeJob&)>& run) {
  with_settings_files(arguments, input, with_model_flags({}), [&](const program::Arguments& all) {
    BakeJob job{input.string(), output.string(), all};
    load_occluders(job.settings, "", all);
    load_motions(job.settings, all);
    run(job);
  });
}

void bake_single(BakeJob& job) {
  check_outputs(job);
  const Json report = run_job(job, open_job(job), nullptr);
  if (const auto path = job.arguments.text("report"))
    write_file(*path, json_text(report));
  print_summary(job, report);
}

bool bake_if_changed(BakeJob& job) {
  Document document = open_job(job);
  const Stamp stamp(outputs_of(job), document, job.settings, job.arguments);
  if (!job.arguments.has("force") && stamp.is_current())
    return false;
  for (const std::filesystem::path& output : outputs_of(job))
    check_output(output, {});
  say(headline(job, run_job(job, std::move(document), &stamp)));
  return true;
}

program::Status run_bake(const program::Arguments& arguments) {
  if (!is_batch(arguments)) {
    const std::filesystem::path input = arguments.operands()[0];
    const std::filesystem::path beside =
        std::filesystem::path(input).replace_extension(baked_extension(input));
    with_job(input, arguments.text("output").value_or(beside.string()), arguments, bake_single);
    return program::Status::success;
  }
  (void)store_options(arguments,
                      bake_settings(arguments)); // Report a bad flag once, not per model.
  return run_batch(arguments, [&](const auto& input, const auto& output) {
    bool baked = false;
    with_job(input, output, arguments, [&](BakeJob& job) { baked = bake_if_changed(job); });
    return baked;
  });
}

} // namespace

Command bake_command() {
  return {"bake",
          {.command = "gloam bake",
           .summary = "Bake ambient occlusion that follows a model's morph targets and skeleton.\n"
                      "Morph targets are also called blend shapes or shape keys. Without --best, "
                      "the bake is a\n"
                      "quick draft: one pass for the rest pose and one for each target.",
           .operands = {"IN..."},
           .flags = with_batch_flags(with_model_flags({
               {"o,output", "OUT.glb",
                "Where to write (default: IN's name with .baked.glb or .baked.vrm)"},
               {"report", "OUT.json", "Write settings, times and value ranges as JSON"},
               settings_file_flag(),
               threads_flag(),
               {"progress", "",
                "Print lines such as 'progress: 0.250' to stderr, for a script to read"},
           })),
           .groups = {{"Main flags", {"best", "texture", "output", "layout", "target", "motion"}},
                      {"What blocks light",
                       {"ignore", "receive-only", "two-sided", "block", "removable", "occluder",
                        "ground", "distance", "falloff", "minimum"}},
                      {"What is baked",
                       {"fit", "mixes", "joints", "clip", "only-target", "bent-normals", "sh",
                        "subdivide", "uv-set"}},
                      {"Accuracy", {"rays", "exact", "mix-poses", "compression", "seed"}},
                      {"Another pose in place of the rest pose", {"weights", "joint", "time"}},
                      {"Reading and writing",
                       {"textures", "alias", "crease-angle", "allow-outside-files", "color-set",
                        "color-channel"}},
                      {"Many models", {"out-dir", "force", "shard", "settings"}}},
           .examples = {"gloam bake head.glb --best", "gloam bake avatar.glb --best --texture 1024",
                        "gloam bake neutral.obj --target shapes/ -o head.glb",
                        "gloam bake head.glb -o final.glb --rays 1024 --report final.json",
                        "gloam bake hero.glb --best --motion walk.fbx --motion run.fbx",
                        "gloam bake characters/ --out-dir baked/"}},
          run_bake};
}

} // namespace gloam::cli
