#include "commands.hpp"
#include "description.hpp"
#include "input.hpp"
#include "json.hpp"
#include "layout.hpp"
#include "output.hpp"
#include "progress.hpp"
#include "settings.hpp"
#include "wording.hpp"

#include <io/files.hpp>

#include <fmt/core.h>

namespace gloam::cli {
namespace {

struct BakeJob {
  std::string input{};
  std::string output{};
  BakeSettings settings{};
  StoreOptions storage{};
};

BakeJob plan_job(const program::Arguments& arguments) {
  BakeJob job{.input = arguments.operands()[0], .settings = bake_settings(arguments)};
  job.storage = store_options(arguments, job.settings);
  job.output = arguments.text("output").value_or(
      std::filesystem::path(job.input).replace_extension(".baked.glb").string());
  std::vector<std::string> kept; // The output may be the input: glTF comes out whole.
  for (const TargetFile& target : import_options(arguments).targets) {
    kept.push_back(target.path.string());
  }
  if (arguments.has("output")) {
    check_model_output(job.output, kept);
  }
  if (const auto report = arguments.text("report")) {
    kept.insert(kept.end(), {job.input, job.output});
    check_output(*report, kept);
  }
  return job;
}

Occlusion bake_with_progress(const Character& character, const BakeJob& job,
                             const program::Arguments& arguments, BakeStatistics& statistics) {
  ProgressBar progress("Baking");
  BakeContext context = progress.context(arguments);
  context.statistics = &statistics;
  try {
    return bake(character, job.settings, context);
  } catch (const Error& error) {
    throw Error(error.kind(), fmt::format("{}: {}", job.input, error.what()));
  }
}

/// Reads, bakes and saves, and returns the report.
Json run_job(const BakeJob& job, const program::Arguments& arguments) {
  const Stopwatch stopwatch;
  Document document = open_model(job.input, arguments);
  const double read = stopwatch.seconds();
  BakeStatistics statistics;
  store(bake_with_progress(document.character(), job, arguments, statistics), document,
        job.storage);
  const double baked = stopwatch.seconds();
  document.save(job.output);
  const double saved = stopwatch.seconds();

  Json report = {
      {"version", program::version()},
      {"input", job.input},
      {"output", job.output},
      {"seconds",
       {{"read", read}, {"bake", baked - read}, {"write", saved - baked}, {"total", saved}}},
      {"passes", statistics.passes},
      {"rays_traced", statistics.rays_traced},
      {"rays_without_reuse", statistics.rays_without_reuse}};
  report.update(describe(document));
  return report;
}

void print_summary(const BakeJob& job, const Json& report) {
  say(fmt::format("Baked {} in {}: {}", job.output, duration_text(report["seconds"]["total"]),
                  size_text(report)));
  say(fmt::format("  {}; {} traced", settings_text(job.settings),
                  counted(report["rays_traced"], "ray")));
  if (report.contains("occlusion")) {
    say(fmt::format("  occlusion at rest {}", range_text(report["occlusion"])));
  }
}

program::Status run_bake(const program::Arguments& arguments) {
  const BakeJob job = plan_job(arguments);
  const Json report = run_job(job, arguments);
  if (const auto path = arguments.text("report")) {
    write_file(*path, json_text(report));
  }
  print_summary(job, report);
  return program::Status::success;
}

} // namespace

Command bake_command() {
  return {
      "bake",
      {.command = "gloam bake",
       .summary = "Bake occlusion for the rest pose and for every morph target.",
       .operands = {"IN"},
       .flags = with_import_flags(with_layout_flags(with_settings_flags({
           {"o,output", "OUT.glb", "Where to write (default: IN's name with .baked.glb)"},
           {"report", "OUT.json", "Write settings, times and value ranges as JSON"},
           threads_flag(),
       }))),
       .examples = {"gloam bake head.glb", "gloam bake neutral.obj --target shapes/ -o head.glb",
                    "gloam bake head.glb -o final.glb --rays 1024 --report final.json"}},
      run_bake};
}

} // namespace gloam::cli
